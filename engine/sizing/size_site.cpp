#include "engine/sizing/size_site.hpp"

#include <algorithm>

namespace sunlift {
namespace {

Design design_for_all(std::span<const Duty> duties, const Site& site, const SizingTables& tables, int state) {
  Design design{.duty = *std::ranges::max_element(duties, {}, &Duty::litres_per_day)};
  design.duty.head = std::ranges::max_element(duties, {}, [](const Duty& duty) { return duty.head.total_m; })->head;
  if (design.duty.litres_per_day <= 0) return design;
  design.pump = select_pump(site, tables, duties);
  design.status = design.pump ? Status::ok : Status::redesign;
  design.cost = cost_of(design.pump, design.duty.litres_per_day, site, tables, state);
  return design;
}

}  // namespace

Design design_for(const Duty& duty, const Site& site, const SizingTables& tables, int state) {
  return design_for_all({&duty, 1}, site, tables, state);
}

Sizing size_site(const Site& site, const SizingTables& tables, const DemandTable* table) {
  Sizing sizing{.demand = demand_of(site, table), .state = state_of(site, tables)};
  const Duty base = duty_for(site, tables, sizing.demand.litres_per_day);
  sizing.baseline = design_for(base, site, tables, sizing.state);

  std::array<Duty, 4> duties{base};
  size_t count = 1;
  const auto add_scenario = [&](size_t index, const Duty& duty) {
    sizing.scenarios[index] = design_for(duty, site, tables, sizing.state);
    if (duty.litres_per_day > 0) duties[count++] = duty;
  };
  if (const auto& percent = site.outlook.more_water_percent) {
    add_scenario(0, duty_for(site, tables, base.litres_per_day * (1 + *percent / 100)));
  }
  if (const auto& percent = site.outlook.deeper_water_percent) {
    add_scenario(1, {base.litres_per_day, base.flow_l_s, deepened(base.head, site, tables, *percent)});
  }
  if (const auto& litres = site.outlook.target_litres_per_day) {
    Duty target = duty_for(site, tables, *litres);
    if (site.printed_rules) target.head = base.head;  // the manual keeps the baseline's friction
    add_scenario(2, target);
  }
  sizing.recommended =
      count == 1 ? sizing.baseline : design_for_all(std::span(duties).first(count), site, tables, sizing.state);
  return sizing;
}

}  // namespace sunlift
