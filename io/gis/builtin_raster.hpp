// The rasters that are built in. They are read without GDAL, which takes longer to load than they do to resample, and
// whose releases do not all resample alike.
#pragma once

#include <string>
#include <vector>

#include "engine/land/pixels.hpp"

namespace sunlift {

/// configs/`file`, which is an Esri ASCII grid of whole numbers.
Pixels builtin_pixels(const std::string& file);

/// The mean height of the land in each cell, from ETOPO5. Cells at sea are 0, and those outside South Asia NaN.
std::vector<float> builtin_elevation_m(const Grid& grid);

}  // namespace sunlift
