// Making the cells of a run from its [land] section.
#pragma once

#include <string_view>

#include "engine/land/land.hpp"
#include "engine/simulation/agronomy.hpp"
#include "engine/weather/source.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// What `land` leaves out comes from the country's built-in outline and elevation, and loam.
/// With no country and no area, the cells are those that hold the points of `weather`, at the points' elevations.
Land read_land(const Settings& land, std::string_view country, double resolution_deg, const Agronomy& agronomy,
               const WeatherSource& weather);

}  // namespace sunlift
