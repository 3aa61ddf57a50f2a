// Where a scenario is: the regions that it is totalled by, those that it is limited to, and what its pumps follow.
#pragma once

#include "io/gis/spatial/spatial.hpp"
#include "io/report/programme/results.hpp"

namespace sunlift {

/// The regions alone.
std::shared_ptr<const Zones> zones_of(const Settings& scenario, const std::string& country, InputCache& cache);

/// Gives `map` its territory, and adds to its remarks.
SpatialContext place_scenario(ScenarioMap& map, const Settings& scenario, const Country& country, InputCache& cache);

}  // namespace sunlift
