// All of a store's bytes that the HDF5 library makes: everything but the large arrays' chunks and their places.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "io/store/chunk_index.hpp"
#include "io/store/description.hpp"

namespace sunlift {

struct Skeleton {
  std::map<std::uint64_t, std::string> pieces;  // by their offset in the file
  std::map<size_t, ChunkIndex> indexes;         // by StoreArray, each still to be filled in
  std::uint64_t file_bytes = 0;
};

/// The scratch file in which the library makes it.
inline std::string skeleton_path(const std::string& store) { return store + ".writing"; }

/// It leaves the bytes from `gap_start` to `gap_end` to the chunks.
Skeleton make_skeleton(const StoreDescription& description, std::uint64_t gap_start, std::uint64_t gap_end,
                       const std::string& store);

}  // namespace sunlift
