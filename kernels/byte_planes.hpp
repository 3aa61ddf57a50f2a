// Regrouping floats by byte, as HDF5's shuffle filter does, so that they compress well.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/lanes.hpp"

namespace sunlift::kernels {

/// Writes every value's first byte, then every second byte, and so on. A value below its lane's `least` becomes NaN.
void split_bytes(std::span<const Lanes> values, const Lanes& least, std::span<std::uint8_t> planes);

/// The reverse, for the first values of `planes`. NaN becomes `missing`.
void join_bytes(std::span<const std::uint8_t> planes, float missing, std::span<Lanes> values);

}  // namespace sunlift::kernels
