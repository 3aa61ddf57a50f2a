// A site sized both ways, by the manuals' rule and for reliability: all that `sunlift size` shows.
#pragma once

#include "engine/supply/reliability.hpp"
#include "io/report/site/answer.hpp"

namespace sunlift {

struct SizedSite {
  SiteInput input;
  Sizing sizing;  // by the rule that the site names
  const DemandTable* table = nullptr;
  bool by_reliability = false;
  SupplyRules rules;
  std::optional<Reliability> reliability;  // none without a store and a place in it
  std::string not_simulated;               // why there is none, if there is a store
  bool sun_is_measured = false;

  [[nodiscard]] Answer answer() const { return {input, sizing, table}; }
};

/// `table` may be null for a site without plots. A caller with many sites saves time by keeping `sun`, over `table`.
SizedSite size_from_settings(const Settings& site, const DemandTable* table, const SunTable* sun = nullptr);

/// Those of the Answer, with the reliability.
nlohmann::ordered_json to_json(const SizedSite& site);
std::string to_text(const SizedSite& site);
std::vector<std::string> warnings_of(const SizedSite& site);

/// The reliability alone: null, or empty, if there is none.
nlohmann::ordered_json reliability_json(const SizedSite& site);
std::string reliability_text(const nlohmann::ordered_json& reliability);

}  // namespace sunlift
