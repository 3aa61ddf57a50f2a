// ET0 and solar radiation over a tile's whole record, and what warming does to their inputs.
#pragma once

#include "engine/land/tile.hpp"
#include "engine/weather/forcing.hpp"

namespace sunlift {

DailyLanes reference_et_mm(const Atmosphere& atmosphere, const Tile& tile, Record record);

/// Each day's Rs as ET0 uses it: measured, or estimated from the range of temperature.
DailyLanes solar_radiation_mj(const Atmosphere& atmosphere, const Tile& tile, Record record);

/// Raises both temperatures, and the vapour pressure with them so that relative humidity stays as it was.
void warm(Atmosphere& atmosphere, double warming_c);

}  // namespace sunlift
