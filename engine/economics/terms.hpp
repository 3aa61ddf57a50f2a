// The prices and factors that an appraisal rests on.
#pragma once

#include "engine/economics/grid_connected.hpp"
#include "engine/economics/technologies.hpp"

namespace sunlift::economics {

/// All that the figures of a list or a map depend on, besides the site.
struct Prices {
  Market market;
  CostTerms terms;
  BuyBackTerms buy_back;
  std::vector<std::string> shared_items;     // of a bill: those that any kind of pump would need as well
  Technology replaces = Technology::diesel;  // whose running costs and CO₂ are avoided
};

struct InvestmentTerms {
  int years = 1;
  double discount_rate = 0;
  double land_price_per_m2 = 0;
  double yearly_cost = 0;
  std::optional<double> cost;
  std::optional<double> return_before;
  std::optional<double> return_after;
  bool has_yearly_cost = false;  // and otherwise it is that of the upkeep and replacements of a solar pump
};

struct GivenSun {
  std::optional<double> array_kwh_m2;
  std::optional<Monthly> level_kwh_m2;
  Monthly air_c{};
  double fallback_array_kwh_m2 = 0;
};

/// What the grid-connected cases take in place of the site's own pump and need.
struct GivenPump {
  std::optional<double> hp;
  double efficiency = 1;
  std::optional<Monthly> m3_per_day;
  std::optional<double> wetted_share;
};

struct Terms {
  Prices prices;
  GivenSun sun;
  GivenPump grid_pump;
  EnergyFactors energy;
  InvestmentTerms investment;
  std::vector<double> compare_km;
  double sensitivity_step = 0;
  std::vector<System> quotes;
};

}  // namespace sunlift::economics
