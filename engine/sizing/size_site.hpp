// Sizing a site, by the manuals' rule or month by month, which is the first step of assess_site().
#pragma once

#include <array>
#include <optional>

#include "engine/sizing/cost.hpp"
#include "engine/sizing/demand.hpp"

namespace sunlift {

enum class Status { ok, redesign };

/// A duty, the pump for it and its cost. There is no pump and no cost on `redesign`, nor if no water is needed.
struct Design {
  Status status = Status::ok;
  Duty duty;
  Pump pump;
  Cost cost;
  double served_share =
      1;  // of the duty's water. Below 1 only at a fixed or the largest size, and the flow and head are then its

  /// The water that the pump is to lift.
  [[nodiscard]] Duty served_duty() const { return {duty.litres_per_day * served_share, duty.flow_l_s, duty.head}; }
};

struct Sizing {
  Demand demand;
  int state = 0;  // an index into SizingTables::states
  Design baseline;
  bool by_reliability = false;  // the baseline is the smallest reliable pump, in place of the manuals'

  /// More water, deeper water and a target volume: each if the site's Outlook has it.
  std::array<std::optional<Design>, 3> scenarios;

  /// The smallest pump that meets the baseline and every scenario. Its duty has their most water and most head.
  Design recommended;

  /// In the mean year.
  [[nodiscard]] double served_litres() const { return demand.yearly_litres() * baseline.served_share; }
};

/// Formats no text. `table` may be null unless needs_weather(site).
Sizing size_site(const Site& site, const SizingTables& tables, const DemandTable* table = nullptr);

/// The pump and cost for one duty. `state` is what state_of() gives. Without a `demand`, sizing by month takes the
/// same need in every month, under the rated sun.
Design design_for(const Duty& duty, const Site& site, const SizingTables& tables, int state, const Demand& demand = {});

/// The size that the site fixes, if it does. Throws InputError if the tables have no pump of that size.
std::optional<double> fixed_hp(const Site& site, const SizingTables& tables);

/// The largest size on offer that the subsidy covers in full.
double largest_subsidised_hp(const Site& site, const SizingTables& tables, int state);

/// Any pump is cheaper than none.
inline bool is_cheaper(const Design& one, const Design& other) {
  return one.pump && (!other.pump || one.cost.total < other.cost.total);
}

/// None on `redesign`, unless the size is fixed: that pump serves nothing.
inline std::optional<double> served_share_of(const Design& design, const Site& site) {
  return design.status == Status::ok || site.has_fixed_size() ? std::optional(design.served_share) : std::nullopt;
}

/// The land that a rule of sizes by holding goes by.
double holding_m2(const Site& site);

}  // namespace sunlift
