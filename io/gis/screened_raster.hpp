// One band of a raster as GDAL's warper should see it: unpacked, and with NaN for every kind of no data.
#pragma once

#include <array>

#include "engine/land/pixel_screen.hpp"
#include "io/text/gdal.hpp"

namespace sunlift {

/// Each pixel that is read passes through `screen`, so no separate pass over the file is needed. It must not outlive
/// `band` or `screen`.
class ScreenedRaster {
 public:
  /// `projection` is null for plain degrees.
  ScreenedRaster(GDALRasterBandH band, std::array<double, 6> transform, OGRSpatialReferenceH projection,
                 PixelScreen& screen);
  ScreenedRaster(const ScreenedRaster&) = delete;
  ScreenedRaster& operator=(const ScreenedRaster&) = delete;

  [[nodiscard]] GDALDatasetH dataset() const { return dataset_.get(); }

 private:
  static CPLErr read(void* self, int x, int y, int width, int height, void* into);

  GDALRasterBandH source_;
  PixelScreen& screen_;
  Dataset dataset_;
};

}  // namespace sunlift
