// The built-in districts' farmland over a scenario's regions.
#pragma once

#include "engine/programme/farmland.hpp"
#include "io/gis/spatial/zones.hpp"

namespace sunlift {

std::shared_ptr<const Farmland> read_farmland(const std::shared_ptr<const Districts>& districts, const Zones& zones,
                                              Follow follow, InputCache& cache);

}  // namespace sunlift
