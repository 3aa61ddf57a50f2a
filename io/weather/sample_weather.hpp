// Synthetic weather for trying Sunlift offline. It is sample data, not for planning.
#pragma once

#include <cstdint>

#include "engine/weather/source.hpp"

namespace sunlift {

/// Temperatures and rain over India and Nepal for any years. A value depends on the seed, the point and the day alone.
WeatherInputs sample_weather(std::uint64_t seed);

}  // namespace sunlift
