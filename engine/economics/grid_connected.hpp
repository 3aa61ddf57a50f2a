// A solar pump that sells its surplus to the grid, after Srinivasarao, Ramasudha and Bhanu, "Quantifying environmental
// and economic benefits of grid-connected solar water pumps for irrigation in India" (2020).
#pragma once

#include "engine/economics/finance.hpp"
#include "engine/supply/operation.hpp"
#include "engine/supply/utilizability.hpp"

namespace sunlift::economics {

struct BuyBackTerms {
  std::vector<double> kwp_per_hp;
  double pumping_hours = 0;  // of a pump that runs all day, and the most that the grid runs one
  double days_per_year = 0;  // on which energy is sold
  double sell_price = 0;
  double buy_price = 0;
  double co2_kg_per_kwh = 0;

  double cost_per_kwp = 0;
  double subsidy_share = 0;
  double loan_share = 0;  // of the whole cost
  Loan loan;

  int years = 1;
  double inflation = 0;
  double discount_rate = 0;
  double upkeep_per_kwp = 0;
  double inverter_cost_per_kva = 0;
  double inverter_years = 1;
  double motor_cost_per_hp = 0;
  double motor_years = 1;

  [[nodiscard]] double sold_kwh(double yearly_kwh) const { return yearly_kwh * days_per_year / 365; }
};

struct EnergyYear {
  double made_kwh = 0;
  double used_kwh = 0;
  double surplus_kwh = 0;
  double imported_kwh = 0;
  double pumped_m3 = 0;
};

/// Their equations 7 to 13. Costs over the life are present worths, but for the loan, which they add up as paid.
struct BuyBack {
  EnergyYear energy;
  double sold_kwh = 0;
  double income = 0;  // a year, less the cost of imports
  double co2_avoided_kg = 0;

  double capital = 0;
  double subsidy = 0;
  double down_payment = 0;
  double loan = 0;
  double monthly_instalment = 0;
  double loan_repaid = 0;
  double upkeep = 0;
  double replacements = 0;
  double life_cycle_cost = 0;
  double life_cycle_savings = 0;
  std::optional<double> levelised_cost;      // of each kWh made, before the savings
  std::optional<double> net_levelised_cost;  // after them: their LEC
  std::optional<double> payback_years;       // of what is not subsidised

  [[nodiscard]] double net_life_cycle_cost() const { return life_cycle_cost - life_cycle_savings; }
};

BuyBack appraise_buy_back(const EnergyYear& energy, const Rig& rig, const BuyBackTerms& terms);

struct GridCase {
  double kwp_per_hp = 0;
  Rig rig;
  std::optional<Operation> operation;
  std::optional<BuyBack> daily;  // by the coupled run

  // By utilizability.
  MeanDays need_days;
  MeanDays all_day_days;
  BuyBack need;
  BuyBack all_day;
  double groundwater_saved_m3 = 0;  // a year, by pumping only the need
};

/// Each array, without import and then with it. `pump` gives the pump's power and its litres for each kWh, and
/// `litres_per_day` the need on the mean day of each month. Without `supply` there is no daily run.
std::vector<GridCase> appraise_grid_cases(const Rig& pump, const Monthly& litres_per_day, const SunClimate& climate,
                                          const SolarArray& array, const SiteSupply* supply, const BuyBackTerms& terms);

/// Their equation 2, for the mean day of each month: crop ET on the wetted share of each plot, with no credit for rain.
Monthly crop_et_litres_per_day(const Site& site, const DemandTable& table, int cell, double wetted_share);

}  // namespace sunlift::economics
