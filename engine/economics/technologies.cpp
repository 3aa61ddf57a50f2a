#include "engine/economics/technologies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sunlift::economics {
namespace {

/// The mean of the cube of a Rayleigh wind, over the cube of its mean.
constexpr double rayleigh_energy_factor = 6 / std::numbers::pi;

/// The data of a wind pump, with the power and price that the site's wind gives it.
TechnologyData in_wind(TechnologyData data, const WindData& wind) {
  const double kw_per_m2 =
      data.efficiency * rayleigh_energy_factor * wind.air_kg_m3 / 2 * std::pow(wind.mean_m_s, 3) / 1000;
  data.max_unit_kw = kw_per_m2 * std::numbers::pi / 4 * wind.max_rotor_m * wind.max_rotor_m;
  data.cost_per_kw = wind.cost_per_m2 / kw_per_m2;
  return data;
}

void add_upkeep(CostSheet& sheet, const TechnologyData& data) {
  sheet.imported_share = data.imported_share;
  sheet.yearly_materials += data.maintenance_share * sheet.capital;
  sheet.yearly_labour += data.yearly_training;
  sheet.overhauls = {{data.overhaul_share * sheet.capital, data.overhaul_years}};
}

void design_solar(System& system, const std::optional<SolarOffer>& solar, const Market& market) {
  const TechnologyData& data = market.of(Technology::solar);
  if (!solar) {
    system.obstacle = "no solar pump on offer meets the duty";
    return;
  }
  system.sheet.yearly_m3 = solar->yearly_m3.value_or(system.sheet.yearly_m3);
  if (system.sheet.yearly_m3 <= 0) system.obstacle = "it lifts no water";
  // The offer includes its installation, whose labour is set apart for its shadow price.
  system.sheet.installation_labour = std::min(solar->cost, data.installation_hours * market.wage_per_hour);
  system.sheet.capital = solar->cost - system.sheet.installation_labour;
  system.sheet.subsidy = solar->subsidy;
  add_upkeep(system.sheet, data);
}

void design_units(System& system, const Workload& duty, const TechnologyData& data, double wage_per_hour) {
  const double needed_kw = hydraulic_kwh(duty.peak_m3_per_day, duty.head_m) / data.hours_per_day;
  const double units = std::max(1.0, std::ceil(needed_kw / data.max_unit_kw));
  const double unit_kw = std::max(data.min_unit_kw, needed_kw / units);
  const double yearly_kwh = hydraulic_kwh(duty.yearly_m3, duty.head_m);
  const double running_hours = yearly_kwh / unit_kw;

  system.units = static_cast<int>(std::min(units, 1e9));
  system.max_head_m = data.max_head_m;
  system.max_kwh_per_day = data.max_unit_kw * data.hours_per_day;
  if (duty.head_m > data.max_head_m) {
    system.obstacle = fmt::format("it lifts at most {:g} m", data.max_head_m);
  } else if (units > data.max_units) {
    system.obstacle = fmt::format("it would take {:.0f} units, and the limit is {:g}", units, data.max_units);
  }

  CostSheet& sheet = system.sheet;
  sheet.capital = units * (data.cost_per_unit + data.cost_per_kw * unit_kw);
  sheet.installation_materials = data.installation_share * sheet.capital;
  sheet.installation_labour = units * data.installation_hours * wage_per_hour;
  sheet.yearly_labour = running_hours * data.attendance * wage_per_hour;
  sheet.yearly_materials = running_hours * data.cost_per_hour;
  add_upkeep(sheet, data);

  if (data.energy_kwh > 0) system.yearly_energy = yearly_kwh / data.efficiency / data.energy_kwh;
  system.yearly_co2_kg = system.yearly_energy * data.co2_kg;
  sheet.yearly_energy = system.yearly_energy * data.energy_price;
  sheet.yearly_energy_economic = system.yearly_energy * data.energy_economic_price;
  sheet.energy_imported_share = data.energy_imported_share;
}

void add_line(System& system, const Workload& duty, const Market& market) {
  const TechnologyData& data = market.of(Technology::grid);
  const double load_kw = data.input_kw(duty);
  if (const Conductor* conductor = market.line.choose(load_kw, market.line_km)) {
    system.line_cost = conductor->cost_per_km * market.line_km;
    system.sheet.capital += system.line_cost;
  } else if (system.feasible() && market.line_km > 0) {
    system.obstacle = fmt::format("no conductor carries {:.1f} kW for {:g} km", load_kw, market.line_km);
  }
}

/// What a step of the sensitivity analysis may change.
struct Case {
  std::vector<System> systems;
  CostTerms terms;
};

Case design_all(const Contest& contest, const Market& market, const CostTerms& terms) {
  Case all{.terms = terms};
  Workload duty = contest.duty;
  if (contest.solar && contest.solar->is_reliable && contest.solar->yearly_m3 > 0)
    duty.yearly_m3 = contest.solar->yearly_m3.value_or(0);
  for (size_t kind = 0; kind < technology_names.size(); ++kind) {
    all.systems.push_back(design_system(static_cast<Technology>(kind), duty, contest.solar, market));
  }
  all.systems.insert(all.systems.end(), contest.quoted.begin(), contest.quoted.end());
  return all;
}

Comparison cost_all(Case all) {
  Comparison comparison;
  comparison.entrants.reserve(all.systems.size());
  for (System& system : all.systems) {
    const LifeCycleCost financial = life_cycle_cost(system.sheet, all.terms, View::financial);
    const LifeCycleCost economic = life_cycle_cost(system.sheet, all.terms, View::economic);
    comparison.entrants.push_back({std::move(system), financial, economic});
  }
  return comparison;
}

void scale_sheets(Case& all, double factor, std::initializer_list<double CostSheet::*> amounts) {
  for (System& system : all.systems) {
    for (const auto amount : amounts) system.sheet.*amount *= factor;
  }
}

struct Variation {
  std::string_view assumption;
  void (*apply)(Case&, double factor);
};

constexpr std::array<Variation, 9> variations{{
    {"discount_rate",
     [](Case& all, double factor) {
       all.terms.financial_discount_rate *= factor;
       all.terms.economic_discount_rate *= factor;
     }},
    {"years",
     [](Case& all, double factor) {
       all.terms.years = std::max(1, static_cast<int>(std::lround(all.terms.years * factor)));
     }},
    {"capital_cost",
     [](Case& all, double factor) {
       scale_sheets(all, factor, {&CostSheet::capital, &CostSheet::subsidy});
     }},
    {"energy_price",
     [](Case& all, double factor) {
       scale_sheets(all, factor, {&CostSheet::yearly_energy, &CostSheet::yearly_energy_economic});
     }},
    {"maintenance",
     [](Case& all, double factor) {
       scale_sheets(all, factor, {&CostSheet::yearly_materials});
       for (System& system : all.systems) {
         for (Overhaul& overhaul : system.sheet.overhauls) overhaul.cost *= factor;
       }
     }},
    {"wage",
     [](Case& all, double factor) {
       scale_sheets(all, factor, {&CostSheet::installation_labour, &CostSheet::yearly_labour});
     }},
    {"interest_rate", [](Case& all, double factor) { all.terms.loan.interest_rate *= factor; }},
    {"labour_shadow_price", [](Case& all, double factor) { all.terms.labour_shadow_price *= factor; }},
    {"import_shadow_price", [](Case& all, double factor) { all.terms.import_shadow_price *= factor; }},
}};

}  // namespace

System design_system(Technology kind, const Workload& duty, const std::optional<SolarOffer>& solar,
                     const Market& market) {
  const TechnologyData& data = market.of(kind);
  System system{.name = std::string(name_of(kind)),
                .sheet = {.yearly_m3 = duty.yearly_m3, .head_m = duty.head_m},
                .scores = data.scores};
  if (kind == Technology::solar) {
    design_solar(system, solar, market);
  } else {
    design_units(system, duty, kind == Technology::wind ? in_wind(data, market.wind) : data, market.wage_per_hour);
  }
  if (kind == Technology::grid) add_line(system, duty, market);
  return system;
}

std::optional<int> Comparison::cheapest(View view, int first) const {
  std::optional<int> best;
  for (int i = first; i < std::ssize(entrants); ++i) {
    if (!entrants[i].system.feasible()) continue;
    if (!best || entrants[i].cost(view).per_m4 < entrants[*best].cost(view).per_m4) best = i;
  }
  return best;
}

Comparison compare_technologies(const Contest& contest, const Market& market, const CostTerms& terms) {
  return cost_all(design_all(contest, market, terms));
}

std::optional<SolarAgainstGrid> solar_against_grid(const Contest& contest, const Market& market,
                                                   const CostTerms& terms) {
  if (!contest.solar) return std::nullopt;
  const auto cost_without_line = [&](Technology kind) {
    System system = design_system(kind, contest.duty, SolarOffer{contest.solar->cost}, market);
    system.sheet.capital -= system.line_cost;
    return life_cycle_cost(system.sheet, terms, View::financial).total;
  };
  return SolarAgainstGrid{market.of(Technology::grid).input_kw(contest.duty), cost_without_line(Technology::solar),
                          cost_without_line(Technology::grid)};
}

std::vector<Sensitivity> vary_assumptions(const Contest& contest, const Market& market, const CostTerms& terms,
                                          double step) {
  const Case base = design_all(contest, market, terms);
  const std::array factors{1 - step, 1 + step};
  std::vector<Sensitivity> results;
  for (const Variation& variation : variations) {
    for (const double factor : factors) {
      Case varied = base;
      variation.apply(varied, factor);
      results.push_back({variation.assumption, factor, cost_all(std::move(varied))});
    }
  }
  // These two change the designs themselves.
  for (const double factor : factors) {
    Market varied = market;
    varied.line_km *= factor;
    results.push_back({"line_km", factor, compare_technologies(contest, varied, terms)});
  }
  for (const double factor : factors) {
    Market varied = market;
    varied.wind.mean_m_s *= factor;
    results.push_back({"wind_speed", factor, compare_technologies(contest, varied, terms)});
  }
  return results;
}

}  // namespace sunlift::economics
