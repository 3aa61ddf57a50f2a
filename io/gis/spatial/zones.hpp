// The regions of a scenario, or of one of its tables, laid over the store's cells.
#pragma once

#include <memory>
#include <string>

#include "io/config/places/districts.hpp"
#include "io/gis/spatial/input_cache.hpp"
#include "io/gis/spatial/region_names.hpp"

namespace sunlift {

inline constexpr size_t max_regions = 20'000;

/// The built-in regions.
enum class Division { state, district };

struct Zones {
  Zones(Territory laid, const Settings& aliases, std::string key);
  Zones(Territory laid, Gazetteer known, const Settings& aliases, std::string key);

  Territory territory;
  RegionNames names;
  std::string cache_key;
  Remarks remarks;                   // on the file of outlines
  std::optional<Division> division;  // none for a user's own
};

/// From "file.geojson", or { path, layer, name, within, aliases }. Without a path, the country's built-in regions.
/// Features with one name, within one parent, are one region.
std::shared_ptr<const Zones> read_zones(const Settings& setting, const std::string& country, InputCache& cache);

/// The built-in districts. Of `setting`, only its aliases are read.
std::shared_ptr<const Zones> read_district_zones(const Districts& districts, const Settings& setting,
                                                 InputCache& cache);

}  // namespace sunlift
