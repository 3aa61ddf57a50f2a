// A baseline against named what-ifs, or against a sweep of one key.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/studies/planner.hpp"

namespace sunlift {

struct ComparedTotals {
  Totals totals;

  /// The change over pumps that are sized, or need no water, on both sides. A total falls when pumps turn to
  /// `redesign`; this does not.
  struct {
    double cost = 0;
    double subsidy = 0;
    double water_m3 = 0;
  } like_for_like;
};

struct ComparedCase {
  std::string name;
  std::string changes;  // in words
  size_t baseline = 0;  // the case that it is measured against; its own index for a baseline
  std::string sweep_key;
  std::string sweep_value;

  ComparedTotals nation;
  std::vector<ComparedTotals> regions;
  std::vector<LayerSpec> extra_layers;
  std::shared_ptr<const ScenarioMap> map;  // null between the ends of a sweep
};

struct Comparison {
  /// The baseline; the baseline by ETIR, if any what-if is measured against that; and then the what-ifs.
  std::vector<ComparedCase> cases;
  std::vector<LayerSpec> extra_layers;  // those of any case
  Remarks remarks;

  [[nodiscard]] const ScenarioMap& baseline() const { return *cases.front().map; }
};

inline constexpr size_t max_what_ifs = 100;
inline constexpr size_t max_sweep_values = 10'000;

/// Runs the scenario, each of its [what_if.NAME] tables of changed keys, and its [sweep] of key with values, or with
/// from, to and step.
Comparison compare(const Planner& planner, const Settings& scenario);

/// What-if less baseline, for every layer of amounts, and the change of status. The case must have a map.
std::vector<Layer> difference_layers(const Comparison& comparison, const ComparedCase& what_if);

}  // namespace sunlift
