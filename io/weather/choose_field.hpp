// Choosing the series of a file that stands for a weather variable.
#pragma once

#include <memory>
#include <string>

#include "io/weather/weather_file.hpp"

namespace sunlift {

/// The series that has a usual name for `variable`, or that can be made into it. Null if there is none.
std::shared_ptr<Series> search_series(const WeatherFile& file, Variable variable);

/// For a file that the user gave for this variable: `name` is the field, or is empty. Throws InputError if none fits.
std::shared_ptr<Series> require_series(const WeatherFile& file, Variable variable, const std::string& name);

/// "Date, MaxT, MinT", cut short if there are many.
std::string list_fields(const WeatherFile& file);

}  // namespace sunlift
