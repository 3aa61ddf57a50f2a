#include "io/gis/screened_raster.hpp"

#include <gdal_vrt.h>

#include <cmath>

namespace sunlift {

// GDAL's other virtual sources take one value for no data, and do not tell whether they met it.
ScreenedRaster::ScreenedRaster(GDALRasterBandH band, std::array<double, 6> transform, OGRSpatialReferenceH projection,
                               PixelScreen& screen)
    : source_(band), screen_(screen), dataset_(VRTCreate(GDALGetRasterBandXSize(band), GDALGetRasterBandYSize(band))) {
  GDALSetGeoTransform(dataset(), transform.data());
  if (projection != nullptr) GDALSetSpatialRef(dataset(), projection);
  GDALAddBand(dataset(), GDT_Float64, nullptr);
  GDALRasterBandH own = GDALGetRasterBand(dataset(), 1);
  GDALSetRasterNoDataValue(own, std::nan(""));
  VRTAddFuncSource(own, read, this, VRT_NODATA_UNSET);
}

CPLErr ScreenedRaster::read(void* self, int x, int y, int width, int height, void* into) {
  const auto& raster = *static_cast<ScreenedRaster*>(self);
  const auto read_from = [&](GDALRasterBandH band, void* values, GDALDataType type) {
    return GDALRasterIO(band, GF_Read, x, y, width, height, values, width, height, type, 0, 0) == CE_None;
  };
  const std::span pixels(static_cast<double*>(into), static_cast<size_t>(width) * height);
  if (!read_from(raster.source_, into, GDT_Float64)) return CE_Failure;
  if ((GDALGetMaskFlags(raster.source_) & GMF_PER_DATASET) != 0) {
    std::vector<GByte> mask(pixels.size());
    if (!read_from(GDALGetMaskBand(raster.source_), mask.data(), GDT_Byte)) return CE_Failure;
    for (size_t i = 0; i < mask.size(); ++i) pixels[i] = mask[i] == 0 ? std::nan("") : pixels[i];
  }
  raster.screen_.screen(pixels);
  return CE_None;
}

}  // namespace sunlift
