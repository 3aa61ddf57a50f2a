// Reading the keys of a site that govern its reliability and its appraisal, over the defaults in configs/economics.
#pragma once

#include "engine/economics/terms.hpp"
#include "io/config/keyed.hpp"

namespace sunlift::economics {

SupplyRules read_supply_rules(const Settings& site);

struct Assumptions : Terms {
  std::optional<BasePeriod> base_period;
  Settings resolved;  // the [economics] table with every default
};

Assumptions read_assumptions(const Settings& site, const std::string& country);
/// For a site that sets none.
std::shared_ptr<const Assumptions> default_assumptions(const std::string& country);
/// The text of the built-in files for a country, with their sources and the word "assumed" where it applies.
std::string builtin_assumptions(const std::string& country);

// Parts that a field test shares.
/// `over` is a [life_cycle] table, or absent.
CostTerms read_cost_terms(const Settings& over);
CostSheet read_costs(const Keyed& table);

}  // namespace sunlift::economics
