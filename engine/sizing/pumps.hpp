// Choosing a pump for a duty: among rated models, or by curves and hydraulic power.
#pragma once

#include <limits>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "engine/sizing/hydraulics.hpp"

namespace sunlift {

inline constexpr std::string_view theoretical_model = "theoretical";

/// All zero where no pump is chosen.
struct Pump {
  std::string_view model;  // valid as long as the tables are; "theoretical" if sized by power alone
  PumpType type = PumpType::submersible;
  int stages = 0;
  double hp = 0;  // of all the stages together, as are the array and the heads
  double pv_wp = 0;

  // A rated model's own figures. For any other pump, the head that it is chosen or made for, and what it gives there
  // in the site's hours.
  double head_m = 0;
  double litres_per_day = 0;

  double shutoff_head_m = 0;    // 0 if not known
  double efficiency = 0;        // 0 if not known
  double drive_efficiency = 1;  // from the array to where `hp` is measured. A rated model's output allows for it

  double full_speed_l_s = 0;         // at `head_m`
  const PumpCurve* curve = nullptr;  // in the tables, for a catalogue's pump
  double best_efficiency = 1;        // from the array to the water. It is not passed at any head

  explicit operator bool() const { return stages > 0; }
};

/// Whether the source and the site's `pump_type` allow this type in every scenario.
bool is_eligible(PumpType type, const Site& site, const SizingTables& tables);

/// The smallest eligible pump that meets every one of `duties`, if there is one.
Pump select_pump(const Site& site, const SizingTables& tables, std::span<const Duty> duties);

/// Every eligible pump that reaches `head_m`, whatever water it gives there, from the smallest up.
std::vector<Pump> candidate_pumps(const Site& site, const SizingTables& tables, double head_m);
/// The same, but rated models outside these limits may be left out, which saves time.
struct PumpLimits {
  double least_hp = 0;
  double most_hp = std::numeric_limits<double>::infinity();
  double least_useful_wp = 0;  // of the array, times the best efficiency
};
std::vector<Pump> candidate_pumps(const Site& site, const SizingTables& tables, double head_m,
                                  const PumpLimits& limits);

/// The HP of one stage of any of the pumps.
std::set<double> sizes_on_offer(const SizingTables& tables);

/// A pump that is sized by power, made for another head.
Pump rated_at(Pump pump, double head_m, const Site& site);

/// The energy that a model's rated output takes, over what its array gives on the rated day. No real one passes 1.
double water_share_of_array(const RatedModel& model);

}  // namespace sunlift
