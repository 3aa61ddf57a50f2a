// A country's built-in tables and rules with a user's changes: all that sites are read against and sized with.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/sizing/tables.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct SubsidyRule : Named {
  Subsidy irrigation;
  Subsidy drinking;
};

struct PipeMaterial : Named {
  double roughness_mm = 0;
};

struct Country {
  SizingTables tables;
  Agronomy agronomy;
  std::vector<SubsidyRule> subsidies;
  std::vector<PipeMaterial> materials;
  Settings rules;          // configs/COUNTRY/rules.toml, after the user's [rules]
  Site defaults;           // what a site has where it says nothing
  std::string price_date;  // in words for the user, as "2021-22"
};

/// The keys of a site that read_country() reads: country, tables, prices, pumps, bill, crops, methods and the like.
std::span<const std::string_view> country_keys();

/// Ignores all other keys. `study` is the store's, or null; it gives the default country, and the crops, soils and
/// methods to start from. Takes under a millisecond, and much less if the site changes no table.
std::shared_ptr<const Country> read_country(const Settings& site, const Study* study);

}  // namespace sunlift
