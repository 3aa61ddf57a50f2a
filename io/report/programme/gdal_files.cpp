// Writing GeoTIFF and GeoPackage.
#include <fmt/format.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/report/programme/gis_files.hpp"
#include "io/report/programme/sheets.hpp"
#include "io/text/gdal_writer.hpp"

namespace sunlift {
namespace {

void name_the_source(GDALDatasetH dataset, const GridFile& file) {
  GDALSetMetadataItem(dataset, "SOURCE", file.source.c_str(), nullptr);
  if (file.is_sample) GDALSetMetadataItem(dataset, "WARNING", "sample data, not for planning", nullptr);
}

bool fill_band(GDALRasterBandH band, const Layer& layer, const Grid& grid) {
  GDALSetDescription(band, layer.spec.title.c_str());
  GDALSetRasterUnitType(band, layer.spec.unit.c_str());
  GDALSetRasterNoDataValue(band, std::numeric_limits<double>::quiet_NaN());
  for (size_t i = 0; i < layer.spec.classes.size(); ++i) {
    const std::string key = fmt::format("{}_{}", layer.spec.kind == LayerSpec::Kind::bits ? "BIT" : "CLASS", i);
    GDALSetMetadataItem(band, key.c_str(), layer.spec.classes[i].c_str(), nullptr);
  }
  std::vector<double> north_first(layer.values.size());
  for (int row = 0; row < grid.rows; ++row) {
    std::copy_n(&layer.values[row * grid.columns], grid.columns, &north_first[(grid.rows - 1 - row) * grid.columns]);
  }
  return GDALRasterIO(band, GF_Write, 0, 0, grid.columns, grid.rows, north_first.data(), grid.columns, grid.rows,
                      GDT_Float64, 0, 0) == CE_None;
}

// Positive for land, and negative for a hole.
double winding_area(const Ring& ring) {
  double twice = 0;
  for (size_t i = 0, last = ring.size() - 1; i < ring.size(); last = i++) {
    twice += ring[last].lon * ring[i].lat - ring[i].lon * ring[last].lat;
  }
  return twice / 2;
}

OGRGeometryH polygon_of(const Ring& ring) {
  OGRGeometryH outline = OGR_G_CreateGeometry(wkbLinearRing);
  for (size_t i = 0; i <= ring.size(); ++i)
    OGR_G_AddPoint_2D(outline, ring[i % ring.size()].lon, ring[i % ring.size()].lat);
  OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
  OGR_G_AddGeometryDirectly(polygon, outline);
  return polygon;
}

// A hole follows the ring that it lies in.
OGRGeometryH multipolygon_of(const Region& region) {
  OGRGeometryH parts = OGR_G_CreateGeometry(wkbMultiPolygon);
  for (const Ring& ring : region.rings) {
    if (ring.size() < 3) continue;
    OGRGeometryH polygon = polygon_of(ring);
    const int count = OGR_G_GetGeometryCount(parts);
    if (count == 0 || winding_area(ring) >= 0) {
      OGR_G_AddGeometryDirectly(parts, polygon);
      continue;
    }
    OGR_G_AddGeometry(OGR_G_GetGeometryRef(parts, count - 1), OGR_G_GetGeometryRef(polygon, 0));
    OGR_G_DestroyGeometry(polygon);
  }
  return parts;
}

// Features are written field by field, in the order in which the fields were added.
class VectorLayer {
 public:
  VectorLayer(GDALDatasetH dataset, const char* name, OGRwkbGeometryType type, const std::string& path) : path_(path) {
    OGRSpatialReferenceH wgs84 = OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG);
    OSRSetAxisMappingStrategy(wgs84, OAMS_TRADITIONAL_GIS_ORDER);
    layer_ = GDALDatasetCreateLayer(dataset, name, wgs84, type, nullptr);
    OSRRelease(wgs84);
    require_gdal(layer_ != nullptr, path);
  }

  void add_field(const std::string& name, OGRFieldType type) {
    OGRFieldDefnH field = OGR_Fld_Create(name.c_str(), type);
    const OGRErr error = OGR_L_CreateField(layer_, field, TRUE);
    OGR_Fld_Destroy(field);
    require_gdal(error == OGRERR_NONE, path_);
  }

  void begin(OGRGeometryH geometry) {
    feature_.reset(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
    OGR_F_SetGeometryDirectly(feature_.get(), geometry);
    field_ = 0;
  }
  void text(const std::string& value) { OGR_F_SetFieldString(feature_.get(), field_++, value.c_str()); }
  void number(double value) {
    if (!std::isnan(value)) OGR_F_SetFieldDouble(feature_.get(), field_, value);
    ++field_;
  }
  void end() { require_gdal(OGR_L_CreateFeature(layer_, feature_.get()) == OGRERR_NONE, path_); }

 private:
  const std::string& path_;
  OGRLayerH layer_;
  std::unique_ptr<void, void (*)(OGRFeatureH)> feature_{nullptr, OGR_F_Destroy};
  int field_ = 0;
};

void write_cell_features(VectorLayer out, const ScenarioMap& map, std::span<const Layer> layers) {
  const auto is_text = [](const Layer& layer) { return layer.spec.kind == LayerSpec::Kind::category; };
  out.add_field("region", OFTString);
  out.add_field("lat", OFTReal);
  out.add_field("lon", OFTReal);
  for (const Layer& layer : layers) out.add_field(layer.spec.id, is_text(layer) ? OFTString : OFTReal);
  const Grid& grid = map.study().land.grid;
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (!map.covers(cell)) continue;
    const Box box = grid.box(cell);
    out.begin(polygon_of({{box.south, box.west}, {box.south, box.east}, {box.north, box.east}, {box.north, box.west}}));
    out.text(region_name(*map.territory, map.territory->cell_regions[cell]));
    out.number(grid.centre(cell).lat);
    out.number(grid.centre(cell).lon);
    for (const Layer& layer : layers) {
      const double value = layer.values[cell];
      is_text(layer) && !std::isnan(value) ? out.text(layer.spec.classes.at(static_cast<size_t>(value)))
                                           : out.number(value);
    }
    out.end();
  }
}

void write_region_features(VectorLayer out, const Territory& territory, std::span<const RegionFigures::Row> regions) {
  out.add_field("region", OFTString);
  out.add_field("within", OFTString);
  for (const Figure& figure : regions.front().figures) out.add_field(figure.id, OFTReal);
  for (const auto& [region, figures] : regions) {
    out.begin(region == territory.elsewhere() ? nullptr : multipolygon_of(territory.regions[region]));
    out.text(region_name(territory, region));
    out.text(parent_name(territory, region));
    for (const Figure& figure : figures) out.number(figure.value);
    out.end();
  }
}

}  // namespace

GridFile grid_file_of(const ScenarioMap& map) {
  return {map.study().land.grid, map.title.empty() ? "Solar pumps" : map.title, origin_words(map), farm_words(map),
          map.study().is_sample};
}

void write_geotiff(const std::string& path, const GridFile& file, std::span<const Layer> layers) {
  const Grid& grid = file.grid;
  const auto fill = [&](GDALDatasetH dataset) {
    name_the_source(dataset, file);
    if (layers.size() > 1) GDALSetMetadataItem(dataset, "TITLE", (file.title + ". " + file.comment).c_str(), nullptr);
    std::array<double, 6> transform{grid.box().west, grid.resolution_deg, 0, grid.box().north, 0, -grid.resolution_deg};
    GDALSetGeoTransform(dataset, transform.data());
    GDALSetProjection(dataset, SRS_WKT_WGS84_LAT_LONG);
    for (int i = 0; i < std::ssize(layers); ++i)
      require_gdal(fill_band(GDALGetRasterBand(dataset, i + 1), layers[i], grid), path);
  };
  write_dataset(path, "GTiff", fill, {grid.columns, grid.rows, static_cast<int>(layers.size())});
}

void write_geotiff(const std::string& path, const ScenarioMap& map, const Layer& layer) {
  write_geotiff(path, grid_file_of(map), {&layer, 1});
}

void write_geopackage(const std::string& path, const ScenarioMap& map, std::span<const Layer> layers,
                      std::span<const RegionFigures::Row> regions) {
  write_dataset(path, "GPKG", [&](GDALDatasetH dataset) {
    name_the_source(dataset, grid_file_of(map));
    require_gdal(GDALDatasetStartTransaction(dataset, FALSE) == OGRERR_NONE, path);
    write_cell_features({dataset, "cells", wkbPolygon, path}, map, layers);
    if (!regions.empty()) write_region_features({dataset, "regions", wkbMultiPolygon, path}, *map.territory, regions);
    require_gdal(GDALDatasetCommitTransaction(dataset) == OGRERR_NONE, path);
  });
}

}  // namespace sunlift
