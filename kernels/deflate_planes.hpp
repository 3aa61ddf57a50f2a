// Deflating the byte planes of a tile's values. A general compressor spends most of its time searching for repeats.
// Here they lie at known distances: a cell repeats the one to its south, or its own value of the day or month before,
// or that of the same month for the planting date before.
#pragma once

#include <cstdint>
#include <span>

namespace sunlift::kernels {

/// The room that deflate_planes() needs.
size_t most_deflated_bytes(size_t planes_bytes);

/// Writes what split_bytes() gave as a raw deflate stream (RFC 1951), and returns its length. Any bytes come back
/// exactly, and the stream is the same on every vector target.
size_t deflate_planes(std::span<const std::uint8_t> planes, std::span<std::uint8_t> out);

}  // namespace sunlift::kernels
