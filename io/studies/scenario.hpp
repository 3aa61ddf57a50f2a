// Reading a scenario: its farm in each region, the depth to water, and how many farms there are.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "io/gis/spatial/regional.hpp"

namespace sunlift {

/// What a type of farm needs beyond its site, to be put in a place.
struct FarmPlacement {
  std::shared_ptr<const Levels> depths;  // null if the site's own depth holds everywhere
  double extra_depth_m = 0;
  double depth_factor = 1;

  /// For each region, the row of SizingTables::states that it or its parent names, or -1.
  std::shared_ptr<const std::vector<int>> region_states;
  TileHook hook;
};

struct Scenario {
  ScenarioMap map;  // with all that is known before sizing
  std::shared_ptr<const Zones> zones;
  std::shared_ptr<const Regional> regional;
  std::shared_ptr<const Extent> extent;
  std::vector<FarmPlacement> placements;  // for each of the map's types
};

Scenario read_scenario(const Settings& given, std::span<const Change> changes, InputCache& cache,
                       const MapExtension& extension);

/// Whether a section of this name makes ETIR the default, for the reason that `etir_note` gives.
bool calls_for_etir(std::string_view section);

inline constexpr std::string_view etir_note =
    "Changes of climate and searches over planting dates use the ETIR demand, because a small change can move one of "
    "RZWB's refills across the end of a month. Set demand = \"rzwb\" to overrule this.";

}  // namespace sunlift
