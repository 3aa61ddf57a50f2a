// Giving each cell its soil.
#pragma once

#include "engine/land/land.hpp"
#include "engine/simulation/agronomy.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// `soil` is absent, a soil's name, a raster of classes, or rasters of sand and clay.
void read_soil(const Settings& soil, const Agronomy& agronomy, Land& land);

}  // namespace sunlift
