#include "engine/economics/fieldtest/evaluate.hpp"

#include <fmt/format.h>

#include "engine/core/error.hpp"

namespace sunlift::economics::fieldtest {
namespace {

void reduce_sheet(FieldTest& test, Evaluation& out) {
  try {
    out.short_term = reduce(test.readings, test.equipment, test.standards);
  } catch (const InputError& error) {
    throw InputError(test.sheet_place, error.what());
  }
  std::ranges::copy(out.short_term->notes, std::back_inserter(out.notes));
  test.curve.bins = out.short_term->curve;
  for (int sun = 2; sun <= 6 && out.kind == Technology::solar; ++sun) {
    out.standard_days.emplace_back(sun, test.curve.m3_per_solar_day(sun));
  }
}

std::optional<Monthly> potential_m3_per_day(const FieldTest& test, const Evaluation& out) {
  const bool is_steady = out.kind != Technology::solar && out.kind != Technology::wind;
  // A hand pump's rate is that of an ordinary hour, since nobody keeps up the most.
  std::optional<double> rate;
  if (out.short_term) rate = out.short_term->flow_m3_per_hour;
  const auto ordinary = std::ranges::find_if(out.trials, [](const HandOutput& output) { return output.test >= 4; });
  if (ordinary != out.trials.end()) rate = ordinary->m3_per_hour;
  if (is_steady ? !rate : test.curve.bins.empty()) return std::nullopt;

  std::optional<Monthly> output = test.drive;
  if (out.kind == Technology::wind && !test.wind_hours.empty()) {
    output.emplace().fill(test.curve.m3_per_windy_day(test.wind_hours));
  } else if (output) {
    for (double& value : *output) {
      value = is_steady                       ? value * rate.value_or(0)
              : out.kind == Technology::solar ? test.curve.m3_per_solar_day(value)
                                              : test.curve.m3_per_windy_day(value, test.wind_shape);
    }
  }
  return output;
}

void project_year(const FieldTest& test, Evaluation& out) {
  const std::optional<Monthly> potential = potential_m3_per_day(test, out);
  if (!potential) {
    out.notes.push_back(fmt::format("To project a year's output, give {} and {} under [projection].",
                                    out.kind == Technology::hand ? "trials of test 4 or 5" : "a sheet",
                                    drive_key(out.kind)));
    return;
  }
  out.projection = project(*potential, test.demand_m3_per_day);
  if (out.kind != Technology::wind || !test.drive || !out.short_term || !out.short_term->best_level) return;
  const double best_m_s = *out.short_term->best_level;
  const double mean_m_s = mean_value(*test.drive);
  if (std::abs(best_m_s - mean_m_s) <= 1) return;
  out.notes.push_back(
      fmt::format("It is most efficient at {:.1f} m/s, and the mean wind is {:.1f}. A {} cylinder may lift more.",
                  best_m_s, mean_m_s, best_m_s > mean_m_s ? "smaller" : "larger"));
}

CostSheet completed_sheet(const GivenCosts& given, double yearly_m3, bool is_logged, const FieldTest& test,
                          const Evaluation& out) {
  CostSheet sheet = given.sheet;
  sheet.yearly_m3 = yearly_m3;
  const Money logged = out.log ? out.log->yearly_money : Money{};
  if (!given.has_labour) sheet.yearly_labour = logged.salaries;
  if (!given.has_materials) sheet.yearly_materials = logged.maintenance + logged.other;
  if (given.has_energy) return sheet;
  const double logged_m3 = out.log ? out.log->yearly_m3.value_or(0) : 0;
  const bool has_logged_fuel = logged.fuel > 0 && logged_m3 > 0;
  if (out.short_term && out.short_term->fuel_l_per_m3 && given.fuel_price && !(is_logged && has_logged_fuel)) {
    sheet.yearly_energy = yearly_m3 * *out.short_term->fuel_l_per_m3 * *given.fuel_price;
  } else if (has_logged_fuel) {
    sheet.yearly_energy = logged.fuel * yearly_m3 / logged_m3;
  } else if (out.kind == Technology::diesel) {
    throw InputError(
        test.costs_place,
        "nothing gives the cost of fuel. Give yearly_energy, or fuel_price with a sheet, or log fuel_cost.");
  }
  if (!given.has_economic_energy) sheet.yearly_energy_economic = sheet.yearly_energy;
  return sheet;
}

std::vector<UnitCost> cost_water(const GivenCosts& given, const FieldTest& test, Evaluation& out) {
  std::vector<UnitCost> costs;
  const auto add = [&](const std::string& basis, double yearly_m3, double head_m) {
    if (yearly_m3 <= 0 || head_m <= 0) {
      return out.notes.push_back(
          fmt::format("There is no {0} unit cost, because there is no {0} water or no head.", basis));
    }
    CostSheet sheet = completed_sheet(given, yearly_m3, basis == "logged", test, out);
    sheet.head_m = head_m;
    costs.push_back({basis, yearly_m3, life_cycle_cost(sheet, test.terms, View::financial),
                     life_cycle_cost(sheet, test.terms, View::economic), costs_by_year(sheet, test.terms)});
  };
  if (out.projection) add("projected", out.projection->yearly_used_m3, out.short_term ? out.short_term->head_m : 0);
  if (out.log) add("logged", out.log->yearly_m3.value_or(0), out.log->head_m.value_or(0));
  return costs;
}

}  // namespace

Evaluation evaluate(FieldTest test) {
  Evaluation out{.kind = test.equipment.kind, .name = test.name, .notes = test.notes};
  if (!test.readings.empty()) reduce_sheet(test, out);
  if (!test.starting_forces_n.empty()) out.starting_torque_n_m = mean_value(test.starting_forces_n) * test.lever_arm_m;
  if (!test.trials.empty()) out.trials = reduce(test.trials, out.notes);
  project_year(test, out);
  if (!test.log.empty()) {
    std::optional<Potential> potential;
    if (out.short_term)
      potential = {out.short_term->head_m, test.curve, test.wind_shape, out.short_term->fuel_l_per_m3};
    std::ranges::copy(out.log.emplace(reduce(test.log, test.equipment, potential)).notes,
                      std::back_inserter(out.notes));
  }
  if (test.costs) {
    out.unit_costs = cost_water(*test.costs, test, out);
  } else {
    out.notes.emplace_back("For the unit cost of the water, give capital under [costs].");
  }
  return out;
}

}  // namespace sunlift::economics::fieldtest
