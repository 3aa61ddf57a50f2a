// The released hooks into lists and maps. Reliability and economics no longer need them: a site's keys ask for those.
#pragma once

#include "io/studies/batch.hpp"
#include "io/studies/planner.hpp"
#include "released/farms.hpp"

namespace sunlift {

/// Further results for each site, such as an appraisal.
struct BatchExtension {
  std::vector<std::string> keys;  // top-level site keys that it reads, and that sizing then does not see
  std::vector<std::string> columns;

  /// It may change the sizing, and returns the text of one cell for
  /// each of `columns`. `own` holds the site's `keys`. An InputError becomes that site's message.
  std::function<std::vector<std::string>(const Settings& own, const SiteInput& input, Sizing& sizing)> run;
};

/// With any other extension than appraisal_columns(), this runs on one thread.
[[deprecated("leave out the extension")]] BatchResult size_batch(const Table& list, const Settings& defaults,
                                                                 const DemandTable* table,
                                                                 const BatchExtension& extension);

struct MapExtension {
  struct Plan {
    std::vector<LayerSpec> layers;  // the same in every region of a scenario
    TileHook run;                   // empty if the scenario asks for nothing
    std::vector<std::string> notes;
  };

  std::vector<std::string> keys;  // top-level site keys that it reads, and that sizing then does not see

  /// Called for each scenario and what-if, and again for each region that has settings of its own, perhaps on
  /// several threads. `own` holds the `keys`, and does not outlive the call; `input` has no location.
  std::function<Plan(const Settings& own, const SiteInput& input)> plan;
};

[[deprecated("leave out the extension")]] BatchExtension appraisal_columns(const Table& list, const Settings& defaults,
                                                                           const DemandTable* table);
[[deprecated("leave out the extension")]] MapExtension appraisal_layers();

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

[[deprecated("leave out the extension")]] Scenario read_scenario(const Settings& given, std::span<const Change> changes,
                                                                 InputCache& cache, const MapExtension& extension);

}  // namespace sunlift
