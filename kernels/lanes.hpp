// The layout that every tuned kernel works on: sixteen cells side by side, one day after another.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace sunlift::kernels {

inline constexpr std::size_t lane_count = 16;

/// One value for each cell of a tile: a cache line, and one AVX-512 vector.
struct alignas(64) Lanes {
  std::array<float, lane_count> value;

  float& operator[](std::size_t lane) { return value[lane]; }
  const float& operator[](std::size_t lane) const { return value[lane]; }
  float* data() { return value.data(); }
  [[nodiscard]] const float* data() const { return value.data(); }
  bool operator==(const Lanes&) const = default;

  static Lanes all(float x) {
    Lanes lanes;
    lanes.value.fill(x);
    return lanes;
  }
};

using MonthlyLanes = std::array<Lanes, 12>;

/// The instruction sets that this CPU can run the tuned kernels with, best first.
std::vector<std::string> vector_targets();

/// Makes every tuned kernel use one of vector_targets(), or the best again if `name` is empty.
/// For tests and benchmarks: no kernel may be running.
void use_vector_target(const std::string& name);

}  // namespace sunlift::kernels
