// A tile's arrays as the chunks that a store holds, one after another.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/simulation/simulate.hpp"
#include "io/store/layout.hpp"

namespace sunlift {

/// A sink that compresses arrays into the chunks that StoreWriter takes. Its `accept` is for the caller to set.
ResultSink chunk_packer(const Study& study);

/// Stands before each chunk in TileResult::packed.
struct PackedChunk {
  ChunkKey key;
  std::uint32_t bytes = 0;
};

std::vector<PackedChunk> chunks_in(std::string_view packed);

}  // namespace sunlift
