// Changes to a scenario's keys: those of a what-if, and those that hold only in some regions.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "io/gis/spatial/spatial.hpp"

namespace sunlift {

/// One key of a what-if, as Settings::set() takes it. It applies in every region, over the region's own settings.
struct Change {
  std::string key;
  Settings value;
};

/// The key may be an alias: crop stands for that of every plot, and depth_m for source.depth_m.
Change make_change(const std::string& key, Settings value);

/// A table of keys, nested or dotted, as one change for each value.
std::vector<Change> read_changes(const Settings& table);

inline void apply_change(Settings& settings, const Change& change) { set_key(settings, change.key, change.value); }

/// "source" for "source.depth_m".
std::string_view top_key(const Change& change);

/// "plots.*.method = drip, subsidy = 80"
std::string describe(std::span<const Change> changes);

/// A scenario's [regional] section.
struct Regional {
  static constexpr size_t max_types = 2000;

  std::vector<std::vector<Change>> types{{}};  // the first changes nothing
  std::vector<int> region_types;               // with one more for Territory::elsewhere()
  Remarks remarks;
};

std::shared_ptr<const Regional> read_regional(const Settings& regional, const SpatialContext& context);

}  // namespace sunlift
