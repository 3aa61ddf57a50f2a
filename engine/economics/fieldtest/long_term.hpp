// A tested pump over a year: its output projected from the short-term test, and what its site log shows.
#pragma once

#include "engine/core/date.hpp"
#include "engine/economics/fieldtest/short_term.hpp"

namespace sunlift::economics::fieldtest {

/// The flow at any sun or wind: straight lines between the bins, nothing below the start, and flat above the last.
struct FlowCurve {
  std::vector<Bin> bins;
  std::optional<double> start_level;  // by default, that of the first bin
  std::optional<double> stop_level;   // a wind in which the rotor is furled to a standstill

  [[nodiscard]] double flow_l_s(double level) const;

  /// On a standard day of twelve hours with this much sun on the array.
  [[nodiscard]] double m3_per_solar_day(double sun_kwh_m2) const;

  /// In a Weibull wind, whose shape is by default the square root of its mean.
  [[nodiscard]] double m3_per_windy_day(double mean_m_s, std::optional<double> shape) const;

  /// In a wind that blows at 0, 1, 2 … m/s for these lengths of time.
  [[nodiscard]] double m3_per_windy_day(std::span<const double> durations) const;
};

struct Projection {
  Monthly m3_per_day{};  // if nothing held it back
  double yearly_m3 = 0;
  double yearly_used_m3 = 0;  // no more in any month than is asked for

  // Only with a demand.
  std::optional<double> share_of_demand_met;
  std::optional<int> design_month;  // 0..11: that in which the demand is hardest to meet
  std::optional<double> pumps_needed;
};

Projection project(const Monthly& m3_per_day, const std::optional<Monthly>& demand_m3_per_day);

struct Money {
  double revenue = 0;
  double maintenance = 0;
  double salaries = 0;
  double fuel = 0;
  double other = 0;

  void add(const Money& more, double factor = 1);
};

/// The `days` that end on `date`. What was not written down is none, never 0.
struct LogEntry {
  Date date;
  int days = 1;
  std::optional<double> water_m3;
  std::optional<double> head_m;
  std::optional<double> fuel_l;
  std::optional<double> sun_kwh_m2;
  std::optional<double> wind_m_s;
  std::optional<double> hours_down;
  bool failed = false;
  Money money;
};

struct LogMonth {
  int year = 0;
  int month = 1;
  std::optional<double> water_m3;
  Money money;
};

struct LongTerm {
  int days = 0;  // from the first entry to the last
  int days_with_water = 0;
  std::vector<LogMonth> months;
  std::optional<double> yearly_m3;
  std::optional<double> head_m;
  Money yearly_money;
  int failures = 0;
  std::optional<double> availability;
  std::optional<double> system_efficiency;   // of a diesel or solar pump
  std::optional<double> share_of_potential;  // of what the short-term test gives for the same sun, wind or fuel
  std::vector<std::string> notes;
};

/// What the short-term test leads one to expect.
struct Potential {
  double head_m = 0;
  FlowCurve curve;
  std::optional<double> wind_shape;
  std::optional<double> fuel_l_per_m3;
};

/// There must be an entry, and their dates must rise.
LongTerm reduce(std::span<const LogEntry> log, const Equipment& equipment, const std::optional<Potential>& potential);

}  // namespace sunlift::economics::fieldtest
