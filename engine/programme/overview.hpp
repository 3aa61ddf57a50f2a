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

/// `visit` takes a piece, one of its sized farms, and the pumps on that.
void for_each_sized(const Pumps& pumps, auto visit) {
  const FarmMap& map = pumps.map;
  for (size_t piece = 0; piece < pumps.by_piece.size(); ++piece) {
    if (pumps.by_piece[piece] <= 0) continue;
    const double count = pumps.by_piece[piece] / (pumps.are_all_sized ? map.one_pump(piece).sized : 1);
    for (const FarmShare& each : map.piece_mixes[piece]) {
      if (is_sized(map.sizing(each.farm))) visit(piece, each.farm, count * each.share);
    }
  }
}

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
/// map is judged by a sample of its pumps, evenly spaced.
struct TrialResult {
  double cost = 0;
  double subsidy = 0;
};
std::vector<TrialResult> run_trials(const Pumps& pumps, std::span<const Trial> trials);

}  // namespace sunlift
