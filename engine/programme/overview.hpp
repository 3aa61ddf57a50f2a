// What a programme comes to at a glance: its sizes of pump, its leading districts, and what its cost hangs on.
#pragma once

#include <map>

#include "engine/programme/farms.hpp"

namespace sunlift {

/// A map's own pumps, or those of them that a budget funds.
struct Pumps {
  const FarmMap& map;
  std::span<const double> by_piece;
  bool are_all_sized = false;  // as funded pumps are
};

/// The number of pumps of each size, in HP.
std::map<double, double> pumps_by_size(const Pumps& pumps);

/// For each of the map's districts. Empty if it has no farmland.
std::vector<Totals> district_totals(const Pumps& pumps);

/// Something that is assumed of every farm, made larger or smaller by a factor.
struct Trial {
  enum class Subject { prices, holdings, depth, efficiency, pumping_days };
  Subject subject = Subject::prices;
  double factor = 1;
};

/// The share by which each trial changes the cost and the subsidy, over the pumps that are sized on both sides. A large
/// map is judged by a few thousand of its pumps, evenly spaced.
struct TrialResult {
  double cost = 0;
  double subsidy = 0;
};
std::vector<TrialResult> run_trials(const Pumps& pumps, std::span<const Trial> trials);

}  // namespace sunlift
