// Joining a sized and simulated site to the three economic studies.
#pragma once

#include "engine/economics/grid_connected.hpp"
#include "engine/economics/technologies.hpp"
#include "engine/supply/reliability.hpp"

namespace sunlift::economics {

/// All that the figures of a list or a map depend on, besides the site.
struct Prices {
  Market market;
  CostTerms terms;
  BuyBackTerms buy_back;
  std::vector<std::string> shared_items;     // of a bill: those that any kind of pump would need as well
  Technology replaces = Technology::diesel;  // whose CO₂ is avoided
};

/// The site's duty, and its baseline as the solar entrant. None if it needs no water or has no head.
std::optional<Contest> contest_of(const Site& site, const SizingTables& tables, const Sizing& sizing,
                                  const Prices& prices);

/// The headline figures of the site's own pump and array.
struct Indicators {
  std::optional<double> surplus_kwh;
  std::optional<double> payback_years;  // of the farmer's share, from selling the surplus
  std::optional<double> cost_per_m3;    // to the farmer
  std::optional<double> economic_cost_per_m3;
  std::optional<Technology> cheapest;
  std::optional<Technology> economic_cheapest;
  std::optional<double> co2_avoided_kg;  // a year, by pumping alone
};

/// `operation` is that of the baseline's pump, or null if it was not simulated.
Indicators indicators_of(const Site& site, const SizingTables& tables, const Sizing& sizing, const Operation* operation,
                         const Prices& prices);

}  // namespace sunlift::economics
