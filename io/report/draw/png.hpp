// Encoding a picture as PNG, with libpng. Cairo's own call tries every filter on every row, and takes four times as
// long.
#pragma once

#include <cstdint>
#include <string>

namespace sunlift::draw {

/// `pixels` are 0x??RRGGBB, row by row from the top.
std::string encode_png(const std::uint32_t* pixels, int width, int height);

}  // namespace sunlift::draw
