// Made-up byte planes, with stretches of noise, of few values, and of repeats at each distance.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <vector>

namespace sunlift::testing {

inline std::vector<std::uint8_t> random_planes(unsigned seed, size_t rows) {
  std::mt19937 random(seed);
  std::vector<std::uint8_t> bytes;
  const size_t longest = size_t{4} << seed % 16;
  while (bytes.size() < 64 * rows) {
    const size_t distance = std::array<size_t, 7>{0, 0, 0, 1, 4, 16, 192}[random() % 7];
    const unsigned values = 1U << random() % 9;
    for (size_t left = 1 + random() % longest; left > 0; --left)
      bytes.push_back(distance > 0 && distance <= bytes.size() ? bytes[bytes.size() - distance]
                                                               : 255 - random() % values);
  }
  bytes.resize(64 * rows);
  return bytes;
}

}  // namespace sunlift::testing
