// Running scenarios on an open store, quickly and again and again.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/report/programme/results.hpp"
#include "io/studies/extension.hpp"

namespace sunlift {

/// One key of a what-if, as Settings::set() takes it. It applies in every region, over the region's own settings.
struct Change {
  std::string key;
  Settings value;
};

class InputCache;
struct SpatialContext;

/// Remembers the outlines, overlaps, rasters, wells and changed climates that it last used. Safe to share among
/// threads. It reads no file unless the scenario names one, and writes none.
class Planner {
 public:
  explicit Planner(std::shared_ptr<const DemandTable> table, MapExtension extension = {});
  Planner(Planner&&) noexcept;
  ~Planner();

  /// A scenario is a site without lat and lon. It may also have title, [regions], [regional], [programme], [climate]
  /// and [best_planting]. The sections of compare() and allocate() are ignored.
  [[nodiscard]] ScenarioMap map(const Settings& scenario, std::span<const Change> changes = {}) const;

  /// For reading further inputs over the regions of `scenario`, whose map is `map`.
  [[nodiscard]] SpatialContext context(const Settings& scenario, const ScenarioMap& map) const;

 private:
  MapExtension extension_;
  std::unique_ptr<InputCache> cache_;
};

}  // namespace sunlift
