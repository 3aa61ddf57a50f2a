// The job of `map`: running scenarios on an open store, quickly and again and again.
#pragma once

#include "io/studies/scenario.hpp"

namespace sunlift {

struct MapExtension;

inline constexpr size_t max_stores = 100;

/// Remembers the outlines, overlaps, rasters, wells and changed climates that it last used. Safe to share among
/// threads. It reads no file unless the scenario names one, and writes none.
class Planner {
 public:
  explicit Planner(std::shared_ptr<const DemandTable> table);
  /// On the members of an ensemble, which are named for their files. Throws InputError unless they are alike but for
  /// their weather. One store is no ensemble.
  static Planner of_stores(std::span<const std::string> paths);
  [[deprecated("a scenario's own keys ask for an appraisal")]] Planner(std::shared_ptr<const DemandTable> table,
                                                                       MapExtension extension);

  /// A scenario is a site without lat and lon. It may also have title, [regions], [regional], [programme], [climate]
  /// and [best_planting]. The sections of compare() and allocate() are ignored.
  [[nodiscard]] ScenarioMap map(const Settings& scenario, std::span<const Change> changes = {}) const {
    return run_(scenario, changes, *cache_);
  }

  /// For reading further inputs over the regions of `scenario`, whose map is `map`.
  [[nodiscard]] SpatialContext context(const Settings& scenario, const ScenarioMap& map) const {
    return context(scenario, map.types.front().tables().country);
  }
  [[nodiscard]] SpatialContext context(const Settings& scenario, const std::string& country) const;

 private:
  std::unique_ptr<InputCache> cache_;
  std::function<ScenarioMap(const Settings&, std::span<const Change>, InputCache&)> run_;
};

}  // namespace sunlift
