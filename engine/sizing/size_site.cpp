#include "engine/sizing/size_site.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "engine/core/error.hpp"
#include "engine/sizing/monthly.hpp"
#include "engine/sizing/plots.hpp"

namespace sunlift {
namespace {

struct Brief {
  const Demand& demand;
  const Site& site;
  const SizingTables& tables;
  int state;
};

Duty most_of(std::span<const Duty> duties) {
  Duty most = *std::ranges::max_element(duties, {}, &Duty::litres_per_day);
  most.head = std::ranges::max_element(duties, {}, [](const Duty& duty) { return duty.head.total_m; })->head;
  return most;
}

// The duties with the flow and friction of `share` of their water, in one pipe.
std::vector<Duty> at_share(std::span<const Duty> duties, double share, double pipe_mm, const Brief& brief) {
  std::vector<Duty> parts(duties.begin(), duties.end());
  for (Duty& part : parts) {
    part.flow_l_s *= share;
    part.head = with_flow(part.head, brief.site, brief.tables, part.flow_l_s, pipe_mm);
  }
  return parts;
}

double pipe_for(double share, std::span<const Duty> duties, const Brief& brief) {
  return head_at(brief.site, brief.tables, share * most_of(duties).flow_l_s).pipe_mm;
}

// By the manuals' rule, a model gives its rated output up to its rated head, and nothing above it.
Choice best_by_rating(double hp, std::span<const Duty> duties, const Brief& brief) {
  Choice best;
  double too_much = 1;
  for (int step = 0; step < 24 && best.share < 1; ++step) {
    const double share = step == 0 ? 1 : (best.share + too_much) / 2;
    const Duty most = most_of(at_share(duties, share, pipe_for(share, duties, brief), brief));
    Pump strongest;
    for (const Pump& pump : candidate_pumps(brief.site, brief.tables, most.head.total_m)) {
      if (pump.hp == hp && pump.litres_per_day > strongest.litres_per_day) strongest = pump;
    }
    if (strongest.litres_per_day >= share * most.litres_per_day) {
      best = {strongest, share};
    } else {
      too_much = share;
    }
  }
  return best;
}

Design design_of_size(double hp, std::span<const Duty> duties, const Brief& brief) {
  const auto& [demand, site, tables, state] = brief;
  const auto in_pipe = [hp, duties, &brief](double mm) {
    const std::vector<Duty> laid = at_share(duties, 1, mm, brief);
    return MonthlyTrial(laid, brief.demand, brief.site, brief.tables).best_of_size(hp);
  };
  // A pipe that is left to choose is for what the pump lifts, whether the farm needs more or less than that.
  Choice choice = !site.by_month
                      ? best_by_rating(hp, duties, brief)
                      : in_pipe(site.pipe.is_auto ? tables.head.pipe_sizes_mm.back() : site.pipe.diameter_mm);
  if (!choice.pump) return {.status = Status::redesign, .duty = most_of(duties), .served_share = 0};
  const double pipe_mm = pipe_for(choice.share > 0 ? choice.share : 1, duties, brief);
  if (site.by_month && site.pipe.is_auto) choice = in_pipe(pipe_mm);
  const double share = std::min(choice.share, 1.0);
  Design design{.duty = most_of(at_share(duties, share, pipe_mm, brief)), .pump = choice.pump, .served_share = share};
  design.cost = cost_of(design.pump, design.served_duty(), site, tables, state);
  return design;
}

Design priced(const Pump& pump, std::span<const Duty> duties, const Brief& brief) {
  const Duty most = most_of(duties);
  return {pump ? Status::ok : Status::redesign, most, pump, cost_of(pump, most, brief.site, brief.tables, brief.state)};
}

// A pipe that is left to choose is widened for as long as that makes the whole cheaper.
Design design_by_month(std::span<const Duty> duties, const Brief& brief, double most_hp) {
  const auto& [demand, site, tables, state] = brief;
  Choice near_miss;
  const Design design =
      priced(MonthlyTrial(duties, demand, site, tables).cheapest(state, &near_miss, most_hp), duties, brief);
  const Head& head = design.duty.head;
  const auto wider_mm = std::ranges::upper_bound(tables.head.pipe_sizes_mm, head.pipe_mm);
  constexpr double most_gain = 4;  // in water, for each part of the head that friction takes
  if (!site.pipe.is_auto || wider_mm == tables.head.pipe_sizes_mm.end() ||
      near_miss.share * (head.total_m + most_gain * head.friction_m()) <= head.total_m)
    return design;
  const std::vector<Duty> widened = at_share(duties, 1, *wider_mm, brief);
  constexpr double nearly = 0.95;  // another pump of that size may gain more from the pipe
  if (MonthlyTrial(widened, demand, site, tables).share_of(near_miss.pump) < nearly) return design;
  const Design wider = design_by_month(widened, brief, most_hp);
  return is_cheaper(wider, design) ? wider : design;
}

Design design_for_all(std::span<const Duty> duties, const Brief& brief) {
  const std::optional<double> hp = fixed_hp(brief.site, brief.tables);
  if (std::ranges::max(duties, {}, &Duty::litres_per_day).litres_per_day <= 0) return {.duty = most_of(duties)};
  if (hp) return design_of_size(*hp, duties, brief);
  const auto smallest = [&](double most_hp) {
    return brief.site.by_month ? design_by_month(duties, brief, most_hp)
                               : priced(select_pump(brief.site, brief.tables, duties), duties, brief);
  };
  if (brief.site.takes_largest) {
    const double largest_hp = largest_subsidised_hp(brief.site, brief.tables, brief.state);
    if (const Design design = smallest(largest_hp); design.pump && design.pump.hp <= largest_hp) return design;
    if (const Design largest = design_of_size(largest_hp, duties, brief); largest.pump) return largest;
  }
  return smallest(PumpLimits().most_hp);
}

bool is_on_offer(double hp, const SizingTables& tables) {
  if (std::ranges::count(tables.models, hp, &RatedModel::hp) > 0) return true;
  const CurveRules& rules = tables.curves;
  for (int stages = 1; stages <= rules.max_stages && (stages == 1 || hp > rules.sizes_hp.back()); ++stages) {
    if (std::ranges::count(rules.sizes_hp, hp / stages) > 0 ||
        std::ranges::count(rules.catalogue, hp / stages, &PumpCurve::hp) > 0)
      return true;
  }
  return false;
}

}  // namespace

double holding_m2(const Site& site) {
  if (site.holding_m2) return *site.holding_m2;
  constexpr int overlap_days = 45;  // crops that overlap by less are taken to follow each other on one field
  return site.plots.empty() ? site.area_m2() : land_in_use_m2(site.plots, overlap_days);
}

double largest_subsidised_hp(const Site& site, const SizingTables& tables, int state) {
  const double limit = subsidy_limit_hp(site, tables, state).value_or(std::numeric_limits<double>::infinity());
  double largest = 0;
  double smallest = std::numeric_limits<double>::infinity();
  const auto consider = [&](double hp) {
    if (hp <= limit) largest = std::max(largest, hp);
    smallest = std::min(smallest, hp);
  };
  for (const RatedModel& model : tables.models) consider(model.hp);
  for (const PumpCurve& curve : tables.curves.catalogue) consider(curve.hp);
  for (const double hp : tables.curves.sizes_hp) consider(hp);
  if (!tables.curves.sizes_hp.empty()) consider(tables.curves.sizes_hp.back() * tables.curves.max_stages);
  return largest > 0 ? largest : smallest;
}

std::optional<double> fixed_hp(const Site& site, const SizingTables& tables) {
  std::optional<double> hp = site.hp;
  if (!hp && site.hp_by_holding) {
    constexpr double rounding_slack = 1 - 1e-5;
    hp = std::ranges::lower_bound(tables.holding_sizes, holding_m2(site) * rounding_slack, {}, &HoldingSize::up_to_m2)
             ->hp;
  }
  if (!hp || is_on_offer(*hp, tables)) return hp;
  throw InputError(fmt::format("there is no pump of {:g} HP. Give hp as one of {:g}, or add such a pump to the table.",
                               *hp, fmt::join(sizes_on_offer(tables), ", ")));
}

Design design_for(const Duty& duty, const Site& site, const SizingTables& tables, int state, const Demand& demand) {
  return design_for_all({&duty, 1}, {demand, site, tables, state});
}

Sizing size_site(const Site& site, const SizingTables& tables, const DemandTable* table) {
  const SiteTable own(site, table);
  Sizing sizing{.demand = demand_of(site, own.get()), .state = state_of(site, tables)};
  Demand& demand = sizing.demand;
  if (site.by_month || tables.pumping.in_daily_run) {
    if (const std::optional<int> cell = cell_of(site, table))
      demand.sun = own.get()->mean_sun(*cell, tables.pumping.array);
  }
  // A pipe that is left to choose must carry the most water of any scenario.
  const double most_litres = std::max(demand.litres_per_day * (1 + site.outlook.more_water_percent.value_or(0) / 100),
                                      site.outlook.target_litres_per_day.value_or(0));
  const bool is_for_more = site.pipe.is_auto && most_litres > demand.litres_per_day;
  const double pipe_mm = is_for_more ? duty_for(site, tables, most_litres).head.pipe_mm : 0;
  const auto duty_of = [&](double litres_per_day, double in_pipe_mm) {
    Duty duty = duty_for(site, tables, litres_per_day);
    if (duty.head.pipe_mm < in_pipe_mm) duty.head = with_flow(duty.head, site, tables, duty.flow_l_s, in_pipe_mm);
    return duty;
  };
  Duty base = duty_of(demand.litres_per_day, pipe_mm);
  sizing.baseline = design_for(base, site, tables, sizing.state, demand);
  if (const double laid_mm = sizing.baseline.duty.head.pipe_mm; laid_mm > base.head.pipe_mm)
    base = duty_of(demand.litres_per_day, laid_mm);

  std::array<Duty, 4> duties{base};
  size_t count = 1;
  const auto add_scenario = [&](size_t index, const Duty& duty) {
    sizing.scenarios[index] = design_for(duty, site, tables, sizing.state, demand);
    if (duty.litres_per_day > 0) duties[count++] = duty;
  };
  if (const auto& percent = site.outlook.more_water_percent) {
    add_scenario(0, duty_of(base.litres_per_day * (1 + *percent / 100), base.head.pipe_mm));
  }
  if (const auto& percent = site.outlook.deeper_water_percent) {
    add_scenario(1, {base.litres_per_day, base.flow_l_s, deepened(base.head, site, tables, *percent)});
  }
  if (const auto& litres = site.outlook.target_litres_per_day) {
    Duty target = duty_of(*litres, base.head.pipe_mm);
    if (site.printed_rules) target.head = base.head;  // the manual keeps the baseline's friction
    add_scenario(2, target);
  }
  sizing.recommended = count == 1
                           ? sizing.baseline
                           : design_for_all(std::span(duties).first(count), {demand, site, tables, sizing.state});
  return sizing;
}

}  // namespace sunlift
