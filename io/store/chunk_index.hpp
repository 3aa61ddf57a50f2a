// HDF5's index of a dataset's chunks, the "fixed array" of its file format specification (version 3.0, appendix C).
// The library enters a chunk only as it writes it, one at a time under its lock. Filling the index in here lets every
// thread and rank write its own.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace sunlift {

struct ChunkIndex {
  static constexpr std::string_view signature = "FAHD";

  std::uint64_t header_offset = 0;
  std::uint64_t block_offset = 0;
  size_t entries = 0;
  size_t entry_bytes = 0;
  size_t entries_per_page = 0;

  /// None unless `bytes`, which lie at `offset` in the file, start with the whole header of an index of filtered
  /// chunks.
  static std::optional<ChunkIndex> parse(std::string_view bytes, std::uint64_t offset);

  [[nodiscard]] size_t pages() const { return entries > entries_per_page ? (entries - 1) / entries_per_page + 1 : 0; }
  [[nodiscard]] std::uint64_t first_entry_offset() const;
};

/// With no bytes, the chunk is absent and reads as the fill value.
struct ChunkPlace {
  std::uint64_t offset = 0;
  std::uint32_t bytes = 0;
};

/// Calls both functions on several threads at once.
void write_chunk_index(const ChunkIndex& index, const std::function<ChunkPlace(size_t entry)>& place_of,
                       const std::function<void(std::uint64_t offset, std::string_view bytes)>& write);

}  // namespace sunlift
