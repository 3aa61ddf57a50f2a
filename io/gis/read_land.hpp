// Making the cells of a run from its [land] section.
#pragma once

#include <optional>
#include <string_view>

#include "engine/land/land.hpp"
#include "engine/simulation/agronomy.hpp"
#include "io/config/settings.hpp"

namespace sunlift {

/// What `land` leaves out comes from the country's built-in outline and elevation, and loam.
/// `country` may be empty if `land` gives the area and the elevation.
Land read_land(const Settings& land, std::string_view country, double resolution_deg, const Agronomy& agronomy);

}  // namespace sunlift
