// A sized site's pump against the other ways to lift its water.
#pragma once

#include "engine/economics/terms.hpp"
#include "engine/supply/reliability.hpp"

namespace sunlift::economics {

/// The site's duty, and its baseline as the solar entrant. None if it needs no water or has no head.
std::optional<Contest> contest_of(const Site& site, const SizingTables& tables, const Sizing& sizing,
                                  const Prices& prices);

/// Costs and CO₂ are for the water that is pumped, or for the whole need if the pump was not simulated.
struct Appraisal {
  std::optional<Contest> contest;
  Comparison comparison;  // empty without a contest
  std::optional<double> surplus_kwh;
  // Only with a solar pump that lifts water.
  std::optional<double> pumped_m3;
  std::optional<double> cost_per_m3;  // to the farmer
  std::optional<double> economic_cost_per_m3;
  std::optional<double> co2_avoided_kg;  // a year, against Prices::replaces
  std::optional<double> yearly_saving;   // in running costs, against the same
  std::optional<double> payback_years;   // of the farmer's share, from that saving
};

/// `operation` is that of the baseline's pump, or null if it was not simulated.
Appraisal appraise_pump(const Site& site, const SizingTables& tables, const Sizing& sizing, const Operation* operation,
                        const Terms& terms, bool is_reliable = false);

}  // namespace sunlift::economics
