#include "io/store/chunk_index.hpp"

#include <tbb/parallel_for.h>

#include <array>
#include <bit>
#include <cstring>
#include <string>
#include <vector>

namespace sunlift {
namespace {

constexpr size_t address_bytes = 8;
constexpr size_t filter_mask_bytes = 4;
constexpr size_t index_checksum_bytes = 4;
constexpr std::string_view block_start{"FADB\0\1", 6};  // version 0, of filtered chunks

// Bob Jenkins's lookup3, with which HDF5 checks its metadata. The library does not offer its own.
std::uint32_t lookup3(std::string_view bytes) {
  std::array<std::uint32_t, 3> state;
  state.fill(0xDEADBEEF + static_cast<std::uint32_t>(bytes.size()));
  while (true) {
    std::array<std::uint32_t, 3> words{};
    const bool is_last = bytes.size() <= sizeof words;
    is_last ? std::memcpy(words.data(), bytes.data(), bytes.size())
            : std::memcpy(words.data(), bytes.data(), sizeof words);
    state = {state[0] + words[0], state[1] + words[1], state[2] + words[2]};
    if (is_last) break;
    bytes.remove_prefix(sizeof words);
    constexpr std::array turns{4, 6, 8, 16, 19, 4};
#pragma GCC unroll 6
    for (size_t i = 0; i < turns.size(); ++i) {
      std::uint32_t& before = state[(i + 2) % 3];
      state[i % 3] = (state[i % 3] - before) ^ std::rotl(before, turns[i]);
      before += state[(i + 1) % 3];
    }
  }
  constexpr std::array turns{14, 11, 25, 16, 4, 14, 24};
#pragma GCC unroll 7
  for (size_t i = 0; i < turns.size(); ++i) {
    const std::uint32_t before = state[(i + 1) % 3];
    state[(i + 2) % 3] = (state[(i + 2) % 3] ^ before) - std::rotl(before, turns[i]);
  }
  return state[2];
}

std::uint64_t number_in(std::string_view bytes) {
  std::uint64_t number = 0;
  std::memcpy(&number, bytes.data(), bytes.size());
  return number;
}

void append_number(std::uint64_t number, size_t bytes, std::string& out) {
  out.append(reinterpret_cast<const char*>(&number), bytes);
}

// False if all are absent.
bool append_entries(const ChunkIndex& index, size_t first, const std::function<ChunkPlace(size_t)>& place_of,
                    std::string& out) {
  const size_t count = std::min(index.entries_per_page, index.entries - first);
  out.resize(out.size() + count * index.entry_bytes);
  char* next = out.data() + out.size() - count * index.entry_bytes;
  bool has_any = false;
  for (size_t entry = first; entry < first + count; ++entry, next += index.entry_bytes) {
    const ChunkPlace place = place_of(entry);
    const std::uint64_t address = place.bytes == 0 ? ~std::uint64_t{0} : place.offset;
    std::memcpy(next, &address, address_bytes);
    // The size may have a narrower field, and then its zeros run into those of the filter mask.
    std::memcpy(next + address_bytes, &place.bytes, sizeof place.bytes);
    has_any = has_any || place.bytes > 0;
  }
  return has_any;
}

}  // namespace

std::optional<ChunkIndex> ChunkIndex::parse(std::string_view bytes, std::uint64_t offset) {
  constexpr size_t checked = 8 + 2 * address_bytes;
  if (bytes.size() < checked + index_checksum_bytes || !bytes.starts_with(signature) ||
      bytes.substr(4, 2) != block_start.substr(4) ||
      lookup3(bytes.substr(0, checked)) != number_in(bytes.substr(checked, index_checksum_bytes))) {
    return std::nullopt;
  }
  const ChunkIndex index{offset, number_in(bytes.substr(16, address_bytes)), number_in(bytes.substr(8, address_bytes)),
                         number_in(bytes.substr(6, 1)), size_t{1} << number_in(bytes.substr(7, 1))};
  return index.entry_bytes > address_bytes + filter_mask_bytes ? std::optional(index) : std::nullopt;
}

std::uint64_t ChunkIndex::first_entry_offset() const {
  const size_t start = block_start.size() + address_bytes;
  return block_offset + start + (pages() > 0 ? (pages() + 7) / 8 + index_checksum_bytes : 0);
}

void write_chunk_index(const ChunkIndex& index, const std::function<ChunkPlace(size_t entry)>& place_of,
                       const std::function<void(std::uint64_t offset, std::string_view bytes)>& write) {
  const auto write_checked = [&](std::uint64_t offset, std::string& bytes) {
    append_number(lookup3(bytes), index_checksum_bytes, bytes);
    write(offset, bytes);
  };
  std::vector<char> is_written((index.pages() + 7) / 8 * 8);
  tbb::parallel_for(size_t{0}, index.pages(), [&](size_t page) {
    std::string bytes;
    if (!append_entries(index, page * index.entries_per_page, place_of, bytes)) return;
    const size_t page_bytes = index.entries_per_page * index.entry_bytes + index_checksum_bytes;
    write_checked(index.first_entry_offset() + page * page_bytes, bytes);
    is_written[page] = 1;
  });

  // A small index has its entries in the block itself. A large one has a bit there for each page.
  std::string block(block_start);
  append_number(index.header_offset, address_bytes, block);
  if (index.pages() == 0) append_entries(index, 0, place_of, block);
  for (size_t page = 0; page < is_written.size(); ++page) {
    if (page % 8 == 0) block += '\0';
    block.back() = static_cast<char>(block.back() | is_written[page] << (7 - page % 8));
  }
  write_checked(index.block_offset, block);
}

}  // namespace sunlift
