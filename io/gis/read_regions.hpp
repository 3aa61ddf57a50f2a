// Reading outlines from any vector file that GDAL knows.
#pragma once

#include <string>
#include <vector>

#include "engine/land/regions.hpp"

namespace sunlift {

struct RegionFile {
  std::vector<Region> regions;  // one for each feature with an area, in latitude and longitude; their names are empty
  std::vector<std::string> fields;
  std::vector<std::vector<std::string>> values;  // for each region, the text of each field
};

/// Reads the first layer that has polygons. Throws InputError if there is none.
RegionFile read_regions(const std::string& path);

}  // namespace sunlift
