#include "engine/economics/fieldtest/long_term.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sunlift::economics::fieldtest {
namespace {

constexpr int common_year = 2001;
constexpr double m3_per_day_per_l_s = 86.4;

/// The report's Table 4.7: W/m² at noon and each hour from it, on days of 2 to 6 kWh/m².
constexpr double dullest_day_kwh_m2 = 2;
constexpr std::array<std::array<double, 7>, 5> standard_days{{{285, 271, 232, 177, 118, 57, 1},
                                                              {431, 410, 352, 267, 173, 81, 1},
                                                              {576, 548, 471, 357, 229, 105, 1},
                                                              {721, 686, 589, 447, 286, 130, 1},
                                                              {865, 824, 708, 537, 343, 154, 1}}};

/// A total over the entries that have both of its parts.
struct Quotient {
  double above = 0;
  double below = 0;

  void add(std::optional<double> more_above, std::optional<double> more_below) {
    if (!more_above || !more_below) return;
    above += *more_above;
    below += *more_below;
  }
  [[nodiscard]] std::optional<double> value() const { return below > 0 ? std::optional(above / below) : std::nullopt; }
};

std::optional<double> input_kwh(const LogEntry& entry, const Equipment& equipment) {
  if (equipment.kind == Technology::diesel && entry.fuel_l) return *entry.fuel_l * equipment.fuel_mj_per_l / 3.6;
  if (equipment.kind == Technology::solar && entry.sun_kwh_m2) return *entry.sun_kwh_m2 * equipment.cell_area_m2;
  return std::nullopt;
}

std::optional<double> potential_m3(const LogEntry& entry, Technology kind, const Potential& potential) {
  if (kind == Technology::diesel && entry.fuel_l && potential.fuel_l_per_m3) {
    return *entry.fuel_l / *potential.fuel_l_per_m3;
  }
  if (kind == Technology::solar && entry.sun_kwh_m2) {
    return entry.days * potential.curve.m3_per_solar_day(*entry.sun_kwh_m2 / entry.days);
  }
  if (kind == Technology::wind && entry.wind_m_s) {
    return entry.days * potential.curve.m3_per_windy_day(*entry.wind_m_s, potential.wind_shape);
  }
  return std::nullopt;
}

void book(std::vector<LogMonth>& months, const LogEntry& entry) {
  if (months.empty() || months.back().year != entry.date.year || months.back().month != entry.date.month) {
    months.push_back({entry.date.year, entry.date.month});
  }
  LogMonth& month = months.back();
  if (entry.water_m3) month.water_m3 = month.water_m3.value_or(0) + *entry.water_m3;
  month.money.add(entry.money);
}

void note_shortcomings(LongTerm& result) {
  if (result.days < 365) {
    result.notes.push_back(fmt::format(
        "The log covers {} days, and the method asks for a year. Its yearly figures are scaled up.", result.days));
  }
  if (result.days_with_water > 0 && result.days_with_water < result.days) {
    result.notes.push_back(
        fmt::format("Days of the log with no water reading: {}. They are taken to be like the rest, so write 0 for a "
                    "day without pumping.",
                    result.days - result.days_with_water));
  }
}

}  // namespace

double FlowCurve::flow_l_s(double level) const {
  if (level < start_level.value_or(bins.front().level) || (stop_level && level > *stop_level)) return 0;
  const auto above = std::ranges::upper_bound(bins, level, {}, &Bin::level);
  if (above == bins.end()) return bins.back().flow_l_s;
  const Bin below = above == bins.begin() ? Bin{.level = start_level.value_or(0)} : *(above - 1);
  return std::lerp(below.flow_l_s, above->flow_l_s, (level - below.level) / (above->level - below.level));
}

double FlowCurve::m3_per_solar_day(double sun_kwh_m2) const {
  // Beyond the table, its dullest or brightest day is scaled.
  const double tabled = std::clamp(sun_kwh_m2, dullest_day_kwh_m2, dullest_day_kwh_m2 + standard_days.size() - 1);
  const size_t row = std::min(static_cast<size_t>(tabled - dullest_day_kwh_m2), standard_days.size() - 2);
  const double weight = tabled - dullest_day_kwh_m2 - static_cast<double>(row);
  double volume_m3 = 0;
  for (size_t hour = 0; hour < standard_days[row].size(); ++hour) {
    const double sun_w_m2 = std::lerp(standard_days[row][hour], standard_days[row + 1][hour], weight);
    volume_m3 += (hour == 0 ? 1 : 2) * 3.6 * flow_l_s(sun_w_m2 * sun_kwh_m2 / tabled);
  }
  return volume_m3;
}

double FlowCurve::m3_per_windy_day(double mean_m_s, std::optional<double> shape) const {
  if (mean_m_s <= 0) return 0;
  constexpr double step_m_s = 0.1;
  constexpr int steps = 600;
  // Below a shape of 1 the distribution no longer describes a wind.
  const double k = shape.value_or(std::max(1.0, std::sqrt(mean_m_s)));
  const double scale_m_s = mean_m_s / std::tgamma(1 + 1 / k);
  double mean_flow_l_s = 0;
  double stronger = 1;
  for (int n = 1; n <= steps && stronger > 1e-9; ++n) {
    const double stronger_still = std::exp(-std::pow(n * step_m_s / scale_m_s, k));
    mean_flow_l_s += (stronger - stronger_still) * flow_l_s((n - 0.5) * step_m_s);
    stronger = stronger_still;
  }
  return mean_flow_l_s * m3_per_day_per_l_s;
}

double FlowCurve::m3_per_windy_day(std::span<const double> durations) const {
  Quotient flow;
  for (size_t speed = 0; speed < durations.size(); ++speed) {
    flow.add(durations[speed] * flow_l_s(static_cast<double>(speed)), durations[speed]);
  }
  return flow.value().value_or(0) * m3_per_day_per_l_s;
}

Projection project(const Monthly& m3_per_day, const std::optional<Monthly>& demand_m3_per_day) {
  Projection projection{.m3_per_day = m3_per_day};
  double asked_m3 = 0;
  double hardest = 0;
  for (int month = 0; month < 12; ++month) {
    const int days = days_in_month(common_year, month + 1);
    const double asked = demand_m3_per_day ? (*demand_m3_per_day)[month] : m3_per_day[month];
    projection.yearly_m3 += days * m3_per_day[month];
    projection.yearly_used_m3 += days * std::min(asked, m3_per_day[month]);
    asked_m3 += days * asked;
    if (demand_m3_per_day && asked > 0 && asked / m3_per_day[month] > hardest) {
      hardest = asked / m3_per_day[month];
      projection.design_month = month;
    }
  }
  if (!projection.design_month) return projection;
  projection.share_of_demand_met = projection.yearly_used_m3 / asked_m3;
  if (std::isfinite(hardest)) projection.pumps_needed = hardest;
  return projection;
}

void Money::add(const Money& more, double factor) {
  for (const auto item : {&Money::revenue, &Money::maintenance, &Money::salaries, &Money::fuel, &Money::other}) {
    this->*item += more.*item * factor;
  }
}

LongTerm reduce(std::span<const LogEntry> log, const Equipment& equipment, const std::optional<Potential>& potential) {
  LongTerm result;
  result.days = day_number(log.back().date) - day_number(log.front().date) + log.front().days;
  const double to_a_year = 365.0 / std::max(1, result.days);
  Quotient daily_water;
  Quotient head;
  Quotient efficiency;
  Quotient achieved;
  std::optional<double> hours_down;
  for (const LogEntry& entry : log) {
    book(result.months, entry);
    result.yearly_money.add(entry.money, to_a_year);
    result.failures += entry.failed ? 1 : 0;
    if (entry.hours_down) hours_down = hours_down.value_or(0) + *entry.hours_down;
    if (!entry.water_m3) continue;
    daily_water.add(entry.water_m3, entry.days);
    if (potential) achieved.add(entry.water_m3, potential_m3(entry, equipment.kind, *potential));
    if (!entry.head_m && !potential) continue;
    const double head_m = entry.head_m.value_or(potential ? potential->head_m : 0);
    head.add(*entry.water_m3 * head_m, entry.water_m3);
    efficiency.add(hydraulic_kwh(*entry.water_m3, head_m), input_kwh(entry, equipment));
  }
  result.days_with_water = static_cast<int>(daily_water.below);
  if (const std::optional<double> daily_m3 = daily_water.value()) result.yearly_m3 = 365 * *daily_m3;
  result.head_m = head.value();
  result.system_efficiency = efficiency.value();
  result.share_of_potential = achieved.value();
  if (hours_down) result.availability = std::max(0.0, 1 - *hours_down / (24.0 * std::max(1, result.days)));
  note_shortcomings(result);
  return result;
}

}  // namespace sunlift::economics::fieldtest
