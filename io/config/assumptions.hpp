// Reading the keys of a site that govern its reliability and its appraisal, over the defaults in configs/economics.
#pragma once

#include "engine/economics/appraisal.hpp"
#include "io/text/settings.hpp"

namespace sunlift::economics {

/// sizing, appraise, solar, reliability and economics.
std::span<const std::string_view> own_keys();

/// Whether the site says sizing = "reliable".
bool sizes_by_reliability(const Settings& site);

SupplyRules read_supply_rules(const Settings& site);

/// Demand as a depth of water over a crop's base period.
struct BasePeriod {
  double depth_cm = 0;
  int days = 0;
  double area_m2 = 0;
  MonthDay planting;
};

struct InvestmentTerms {
  int years = 1;
  double discount_rate = 0;
  double land_price_per_m2 = 0;
  double yearly_cost = 0;
  std::optional<double> cost;
  std::optional<double> return_before;
  std::optional<double> return_after;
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

struct Assumptions {
  Prices prices;
  GivenSun sun;
  GivenPump grid_pump;
  std::optional<BasePeriod> base_period;
  EnergyFactors energy;
  InvestmentTerms investment;
  std::vector<double> compare_km;
  double sensitivity_step = 0;
  std::vector<System> quotes;
  Settings resolved;  // the [economics] table with every default
};

Assumptions read_assumptions(const Settings& site, const std::string& country);

/// The text of the built-in files for a country, with their sources and the word "assumed" where it applies.
std::string builtin_assumptions(const std::string& country);

// Parts that a field test shares.

/// `over` is a [life_cycle] table, or absent.
CostTerms read_cost_terms(const Settings& over);

/// `others` are further keys that the caller reads.
CostSheet read_cost_sheet(const Settings& table, std::initializer_list<std::string_view> others = {});

}  // namespace sunlift::economics
