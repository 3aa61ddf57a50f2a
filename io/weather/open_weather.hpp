// Opening the weather that a run's [weather] section names.
#pragma once

#include "engine/weather/source.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// Finds the files, recognises their formats, and checks that they cover `record`. Daily values are read later.
WeatherInputs open_weather(const Settings& weather, Record record);

}  // namespace sunlift
