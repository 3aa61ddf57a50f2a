// Released names of an appraisal's headline.
#pragma once

#include "engine/economics/appraisal.hpp"
#include "released/investment.hpp"

namespace sunlift::economics {

/// The headline figures of the site's own pump and array.
struct Indicators {
  std::optional<double> surplus_kwh;
  std::optional<double> payback_years;  // of the farmer's share, from running costs saved
  std::optional<double> cost_per_m3;    // to the farmer
  std::optional<double> economic_cost_per_m3;
  std::optional<Technology> cheapest;
  std::optional<Technology> economic_cheapest;
  std::optional<double> co2_avoided_kg;  // a year, by pumping alone
};

[[deprecated("use assess_site()")]] Indicators indicators_of(const Site& site, const SizingTables& tables,
                                                             const Sizing& sizing, const Operation* operation,
                                                             const Prices& prices);

}  // namespace sunlift::economics
