// Layers and regional totals as GeoTIFF, CF NetCDF and GeoPackage. An earlier file stays whole on failure.
#pragma once

#include <span>
#include <string>

#include "io/report/programme/figures.hpp"
#include "io/report/programme/grid_files.hpp"

namespace sunlift {

GridFile grid_file_of(const ScenarioMap& map);

void write_geotiff(const std::string& path, const ScenarioMap& map, const Layer& layer);
void write_netcdf(const std::string& path, const ScenarioMap& map, std::span<const Layer> layers);

/// Two layers of polygons: `cells`, and `regions`.
void write_geopackage(const std::string& path, const ScenarioMap& map, std::span<const Layer> layers,
                      std::span<const RegionFigures::Row> regions);

}  // namespace sunlift
