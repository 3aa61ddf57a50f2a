#include "engine/economics/investment.hpp"

#include <algorithm>
#include <numbers>

#include "engine/economics/finance.hpp"

namespace sunlift::economics {

EnergySize size_by_energy(const Workload& duty, double sun_kwh_m2, const EnergyFactors& factors) {
  const double motor_kwh = hydraulic_kwh(duty.peak_m3_per_day, duty.head_m) / factors.pump_efficiency;
  EnergySize size{.sun_kwh_m2 = sun_kwh_m2, .pump_kw = motor_kwh / factors.pumping_hours};
  size.array_kwp =
      motor_kwh / factors.inverter_efficiency / (sun_kwh_m2 * factors.mismatch_factor * factors.temperature_factor);
  size.inverter_kva =
      size.pump_kw / (factors.power_factor * factors.inverter_efficiency) * (1 + factors.inverter_margin);
  size.land_m2 = size.array_kwp * factors.land_m2_per_kwp;
  return size;
}

InvestmentTest test_investment(double investment, double yearly_benefit, int years, double discount_rate) {
  std::vector<double> cash_flows(years + 1, yearly_benefit);
  cash_flows.front() = -investment;
  const double present_worth = yearly_benefit * present_worth_factor(discount_rate, years);
  return {.investment = investment,
          .yearly_benefit = yearly_benefit,
          .present_worth = present_worth,
          .net_present_worth = present_worth - investment,
          .benefit_cost_ratio = investment > 0 ? std::optional(present_worth / investment) : std::nullopt,
          .irr = internal_rate_of_return(cash_flows),
          .discounted_payback_years = discounted_payback_years(discount_rate, cash_flows)};
}

double LineRules::feasible_km(const Conductor& conductor, double load_kw) const {
  return voltage_drop * volts * volts / (1000 * load_kw * conductor.ohm_per_km);
}

double LineRules::most_kw(const Conductor& conductor, double length_km) const {
  const double by_current = std::numbers::sqrt3 * volts * conductor.amperes * power_factor / 1000;
  return length_km > 0 ? std::min(by_current, feasible_km(conductor, 1) / length_km) : by_current;
}

const Conductor* LineRules::choose(double load_kw, double length_km) const {
  const auto found =
      std::ranges::find_if(conductors, [&](const Conductor& c) { return load_kw <= most_kw(c, length_km); });
  return found == conductors.end() ? nullptr : &*found;
}

Extension price_line(const SolarAgainstGrid& costs, double length_km, const LineRules& rules) {
  Extension extension{.length_km = length_km};
  const double saving = costs.solar_cost - costs.grid_cost;
  for (const Conductor& conductor : rules.conductors) {
    if (costs.load_kw > rules.most_kw(conductor, 0)) continue;
    const double km = std::clamp(saving / conductor.cost_per_km, 0.0, rules.feasible_km(conductor, costs.load_kw));
    extension.equal_cost_km = std::max(km, extension.equal_cost_km.value_or(0));
  }
  if (const Conductor* conductor = rules.choose(costs.load_kw, length_km)) {
    extension.conductor = conductor->name;
    extension.feasible_km = rules.feasible_km(*conductor, costs.load_kw);
    extension.line_cost = conductor->cost_per_km * length_km;
    extension.grid_wins = conductor->cost_per_km * length_km < saving;
  }
  return extension;
}

}  // namespace sunlift::economics
