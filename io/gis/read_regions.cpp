#include "io/gis/read_regions.hpp"

#include <fmt/core.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <cmath>

#include "engine/core/error.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/text/gdal.hpp"

namespace sunlift {
namespace {

using OwnedTransform = std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)>;

// None for a layer that is in latitude and longitude already, or does not say.
OwnedTransform to_lat_lon(OGRLayerH layer, const std::string& path) {
  OwnedTransform transform(nullptr, OCTDestroyCoordinateTransformation);
  OGRSpatialReferenceH from = OGR_L_GetSpatialRef(layer);
  if (from == nullptr || OSRIsProjected(from) == 0) return transform;
  const std::unique_ptr<void, decltype(&OSRRelease)> to(OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG), OSRRelease);
  OSRSetAxisMappingStrategy(to.get(), OAMS_TRADITIONAL_GIS_ORDER);
  transform.reset(OCTNewCoordinateTransformation(from, to.get()));
  if (!transform) throw InputError(path, "its projection is not known. Save it in WGS 84 (EPSG:4326).");
  return transform;
}

void add_rings(OGRGeometryH geometry, std::vector<Ring>& rings, const std::string& path) {
  const bool is_polygon = wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPolygon;
  for (int part = 0; part < OGR_G_GetGeometryCount(geometry); ++part) {
    OGRGeometryH inner = OGR_G_GetGeometryRef(geometry, part);
    if (!is_polygon) {
      add_rings(inner, rings, path);
      continue;
    }
    Ring ring(OGR_G_GetPointCount(inner));
    if (ring.size() < 3) continue;
    OGR_G_GetPoints(inner, &ring[0].lon, sizeof(LatLon), &ring[0].lat, sizeof(LatLon), nullptr, 0);
    for (const LatLon point : ring) {
      if (std::abs(point.lat) <= 90.001 && std::abs(point.lon) <= 180.001) continue;
      throw InputError(path, fmt::format("({}, {}) is no longitude and latitude. Give the file its projection, or save "
                                         "it in WGS 84 (EPSG:4326).",
                                         point.lon, point.lat));
    }
    rings.push_back(oriented(std::move(ring), part > 0));
  }
}

RegionFile read_layer(OGRLayerH layer, const std::string& path) {
  RegionFile file;
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field) {
    file.fields.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field)));
  }
  const OwnedTransform transform = to_lat_lon(layer, path);
  using OwnedFeature = std::unique_ptr<void, decltype(&OGR_F_Destroy)>;
  while (const OwnedFeature feature{OGR_L_GetNextFeature(layer), OGR_F_Destroy}) {
    OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
    if (shape == nullptr) continue;
    const std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)> straight(OGR_G_GetLinearGeometry(shape, 0, nullptr),
                                                                           OGR_G_DestroyGeometry);
    if (transform && OGR_G_Transform(straight.get(), transform.get()) != OGRERR_NONE) {
      throw InputError(path, "an outline lies outside its own projection. Save the file in WGS 84 (EPSG:4326).");
    }
    Region region;
    add_rings(straight.get(), region.rings, path);
    if (region.rings.empty()) continue;
    file.regions.push_back(std::move(region));
    std::vector<std::string>& values = file.values.emplace_back();
    for (int field = 0; field < std::ssize(file.fields); ++field) {
      values.emplace_back(OGR_F_GetFieldAsString(feature.get(), field));
    }
  }
  return file;
}

}  // namespace

RegionFile read_regions(const std::string& path) {
  const auto lock = lock_hdf5();
  const Dataset dataset = open_dataset(path, GDAL_OF_VECTOR);
  for (int layer = 0; layer < GDALDatasetGetLayerCount(dataset.get()); ++layer) {
    CPLErrorReset();
    RegionFile file = read_layer(GDALDatasetGetLayer(dataset.get(), layer), path);
    if (CPLGetLastErrorType() >= CE_Failure) {
      throw InputError(path, fmt::format("it is damaged ({}). Get a whole copy.", CPLGetLastErrorMsg()));
    }
    if (!file.regions.empty()) return file;
  }
  throw InputError(path, "it holds no polygons. Give a file of outlines, not of points or lines.");
}

}  // namespace sunlift
