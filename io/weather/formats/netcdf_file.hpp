// NetCDF files that follow the CF Conventions, or nearly: grids, or lists of stations.
#pragma once

#include "io/weather/weather_file.hpp"

namespace sunlift {

/// Reads the header and the coordinates. Values are read when they are asked for.
std::unique_ptr<WeatherFile> open_netcdf(const std::string& path);

}  // namespace sunlift
