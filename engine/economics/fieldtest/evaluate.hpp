// A whole field test: from a pump's readings to its efficiency, its yearly output and the unit cost of its water.
#pragma once

#include "engine/economics/fieldtest/long_term.hpp"

namespace sunlift::economics::fieldtest {

/// Running costs that are not given come from the log, or for fuel from the short-term test.
struct GivenCosts {
  CostSheet sheet;
  bool has_labour = false;
  bool has_materials = false;
  bool has_energy = false;
  bool has_economic_energy = false;
  std::optional<double> fuel_price;
};

/// Any of the readings, the trials and the log may be empty.
struct FieldTest {
  std::string name;
  Equipment equipment;
  Standards standards;
  FlowCurve curve;  // where it starts and stops
  std::vector<Reading> readings;
  std::vector<Trial> trials;
  std::vector<LogEntry> log;
  std::vector<double> starting_forces_n;
  double lever_arm_m = 0;
  // The year to project: the sun, the wind or the hours of running, whichever drives the pump.
  std::optional<Monthly> drive;
  std::vector<double> wind_hours;
  std::optional<double> wind_shape;
  std::optional<Monthly> demand_m3_per_day;
  std::optional<GivenCosts> costs;
  CostTerms terms;
  std::vector<std::string> notes;
  std::string sheet_place;  // for messages
  std::string costs_place;
};

/// The key under [projection] that gives FieldTest::drive.
constexpr std::string_view drive_key(Technology kind) {
  return kind == Technology::solar ? "sun_kwh_m2" : kind == Technology::wind ? "wind_m_s" : "hours_per_day";
}

struct UnitCost {
  std::string basis;  // projected or logged
  double yearly_m3 = 0;
  LifeCycleCost financial;
  LifeCycleCost economic;
  std::vector<double> costs_by_year;
};

struct Evaluation {
  Technology kind = Technology::solar;
  std::string name;
  std::optional<ShortTerm> short_term;
  std::vector<std::pair<int, double>> standard_days;  // of a solar pump: kWh/m² of sun, and m³
  std::optional<double> starting_torque_n_m;
  std::vector<HandOutput> trials;
  std::optional<Projection> projection;
  std::optional<LongTerm> log;
  std::optional<std::vector<UnitCost>> unit_costs;
  std::vector<std::string> notes;
};

Evaluation evaluate(FieldTest test);

}  // namespace sunlift::economics::fieldtest
