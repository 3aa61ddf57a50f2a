#include "io/store/codec.hpp"

#include <fmt/format.h>
#include <isa-l/igzip_lib.h>
#include <xxhash.h>

#include <bit>
#include <cstring>
#include <fstream>
#include <memory>
#include <vector>

#include "engine/core/error.hpp"
#include "kernels/byte_planes.hpp"
#include "kernels/deflate_planes.hpp"

namespace sunlift {
namespace {

static_assert(std::endian::native == std::endian::little);

using Fletcher = std::uint32_t;

// As HDF5 computes it: over big-endian words, with 65535 and not 0 for a sum that is a multiple of 65535.
Fletcher fletcher32(std::string_view bytes) {
  const auto fold = [](std::uint64_t sum) { return sum == 0 ? 0 : (sum - 1) % 65535 + 1; };
  // Blocks of words are summed position by position, which vectorises. Swapping a word's bytes multiplies it by 256
  // modulo 65535, so the sums are taken little-endian and turned at the end.
  constexpr size_t width = 16;
  constexpr size_t max_rounds = 256;
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  while (bytes.size() >= 2 * width) {
    const size_t rounds = std::min(bytes.size() / (2 * width), max_rounds);
    std::array<std::uint32_t, width> sums{};
    std::array<std::uint32_t, width> sums_of_sums{};
    for (size_t round = 0; round < rounds; ++round, bytes.remove_prefix(2 * width)) {
      std::array<std::uint16_t, width> words;
      std::memcpy(words.data(), bytes.data(), sizeof words);
#pragma GCC unroll 16
      for (size_t i = 0; i < width; ++i) sums_of_sums[i] += sums[i] += words[i];
    }
    high += low * rounds * width;
    for (size_t i = 0; i < width; ++i) {
      low += sums[i];
      high += width * std::uint64_t{sums_of_sums[i]} - i * sums[i];
    }
    low = fold(low);
    high = fold(high);
  }
  for (; !bytes.empty(); bytes.remove_prefix(std::min<size_t>(bytes.size(), 2))) {
    std::uint16_t word = 0;
    std::memcpy(&word, bytes.data(), std::min<size_t>(bytes.size(), 2));
    high += low += word;
  }
  return static_cast<Fletcher>(fold(high * 256) << 16U | fold(low * 256));
}

// Kept by each thread, as allocating them would cost as much as a small chunk's work.
struct CodecBuffers {
  std::vector<std::uint8_t> planes;
  std::vector<std::uint8_t> deflated;
  inflate_state inflater;
};

CodecBuffers& codec_buffers() {
  thread_local const auto buffers = std::make_unique<CodecBuffers>();
  return *buffers;
}

std::span<std::uint8_t> first_of(std::vector<std::uint8_t>& buffer, size_t size) {
  if (buffer.size() < size) buffer.resize(size);
  return {buffer.data(), size};
}

}  // namespace

void encode_chunk(std::span<const kernels::Lanes> values, const kernels::Lanes& least, std::string& out) {
  CodecBuffers& buffers = codec_buffers();
  const auto planes = first_of(buffers.planes, values.size_bytes());
  kernels::split_bytes(values, least, planes);

  // RFC 1950 puts two bytes before the stream, and its Adler-32 after it.
  constexpr std::array<std::uint8_t, 2> zlib_header{0x78, 0x01};
  const auto room = first_of(buffers.deflated, kernels::most_deflated_bytes(planes.size()) + 6);
  std::ranges::copy(zlib_header, room.begin());
  size_t size = zlib_header.size() + kernels::deflate_planes(planes, room.subspan(zlib_header.size()));
  const std::uint32_t adler = isal_adler32(1, planes.data(), planes.size());
  for (const unsigned shift : {24, 16, 8, 0}) room[size++] = static_cast<std::uint8_t>(adler >> shift);

  const std::string_view body(reinterpret_cast<const char*>(room.data()), size);
  const auto checksum = std::bit_cast<std::array<char, sizeof(Fletcher)>>(fletcher32(body));
  out.append(body).append(checksum.data(), checksum.size());
}

bool is_chunk_whole(std::string_view chunk) {
  if (chunk.size() <= sizeof(Fletcher)) return false;
  const std::string_view body = chunk.substr(0, chunk.size() - sizeof(Fletcher));
  Fletcher stored = 0;
  std::memcpy(&stored, chunk.data() + body.size(), sizeof stored);
  // A chunk that was overwritten with zeros would match its own checksum.
  return stored != 0 && stored == fletcher32(body);
}

bool decode_chunk(std::string_view chunk, size_t rows, float missing, std::span<kernels::Lanes> values) {
  if (!is_chunk_whole(chunk)) return false;
  CodecBuffers& buffers = codec_buffers();
  const auto planes = first_of(buffers.planes, rows * sizeof(kernels::Lanes));
  inflate_state& stream = buffers.inflater;
  isal_inflate_init(&stream);
  stream.crc_flag = ISAL_ZLIB;
  stream.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(chunk.data()));
  stream.avail_in = chunk.size() - sizeof(Fletcher);
  stream.next_out = planes.data();
  stream.avail_out = planes.size();
  if (isal_inflate_stateless(&stream) != ISAL_DECOMP_OK || stream.total_out != planes.size()) return false;
  kernels::join_bytes(planes, missing, values);
  return true;
}

std::string checksum_of(std::string_view bytes) {
  return fmt::format("{:016x}", XXH3_64bits(bytes.data(), bytes.size()));
}

std::string checksum_of_file(const std::string& path) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  XXH3_64bits_reset(state.get());
  std::ifstream file(path, std::ios::binary);
  std::string block(size_t{1} << 17U, '\0');
  while (file.read(block.data(), std::ssize(block)).gcount() > 0)
    XXH3_64bits_update(state.get(), block.data(), file.gcount());
  if (!file.eof()) throw InputError(path, "it cannot be read to its end. Check the file and its permissions.");
  return fmt::format("{:016x}", XXH3_64bits_digest(state.get()));
}

}  // namespace sunlift
