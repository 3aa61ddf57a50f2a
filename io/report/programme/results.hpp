// The engine's maps, comparisons and allocations, with the names and origins that their outputs show.
#pragma once

#include "engine/core/names.hpp"
#include "engine/programme/funding.hpp"
#include "engine/programme/like_for_like.hpp"
#include "io/config/read_site.hpp"
#include "io/gis/spatial/zones.hpp"

namespace sunlift {

struct ScenarioMap : FarmMap {
  std::string title;
  std::string depth_origin;          // "30 m", or the file; empty if the head is given whole
  bool etir_by_default = false;      // because of a change of climate or a search over dates
  std::vector<SiteInput> types;      // each of `kinds`, as it was read
  std::optional<Division> division;  // if the regions are built in
  std::vector<std::string> chosen;   // the names of the regions that it is limited to
  bool has_assumed_pumps = false;
  std::vector<std::string> members;  // the names of several stores
  int members_served = 0;            // by each pump

  [[nodiscard]] std::string weather_origin() const {
    if (members.empty()) return study().weather_origin;
    return std::to_string(members.size()) + " stores (" + brief_list(members) + ")" +
           (study().is_sample ? " of synthetic weather: sample data, not for planning" : "");
  }

  /// The farm as `sunlift size` would be given it.
  [[nodiscard]] SiteInput input(int farm) const {
    SiteInput own = types[farms[farm].type];
    localise(own.site, farm);
    return own;
  }
};

struct ComparedCase : ComparedMap {
  std::string name;
  std::string changes;  // in words
  size_t baseline = 0;  // the case that it is measured against; its own index for a baseline
  std::string sweep_key;
  std::string sweep_value;

  std::shared_ptr<const ScenarioMap> map;  // null between the ends of a sweep
};

struct Comparison {
  /// The baseline; the baseline by ETIR, if any what-if is measured against that; and then the what-ifs.
  std::vector<ComparedCase> cases;
  std::vector<LayerSpec> extra_layers;  // those of any case
  Remarks remarks;

  [[nodiscard]] const ScenarioMap& baseline() const { return *cases.front().map; }
};

/// The case must have a map.
inline std::vector<Layer> difference_layers(const Comparison& comparison, const ComparedCase& what_if) {
  return difference_layers(*what_if.map, *comparison.cases[what_if.baseline].map);
}

struct Allocation : Funding {
  ScenarioMap map;
};

inline std::vector<Layer> layers_of(const Allocation& allocation) { return layers_of(allocation, allocation.map); }

}  // namespace sunlift
