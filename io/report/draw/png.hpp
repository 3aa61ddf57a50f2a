// Encoding a picture as PNG. Cairo's own encoder tries every filter on every row, which takes longer than drawing.
#pragma once

#include <cstdint>
#include <string>

namespace sunlift::draw {

/// `pixels` are 0x??RRGGBB, row by row from the top.
std::string encode_png(const std::uint32_t* pixels, int width, int height);

}  // namespace sunlift::draw
