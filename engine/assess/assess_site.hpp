// The one function that assesses a site. Every front end calls it, so that none can disagree with another.
#pragma once

#include <memory>

#include "engine/assess/studies.hpp"

namespace sunlift {

/// All that the sites of one country and one config are assessed by.
struct CountryRules {
  SizingTables tables;
  SupplyRules supply;
  std::shared_ptr<const economics::Terms> terms;  // without them an appraisal is empty, and studies are refused
};

struct Inquiry {
  /// Each includes those before it. Sizing takes under a microsecond, and the daily run some hundred times as long.
  enum class Scope { sizing, reliability, appraisal, studies, curves };
  Scope scope = Scope::sizing;
  bool by_reliability = false;  // the baseline is the smallest reliable pump, whatever the scope
};

struct Assessment {
  Sizing sizing;
  std::shared_ptr<const Reliability> reliability;  // none without a store and a place in it
  std::string not_simulated;                       // why there is none, if the site has a store and a place
  std::shared_ptr<const economics::Appraisal> appraisal;
  std::shared_ptr<const economics::Studies> studies;

  /// How the baseline's pump fares day by day. Null if that was not simulated.
  [[nodiscard]] const Operation* operation() const {
    if (!reliability) return nullptr;
    const Tried& tried = sizing.by_reliability ? reliability->reliable : reliability->manual;
    return tried.operation ? &*tried.operation : nullptr;
  }
  [[nodiscard]] bool is_reliable() const {
    return operation() != nullptr && operation()->good_years >= reliability->needed_years;
  }
  /// What the daily run gives cause to act on or distrust.
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// `table` may be null for a site without plots. A caller with many sites saves time by keeping `sun`, over `table`.
/// The result refers to `rules`, which must outlive it.
Assessment assess_site(const Site& site, const CountryRules& rules, Inquiry inquiry, const DemandTable* table = nullptr,
                       const SunTable* sun = nullptr);

}  // namespace sunlift
