// Reading a scenario: its farm in each region, the depth to water, and how many farms there are.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "io/gis/spatial/regional.hpp"
#include "io/report/programme/results.hpp"

namespace sunlift {

struct ScenarioInput {
  ScenarioMap map;  // with all that is given
  std::shared_ptr<const Extent> extent;
  std::vector<Settings> set_aside;  // if any keys are: the settings of each of the map's kinds, with those keys
  double served_share = 1;          // of several stores, by each pump
};

/// `set_aside` are top-level keys of the caller's own, which are returned and not read.
ScenarioInput read_scenario(const Settings& given, std::span<const Change> changes, InputCache& cache,
                            std::span<const std::string> set_aside = {});

/// Whether a section of this name makes ETIR the default, for the reason that `etir_note` gives.
bool calls_for_etir(std::string_view section);

inline constexpr std::string_view etir_note =
    "Changes of climate and searches over planting dates use the ETIR demand, because a small change can move one of "
    "RZWB's refills across the end of a month. Set demand = \"rzwb\" to overrule this.";

}  // namespace sunlift
