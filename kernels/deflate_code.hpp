// The Huffman code of one block of a deflate stream (RFC 1951), for bytes that lie in rows of four quads.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

namespace sunlift::kernels {

/// At most 56 bits, with the first in the lowest place.
struct Bits {
  std::uint64_t value = 0;
  std::uint64_t count = 0;

  [[nodiscard]] Bits then(Bits next) const { return {value | next.value << count, count + next.count}; }
};

/// It may touch eight bytes beyond those that it has written.
struct BitWriter {
  std::uint8_t* next;
  Bits held;  // fewer than eight

  void put(Bits bits) {
    held = held.then(bits);
    std::memcpy(next, &held.value, sizeof held.value);
    next += held.count / 8;
    held = {held.value >> (held.count & 56U), held.count % 8};
  }

  void pad_to_byte() { put({0, (8 - held.count) % 8}); }
};

/// The longest repeat, in quads of four bytes.
inline constexpr unsigned most_quads = 64;

/// How far back a repeat may lie, in bytes: a quad, a row, or a year of monthly rows.
inline constexpr std::array<unsigned, 3> repeat_distances{4, 16, 192};

/// How often each byte stands by itself, and each length of repeat occurs.
struct SymbolCounts {
  std::array<std::uint32_t, 256> bytes{};
  std::array<std::uint32_t, most_quads + 1> repeats{};
};

/// Every byte and every repeat has a code, whatever its count.
struct DeflateCode {
  static constexpr unsigned most_bits = 14;  // so that a quad fits in Bits
  static constexpr size_t most_header_bytes = 320;

  /// The format's fixed code, which a reader has ready.
  DeflateCode();
  explicit DeflateCode(const SymbolCounts& counts);

  std::vector<Bits> header;  // all but the bit that marks the last block
  std::array<std::uint32_t, 256> byte_values;
  std::array<std::uint32_t, 256> byte_bits;
  std::array<std::array<Bits, most_quads + 1>, repeat_distances.size()> repeats;
  Bits end;

 private:
  void assign(const std::vector<unsigned>& lengths, const std::vector<unsigned>& distance_lengths);
};

}  // namespace sunlift::kernels
