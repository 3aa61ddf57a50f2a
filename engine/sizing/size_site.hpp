// Sizing a site by the manuals' rule, which is the first step of assess_site().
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
};

/// Formats no text and allocates nothing for the mean year. `table` may be null unless needs_weather(site).
Sizing size_site(const Site& site, const SizingTables& tables, const DemandTable* table = nullptr);

/// The pump and cost for one duty. `state` is what state_of() gives.
Design design_for(const Duty& duty, const Site& site, const SizingTables& tables, int state);

}  // namespace sunlift
