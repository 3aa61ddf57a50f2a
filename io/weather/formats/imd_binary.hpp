// The India Meteorological Department's headerless grids (.grd), which are known by their size.
#pragma once

#include <cstdint>

#include "io/weather/weather_file.hpp"

namespace sunlift {

/// Whether a whole year of one of IMD's grids has this many bytes.
bool is_imd_year_size(std::uint64_t bytes);

/// A year, or one day of the real-time product. The date comes from `year` or from the file's name.
std::unique_ptr<WeatherFile> open_imd_binary(const std::string& path, std::uint64_t bytes, std::optional<int> year);

}  // namespace sunlift
