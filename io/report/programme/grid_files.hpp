// Layers over a grid as GeoTIFF and CF NetCDF, whatever they are of. An earlier file stays whole on failure.
#pragma once

#include <span>
#include <string>

#include "engine/land/grid.hpp"
#include "engine/programme/layer.hpp"

namespace sunlift {

struct GridFile {
  Grid grid;
  std::string title;
  std::string source;
  std::string comment;
  bool is_sample = false;
};

/// A band for each layer.
void write_geotiff(const std::string& path, const GridFile& file, std::span<const Layer> layers);

/// A variable for each layer. One with twelve times the grid's values has a dimension of months.
void write_netcdf(const std::string& path, const GridFile& file, std::span<const Layer> layers);

}  // namespace sunlift
