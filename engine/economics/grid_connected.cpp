#include "engine/economics/grid_connected.hpp"

#include <limits>

namespace sunlift::economics {
namespace {

EnergyYear year_of(const Operation& operation) {
  return {sum_of(operation.made_kwh), sum_of(operation.used_kwh), operation.surplus_kwh(),
          sum_of(operation.imported_kwh), sum_of(operation.pumped_litres) / 1000};
}

EnergyYear year_of(const MeanDays& days) {
  return {yearly_total(days.made_kwh), yearly_total(days.used_kwh), yearly_total(days.surplus_kwh),
          yearly_total(days.imported_kwh), yearly_total(days.pumped_litres) / 1000};
}

}  // namespace

BuyBack appraise_buy_back(const EnergyYear& energy, const Rig& rig, const BuyBackTerms& terms) {
  BuyBack result{.energy = energy, .sold_kwh = terms.sold_kwh(energy.surplus_kwh)};
  result.income = result.sold_kwh * terms.sell_price - energy.imported_kwh * terms.buy_price;
  result.co2_avoided_kg = (energy.used_kwh + result.sold_kwh) * terms.co2_kg_per_kwh;

  result.capital = rig.array_kwp * terms.cost_per_kwp;
  result.subsidy = result.capital * terms.subsidy_share;
  result.loan = std::min(result.capital * terms.loan_share, result.capital - result.subsidy);
  result.down_payment = result.capital - result.subsidy - result.loan;
  result.monthly_instalment = terms.loan.instalment(result.loan);
  result.loan_repaid = terms.loan.repaid(result.loan);

  const double yearly_factor = present_worth_factor(terms.discount_rate, terms.years, terms.inflation);
  const auto replacing = [&](double cost, double life_years) {
    const int count = replacements_within(terms.years, life_years);
    return cost * replacement_factor(terms.discount_rate, terms.years, count, terms.inflation);
  };
  result.upkeep = rig.array_kwp * terms.upkeep_per_kwp * yearly_factor;
  result.replacements = replacing(rig.array_kwp * terms.inverter_cost_per_kva, terms.inverter_years) +
                        replacing(rig.pump_kw * 1000 / watts_per_hp * terms.motor_cost_per_hp, terms.motor_years);
  result.life_cycle_cost = result.down_payment + result.loan_repaid + result.upkeep + result.replacements;
  result.life_cycle_savings = result.income * yearly_factor;
  if (const double life_kwh = terms.sold_kwh(energy.made_kwh) * terms.years; life_kwh > 0) {
    result.levelised_cost = result.life_cycle_cost / life_kwh;
    result.net_levelised_cost = (result.life_cycle_cost - result.life_cycle_savings) / life_kwh;
  }
  result.payback_years = simple_payback_years(result.capital - result.subsidy, result.income);
  return result;
}

std::vector<GridCase> appraise_grid_cases(const Rig& pump, const Monthly& litres_per_day, const SunClimate& climate,
                                          const SolarArray& array, const SiteSupply* supply,
                                          const BuyBackTerms& terms) {
  Monthly unlimited;
  unlimited.fill(std::numeric_limits<double>::infinity());
  std::vector<GridCase> cases;
  std::vector<Rig> rigs;
  for (const double grid_hours : {0.0, terms.pumping_hours}) {
    for (const double kwp_per_hp : terms.kwp_per_hp) {
      const Rig rig{kwp_per_hp * pump.pump_kw * 1000 / watts_per_hp, pump.pump_kw, pump.litres_per_kwh, grid_hours,
                    pump.drive_efficiency};
      GridCase one{.kwp_per_hp = kwp_per_hp, .rig = rig};
      one.need_days = run_on_mean_days(rig, climate, array, litres_per_day, terms.pumping_hours);
      one.all_day_days = run_on_mean_days(rig, climate, array, unlimited, terms.pumping_hours);
      one.need = appraise_buy_back(year_of(one.need_days), rig, terms);
      one.all_day = appraise_buy_back(year_of(one.all_day_days), rig, terms);
      one.groundwater_saved_m3 = (one.all_day.energy.pumped_m3 - one.need.energy.pumped_m3) * terms.days_per_year / 365;
      cases.push_back(std::move(one));
      rigs.push_back(rig);
    }
  }
  if (supply == nullptr) return cases;
  std::vector<Operation> operations = supply->operate(rigs);
  for (size_t i = 0; i < cases.size(); ++i) {
    cases[i].daily = appraise_buy_back(year_of(operations[i]), rigs[i], terms);
    cases[i].operation = std::move(operations[i]);
  }
  return cases;
}

Monthly crop_et_litres_per_day(const Site& site, const DemandTable& table, int cell, double wetted_share) {
  Monthly litres{};
  for (const Plot& plot : site.plots) {
    const Monthly crop_et_mm = table.mean_mm(cell, plot.calendar, Need::crop_et);
    for (size_t month = 0; month < litres.size(); ++month) {
      litres[month] += crop_et_mm[month] / common_month_days[month] * plot.area_m2 * wetted_share / plot.efficiency;
    }
  }
  return litres;
}

}  // namespace sunlift::economics
