// HDF5's shuffle, deflate and Fletcher-32 filters, run outside HDF5 so that many threads can run them at once.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "kernels/lanes.hpp"

namespace sunlift {

/// Appends a chunk to `out`. A value below its lane's `least` is stored as NaN.
void encode_chunk(std::span<const kernels::Lanes> values, const kernels::Lanes& least, std::string& out);

bool is_chunk_whole(std::string_view chunk);

/// Gives the first of the chunk's `rows`, with NaN as `missing`. False if the chunk is damaged.
bool decode_chunk(std::string_view chunk, size_t rows, float missing, std::span<kernels::Lanes> values);

/// XXH3's 64 bits, as `xxhsum -H3` gives them.
std::string checksum_of(std::string_view bytes);
std::string checksum_of_file(const std::string& path);

}  // namespace sunlift
