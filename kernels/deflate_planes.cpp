#include "kernels/deflate_planes.hpp"

#include <algorithm>
#include <bit>

#include "kernels/deflate_code.hpp"
#include "kernels/lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/deflate_planes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Bytes = std::span<const std::uint8_t>;

constexpr unsigned sampled_one_in = 13;  // stretches, which falls on every season of daily rows in turn
constexpr size_t quad_bytes = 4;
constexpr size_t stretch_bytes = most_quads * quad_bytes;

// For each distance, a bit for each quad of a stretch.
using Repeats = std::array<std::uint64_t, repeat_distances.size()>;

// Compares a whole stretch with the bytes before it.
HWY_INLINE Repeats find_repeats(const std::uint8_t* stretch) {
  const hn::CappedTag<std::uint32_t, 8> tag;
  const auto load = [&](const std::uint8_t* at)
                        HWY_ATTR { return hn::LoadU(tag, reinterpret_cast<const std::uint32_t*>(at)); };
  Repeats found{};
#pragma GCC unroll 8
  for (size_t quad = 0; quad < most_quads; quad += hn::Lanes(tag)) {
    const std::uint8_t* at = stretch + quad * quad_bytes;
#pragma GCC unroll 3
    for (size_t i = 0; i < found.size(); ++i) {
      std::uint8_t bits[8] = {};
      hn::StoreMaskBits(tag, hn::Eq(load(at), load(at - repeat_distances[i])), bits);
      found[i] |= std::uint64_t{bits[0]} << quad;
    }
  }
  return found;
}

// The same at either end of the bytes, where a copy keeps the comparisons inside them.
Repeats find_repeats_at_edge(Bytes bytes, size_t first, size_t quads) {
  std::array<std::uint8_t, 2 * stretch_bytes> copy{};
  const size_t before = std::min(first, stretch_bytes);
  std::memcpy(&copy[stretch_bytes - before], &bytes[first - before], before + quads * quad_bytes);
  Repeats found = find_repeats(&copy[stretch_bytes]);
  for (size_t i = 0; i < found.size(); ++i) {
    if (first == 0) found[i] &= ~std::uint64_t{0} << repeat_distances[i] / quad_bytes;
    found[i] &= ~std::uint64_t{0} >> (most_quads - quads);
  }
  return found;
}

// Tells `sink` of the new quads and the repeats in one stretch of every `step`.
template <class Sink>
HWY_INLINE void scan(Bytes bytes, size_t step, Sink& sink) {
  for (size_t first = 0; first < bytes.size(); first += step * stretch_bytes) {
    const size_t quads = std::min(bytes.size() - first, stretch_bytes) / quad_bytes;
    const std::uint8_t* stretch = &bytes[first];
    const auto [of_quad, of_row, of_year] =
        first > 0 && quads == most_quads ? find_repeats(stretch) : find_repeats_at_edge(bytes, first, quads);
    const std::uint64_t is_repeat = of_quad | of_row | of_year;
    for (size_t quad = 0; quad < quads;) {
      if ((is_repeat >> quad & 1U) == 0) {
        sink.add_quad(stretch + quad++ * quad_bytes);
        continue;
      }
      // The longest repeat, and of those the nearest, with no branch to mispredict.
      const auto rank = [&](std::uint64_t repeats, unsigned nearness)
                            HWY_ATTR { return 4U * std::countr_one(repeats >> quad) + nearness; };
      const unsigned best = std::max(std::max(rank(of_quad, 2), rank(of_row, 1)), rank(of_year, 0));
      sink.add_repeat(2 - best % 4, best / 4);
      quad += best / 4;
    }
  }
}

struct Counter {
  SymbolCounts counts;

  HWY_INLINE void add_quad(const std::uint8_t* quad) {
    for (size_t i = 0; i < quad_bytes; ++i) counts.bytes[quad[i]] += sampled_one_in;
  }
  HWY_INLINE void add_repeat(unsigned /*distance*/, unsigned quads) { counts.repeats[quads] += sampled_one_in; }
};

struct Encoder {
  const DeflateCode& code;
  BitWriter writer;

  [[nodiscard]] HWY_INLINE Bits of(std::uint8_t byte) const { return {code.byte_values[byte], code.byte_bits[byte]}; }
  HWY_INLINE void add_quad(const std::uint8_t* quad) {
    writer.put(of(quad[0]).then(of(quad[1])).then(of(quad[2]).then(of(quad[3]))));
  }
  HWY_INLINE void add_repeat(unsigned distance, unsigned quads) { writer.put(code.repeats[distance][quads]); }
};

}  // namespace

void count_sample(Bytes bytes, SymbolCounts& counts) {
  Counter counter;
  scan(bytes, sampled_one_in, counter);
  counts = counter.counts;
}

void encode_bytes(Bytes bytes, const DeflateCode& code, BitWriter& writer) {
  // A copy can stay in registers, where the caller's might be changed by any byte that is written.
  Encoder encoder{code, writer};
  scan(bytes, 1, encoder);
  writer = encoder.writer;
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(count_sample);
HWY_EXPORT(encode_bytes);

namespace {

using Plane = std::span<const std::uint8_t>;

// For a smaller plane, a code of its own would take longer to build, and to read back, than the plane itself.
constexpr size_t least_plane_for_own_code = 16'000;
constexpr size_t most_stored_bytes = 0xFFFF;

void put_block(Plane bytes, const DeflateCode& code, bool is_last, BitWriter& writer) {
  writer.put({is_last ? 1U : 0U, 1});
  for (const Bits bits : code.header) writer.put(bits);
  HWY_DYNAMIC_DISPATCH(encode_bytes)(bytes, code, writer);
  writer.put(code.end);
}

void put_stored(Plane bytes, bool is_last, BitWriter& writer) {
  for (size_t size = 0; !bytes.empty(); bytes = bytes.subspan(size)) {
    size = std::min(bytes.size(), most_stored_bytes);
    writer.put({is_last && size == bytes.size() ? 1U : 0U, 3});
    writer.pad_to_byte();
    writer.put(Bits{size, 16}.then({size ^ most_stored_bytes, 16}));
    writer.next = std::copy_n(bytes.data(), size, writer.next);
  }
}

void put_with_own_code(Plane plane, bool is_last, BitWriter& writer) {
  SymbolCounts counts;
  HWY_DYNAMIC_DISPATCH(count_sample)(plane, counts);
  const DeflateCode code(counts);
  size_t bits = 0;
  for (size_t byte = 0; byte < counts.bytes.size(); ++byte) bits += size_t{counts.bytes[byte]} * code.byte_bits[byte];
  bits / 8 > plane.size() - plane.size() / 16 ? put_stored(plane, is_last, writer)
                                              : put_block(plane, code, is_last, writer);
}

}  // namespace

size_t most_deflated_bytes(size_t planes_bytes) {
  return planes_bytes * DeflateCode::most_bits / 8 + sizeof(float) * DeflateCode::most_header_bytes + 32;
}

size_t deflate_planes(std::span<const std::uint8_t> planes, std::span<std::uint8_t> out) {
  BitWriter writer{out.data(), {}};
  const size_t plane = planes.size() / sizeof(float);
  if (plane < least_plane_for_own_code) {
    static const DeflateCode fixed;
    put_block(planes, fixed, true, writer);
  } else {
    for (size_t i = 0; i < sizeof(float); ++i) put_with_own_code(planes.subspan(i * plane, plane), i == 3, writer);
  }
  writer.pad_to_byte();
  return writer.next - out.data();
}

}  // namespace sunlift::kernels
#endif
