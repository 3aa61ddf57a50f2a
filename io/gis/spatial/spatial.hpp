// Inputs that vary in space: from a raster, a table by region or a file of wells.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/core/remarks.hpp"
#include "io/config/keyed.hpp"
#include "io/gis/spatial/read_farmland.hpp"

namespace sunlift {

/// What every reader here needs of the scenario.
struct SpatialContext {
  InputCache& cache;
  std::shared_ptr<const Zones> zones;
  std::string country;

  std::shared_ptr<const Territory> shown;  // the zones' territory as the map is limited; null for all of it
  std::string shown_key;
  std::shared_ptr<const Districts> districts;  // null in a country with none
  Follow follow = Follow::area;
  std::optional<double> usual_pumps;  // for a programme with no number; without them, one in each cell
};

/// A level as it was read: by cell, or by the regions of `zones`.
struct Levels : Level {
  std::shared_ptr<const Zones> zones;
  std::shared_ptr<const std::vector<double>> well_distance_km;
  std::vector<std::pair<std::string, double>> unmatched;  // the names and values of rows that are no region's
  std::string origin;                                     // in words for the user
  Remarks remarks;

  [[deprecated("use value_at()")]] [[nodiscard]] double at(int cell, int region, const Zones& scenario) const;
};

/// Whether it names a file, and is not one number for everywhere.
bool varies_in_space(const Settings& setting);

/// In metres. Throws InputError if there is none anywhere.
std::shared_ptr<const Levels> read_depths(const Settings& setting, const SpatialContext& context);

/// From a raster or a table by region. The setting may also have `above` and `below`.
std::shared_ptr<const Levels> read_levels(const Settings& setting, const SpatialContext& context);

/// A scenario's [programme]: how many farms there are in each piece of the territory.
struct Extent {
  std::vector<double> amounts;
  bool in_hectares = false;  // and otherwise in pumps
  Remarks remarks;
  bool is_assumed = false;  // the number of pumps is the country's usual one
};

std::shared_ptr<const Extent> read_extent(const Settings& programme, const SpatialContext& context);

}  // namespace sunlift
