// Sizing by energy, the test of the investment, and grid extension, after Karki and Lohani, "Techno-economic analysis
// of solar water pumping system for irrigation in Nepal".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/economics/workload.hpp"

namespace sunlift::economics {

struct EnergyFactors {
  double pumping_hours = 0;
  double pump_efficiency = 0;  // of the motor and the pump together
  double inverter_efficiency = 0;
  double mismatch_factor = 0;
  double temperature_factor = 0;
  double power_factor = 0;
  double inverter_margin = 0;
  double land_m2_per_kwp = 0;
};

struct EnergySize {
  double sun_kwh_m2 = 0;
  double pump_kw = 0;
  double array_kwp = 0;
  double inverter_kva = 0;
  double land_m2 = 0;
};

/// Their equations 1 to 5.
EnergySize size_by_energy(const Workload& duty, double sun_kwh_m2, const EnergyFactors& factors);

struct InvestmentTest {
  double investment = 0;
  double yearly_benefit = 0;
  double present_worth = 0;  // of the benefits
  double net_present_worth = 0;
  std::optional<double> benefit_cost_ratio;  // none if nothing is invested
  std::optional<double> irr;
  std::optional<double> discounted_payback_years;

  [[nodiscard]] bool pays() const { return net_present_worth >= 0; }
};

InvestmentTest test_investment(double investment, double yearly_benefit, int years, double discount_rate);

struct Conductor {
  std::string name;
  double ohm_per_km = 0;
  double amperes = 0;
  double cost_per_km = 0;  // of the whole line, with its poles
};

/// A three-phase line from the nearest grid to the pump.
struct LineRules {
  double volts = 0;
  double voltage_drop = 0;  // the most allowed, as a share
  double power_factor = 0;
  std::vector<Conductor> conductors;  // cheapest first

  /// Within the voltage drop.
  [[nodiscard]] double feasible_km(const Conductor& conductor, double load_kw) const;

  /// Within both the voltage drop and the conductor's current.
  [[nodiscard]] double most_kw(const Conductor& conductor, double length_km) const;

  /// The cheapest that carries the load so far, or null.
  [[nodiscard]] const Conductor* choose(double load_kw, double length_km) const;
};

/// The life-cycle costs of two ways to meet one duty.
struct SolarAgainstGrid {
  double load_kw = 0;
  double solar_cost = 0;
  double grid_cost = 0;  // without the line
};

struct Extension {
  double length_km = 0;
  std::string conductor;  // empty if none carries the load so far
  std::optional<double> feasible_km;
  std::optional<double> line_cost;
  std::optional<double> equal_cost_km;  // the longest line, of any conductor, with which the grid is cheaper
  bool grid_wins = false;

  /// The least multiple of the duty at which the grid is cheaper, and its conductor. None if it never is.
  std::optional<double> break_even_scale;
  std::string break_even_conductor;
};

/// Leaves out the break-even, which takes sizing the site again: see assess_site().
Extension price_line(const SolarAgainstGrid& costs, double length_km, const LineRules& rules);

}  // namespace sunlift::economics
