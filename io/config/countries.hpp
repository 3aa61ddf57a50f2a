// The outlines that are compiled in. They are simplified, and are no authority on any boundary.
#pragma once

#include <string_view>

#include "engine/land/regions.hpp"

namespace sunlift {

/// India's states or Nepal's provinces. Read on first use, in a few milliseconds and without GDAL.
const RegionFinder& builtin_regions(std::string_view country);

}  // namespace sunlift
