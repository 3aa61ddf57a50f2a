#include "kernels/deflate_code.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

namespace sunlift::kernels {
namespace {

constexpr unsigned end_symbol = 256;
constexpr unsigned symbols = 285;

// Huffman's method, with two queues. Raising the least weight flattens a tree that is too deep.
std::vector<unsigned> code_lengths(std::span<const std::uint32_t> weights, unsigned most_bits) {
  std::vector<std::uint64_t> leaves;  // the weight, and below it the symbol
  for (size_t symbol = 0; symbol < weights.size(); ++symbol) {
    if (weights[symbol] > 0) leaves.push_back(std::uint64_t{weights[symbol]} << 16U | symbol);
  }
  std::ranges::sort(leaves);
  const size_t count = leaves.size();
  std::vector<std::uint64_t> weight(2 * count - 1);
  std::vector<unsigned> depth(weight.size());
  std::vector<size_t> parent(weight.size());
  const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
  for (std::uint64_t least = (total >> (most_bits - 1)) + 1; depth[0] == 0 || std::ranges::max(depth) > most_bits;
       least *= 2) {
    for (size_t i = 0; i < count; ++i) weight[i] = std::max(leaves[i] >> 16U, least);
    for (size_t node = count, leaf = 0, inner = count; node < weight.size(); ++node) {
      weight[node] = 0;
      for (int child = 0; child < 2; ++child) {
        const size_t lightest = leaf < count && (inner == node || weight[leaf] <= weight[inner]) ? leaf++ : inner++;
        weight[node] += weight[lightest];
        parent[lightest] = node;
      }
    }
    for (size_t node = weight.size() - 1; node-- > 0;) depth[node] = depth[parent[node]] + 1;
  }
  std::vector<unsigned> lengths(weights.size());
  for (size_t i = 0; i < count; ++i) lengths[leaves[i] & 0xFFFFU] = depth[i];
  return lengths;
}

// Section 3.2.2. A code is sent from its highest bit.
std::vector<Bits> canonical_codes(const std::vector<unsigned>& lengths) {
  std::array<unsigned, 17> next{};
  for (const unsigned length : lengths) next[length + 1] += length > 0 ? 1 : 0;
  for (size_t length = 1; length < next.size(); ++length) next[length] = (next[length] + next[length - 1]) * 2;
  std::vector<Bits> codes;
  codes.reserve(lengths.size());
  for (const unsigned length : lengths) {
    unsigned code = next[length]++;
    for (const auto& [shift, mask] : {std::pair(1U, 0x5555U), {2U, 0x3333U}, {4U, 0x0F0FU}, {8U, 0x00FFU}})
      code = (code & mask) << shift | (code >> shift & mask);
    codes.push_back({code >> (16 - length), length});
  }
  return codes;
}

struct Symbol {
  unsigned number;
  Bits extra;
};

// Section 3.2.5.
Symbol length_symbol(unsigned quads) {
  const unsigned beyond_least = 4 * quads - 3;
  const unsigned extra_bits = std::max<unsigned>(std::bit_width(beyond_least), 3) - 3;
  return {end_symbol + 1 + 4 * extra_bits + (beyond_least >> extra_bits),
          {beyond_least % (1U << extra_bits), extra_bits}};
}

Symbol distance_symbol(unsigned bytes) {
  const unsigned extra_bits = std::max<unsigned>(std::bit_width(bytes - 1), 2) - 2;
  return {2 * extra_bits + ((bytes - 1) >> extra_bits), {(bytes - 1) % (1U << extra_bits), extra_bits}};
}

// Section 3.2.7.
std::vector<Bits> block_header(std::vector<unsigned> lengths, const std::vector<unsigned>& distance_lengths) {
  lengths.insert(lengths.end(), distance_lengths.begin(), distance_lengths.end());
  constexpr unsigned same_again = 16;
  std::vector<Symbol> runs;
  std::array<std::uint32_t, 19> counts{};
  for (size_t i = 0; i < lengths.size(); ++counts[runs.back().number]) {
    unsigned same = 0;
    while (i > 0 && same < 6 && i + same < lengths.size() && lengths[i + same] == lengths[i - 1]) ++same;
    runs.push_back(same >= 3 ? Symbol{same_again, {same - 3, 2}} : Symbol{lengths[i], {}});
    i += same >= 3 ? same : 1;
  }
  const std::vector<unsigned> run_lengths = code_lengths(counts, 7);
  const std::vector<Bits> codes = canonical_codes(run_lengths);

  std::vector<Bits> header{{2, 2}};
  const auto add = [&](Bits bits) {
    if (header.back().count + bits.count > 56) header.emplace_back();
    header.back() = header.back().then(bits);
  };
  add({symbols - 257, 5});
  add({lengths.size() - symbols - 1, 5});
  add({counts.size() - 4, 4});
  for (const int symbol : {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15})
    add({run_lengths[symbol], 3});
  for (const Symbol& run : runs) add(codes[run.number].then(run.extra));
  return header;
}

}  // namespace

// Section 3.2.6.
DeflateCode::DeflateCode() : header{{1, 2}} {
  std::vector<unsigned> lengths(288, 8);
  std::fill(&lengths[144], &lengths[256], 9);
  std::fill(&lengths[256], &lengths[280], 7);
  assign(lengths, std::vector<unsigned>(32, 5));
}

DeflateCode::DeflateCode(const SymbolCounts& counts) {
  std::vector<std::uint32_t> weights(symbols);
  for (unsigned byte = 0; byte < end_symbol; ++byte) weights[byte] = counts.bytes[byte] + 1;
  weights[end_symbol] = 1;
  for (unsigned quads = 1; quads <= most_quads; ++quads) {
    std::uint32_t& weight = weights[length_symbol(quads).number];
    weight = std::max(weight + counts.repeats[quads], 1U);
  }
  const std::vector<unsigned> lengths = code_lengths(weights, most_bits);
  std::vector<unsigned> distance_lengths(distance_symbol(repeat_distances.back()).number + 1);
  for (const unsigned bytes : repeat_distances)
    distance_lengths[distance_symbol(bytes).number] = bytes == repeat_distances.front() ? 1 : 2;
  header = block_header(lengths, distance_lengths);
  assign(lengths, distance_lengths);
}

void DeflateCode::assign(const std::vector<unsigned>& lengths, const std::vector<unsigned>& distance_lengths) {
  const std::vector<Bits> codes = canonical_codes(lengths);
  const std::vector<Bits> distance_codes = canonical_codes(distance_lengths);
  end = codes[end_symbol];
  for (unsigned byte = 0; byte < end_symbol; ++byte) {
    byte_values[byte] = codes[byte].value;
    byte_bits[byte] = codes[byte].count;
  }
  for (unsigned quads = 1; quads <= most_quads; ++quads) {
    const Symbol length = length_symbol(quads);
    const Bits start = codes[length.number].then(length.extra);
    for (size_t i = 0; i < repeats.size(); ++i) {
      const Symbol distance = distance_symbol(repeat_distances[i]);
      repeats[i][quads] = start.then(distance_codes[distance.number]).then(distance.extra);
    }
  }
}

}  // namespace sunlift::kernels
