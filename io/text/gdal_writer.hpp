// Writing a file with GDAL so that a failed write is noticed.
#pragma once

#include <functional>
#include <string>

#include "io/text/gdal.hpp"

namespace sunlift {

/// The shape of a raster of doubles. Without one, a dataset holds layers of features.
struct RasterShape {
  int columns = 0;
  int rows = 0;
  int bands = 1;
};

/// Calls `fill` on a new dataset in memory, and gives its bytes to write_file(). Some of GDAL's drivers do not report a
/// full disk, and SQLite needs file locks.
void write_dataset(const std::string& path, const char* driver, const std::function<void(GDALDatasetH)>& fill,
                   RasterShape shape = {});

/// Unless `done`, throws GDAL's last message.
void require_gdal(bool done, const std::string& path);

}  // namespace sunlift
