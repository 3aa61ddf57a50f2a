// One map against another of the same territory.
#pragma once

#include "engine/programme/layers.hpp"

namespace sunlift {

struct ComparedTotals {
  Totals totals;

  /// The change over pumps that are sized, or need no water, on both sides. A total falls when pumps turn to
  /// `redesign`; this does not.
  struct Sums {
    double cost = 0;
    double subsidy = 0;
    double water_m3 = 0;
    double centre = 0;
    double state = 0;
    double farmer = 0;
  };
  Sums like_for_like;
};

struct ComparedMap {
  ComparedTotals nation;
  std::vector<ComparedTotals> regions;
  std::vector<LayerSpec> extra_layers;
};

ComparedMap compare_totals(const FarmMap& map, const FarmMap& baseline);

/// `map` less `baseline`, for every layer of amounts, and the change of status.
std::vector<Layer> difference_layers(const FarmMap& map, const FarmMap& baseline);

}  // namespace sunlift
