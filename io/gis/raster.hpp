// Reading any raster that GDAL knows onto the cells of a grid.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/remarks.hpp"
#include "engine/land/grid.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct RasterName {
  std::string path;
  std::string variable;  // in a NetCDF file that has several
  int band = 1;
  std::optional<double> nodata;  // as stored, beside any that the file declares

  /// From "file.tif", or from { path = "file.nc", variable = "name", band = 2, nodata = -9999 }. Other keys are not
  /// looked at.
  static RasterName from(const Settings& setting);
};

/// The variables of a file that has several, such as NetCDF. Empty for any other.
std::vector<std::string> raster_variables(const std::string& path);

int raster_bands(const RasterName& name);

/// As the file declares it, or empty.
std::string raster_unit(const RasterName& name);

/// `sum` is for amounts such as hectares: each pixel's is split among the cells by area.
enum class Resampling { mean, commonest, sum };

/// One value for each cell, unpacked, with NaN where the raster has none. `possible` is what a pixel can hold.
/// Undeclared codes for no data are left out, and `remarks` is warned of them and of any other impossible value.
std::vector<float> read_raster(const RasterName& name, const Grid& grid, Resampling resampling,
                               Range possible = any_number, Remarks* remarks = nullptr);

}  // namespace sunlift
