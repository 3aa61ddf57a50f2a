// Starting GDAL and opening local files with it.
#pragma once

#include <gdal.h>

#include <memory>
#include <string>

namespace sunlift {

/// Registers GDAL's drivers the first time, which takes some milliseconds, and keeps its messages off the terminal.
void ensure_gdal();

struct CloseDataset {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, CloseDataset>;

/// `kind` is GDAL_OF_RASTER or GDAL_OF_VECTOR. Throws InputError unless `path` is a local file of that kind.
Dataset open_dataset(const std::string& path, unsigned kind);

}  // namespace sunlift
