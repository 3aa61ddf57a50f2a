#include "io/weather/daily_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

constexpr size_t most_values_at_once = size_t{16} << 20U;

// How far the values fall into each slot of the day, summed over the middle of the grid and some weeks.
std::vector<double> falls_by_slot(const Timeline& timeline) {
  constexpr size_t enough_falls = 20'000;
  constexpr size_t most_values = 4 * most_values_at_once;
  const Selection selection = timeline.first_part().series->layout.middle();
  const size_t points = selection.size();
  const int per_day = timeline.slots_per_day();
  const size_t slots = std::clamp<size_t>(most_values_at_once / 4 / std::max<size_t>(points, 1), 2, 31 * per_day);
  std::vector<float> values(slots * points);
  std::vector<double> falls(per_day);
  size_t counted = 0;
  size_t seen = 0;
  for (std::int64_t first = timeline.first_slot();
       first < timeline.last_slot() && counted < enough_falls && seen < most_values;
       first += static_cast<std::int64_t>(slots) - 1, seen += values.size()) {
    timeline.read(selection, first, values);
    for (size_t i = points; i < values.size(); ++i) {
      if (!(values[i] < values[i - points])) continue;
      const std::int64_t slot = first + static_cast<std::int64_t>(i / points);
      falls[slot - divide_down(slot, per_day) * per_day] += values[i - points] - values[i];
      ++counted;
    }
  }
  return falls;
}

// A running total falls only when it starts again. Amounts for single steps fall at any time of day.
Accumulation judge_accumulation(Variable variable, const Timeline& timeline) {
  std::vector<double> falls = falls_by_slot(timeline);
  const double total = std::accumulate(falls.begin(), falls.end(), 0.0);
  if (falls[1] > 0.98 * total) return Accumulation::daily;
  // Forecasts restart their totals as often as every 6 hours.
  const auto restarts = static_cast<std::ptrdiff_t>(std::min<size_t>(4, falls.size() / 4));
  std::ranges::sort(falls, std::greater{});
  if (std::accumulate(falls.begin(), falls.begin() + restarts, 0.0) < 0.95 * total) return Accumulation::step;
  const Series& series = *timeline.first_part().series;
  throw InputError(series.path + ": " + series.field.name,
                   fmt::format("the values do not show whether each is one step's amount or a running total. Add "
                               "accumulation = \"step\" to {}, or \"daily\" for totals since midnight. Difference any "
                               "other running total first.",
                               name_of(variable)));
}

// ERA5 calls an hour's rain tp, in metres, however many hours were asked for and whatever was then done to them.
void refuse_unclear_reanalysis(Variable variable, const Series& series, int per_day, bool are_steps) {
  const Field& field = series.field;
  const bool is_rain = field.name == "tp" && field.units == "m";
  if (!is_rain && field.name != "ssrd") return;
  const std::string_view units = is_rain ? "m/h" : "J/m2/h";
  if (per_day == 1 && field.is_time_mean) {
    throw InputError(
        series.path + ": " + field.name,
        fmt::format("this is the day's mean of hourly values, and not its total. For ERA5, add units = \"{}\" to {}. "
                    "ERA5-Land's daily mean cannot be used: download its hours. If the values are totals after "
                    "all, add accumulation = \"step\".",
                    units, name_of(variable)));
  }
  if (per_day == 1 || per_day >= 24 || !are_steps || !series.stamps_end_steps) return;
  throw InputError(
      series.path + ": " + field.name,
      fmt::format(
          "there is a value every {0} hours, but each of ERA5's is the amount of one hour. Download every hour, "
          "or add units = \"{1}\" to {2} to let each stand for its {0}. If they are sums of {0} hours, add "
          "accumulation = \"step\".",
          24 / per_day, units, name_of(variable)));
}

// Days that the month lacks repeat its last, and are dry. The rain of days that it has too many falls on the last.
void fit_month(std::span<const float> model, std::span<float> real, size_t points, bool is_rain) {
  const size_t common = std::min(model.size(), real.size());
  std::copy_n(model.begin(), common, real.begin());
  for (size_t i = common; i < real.size(); ++i) real[i] = is_rain ? real[i - points] * 0 : real[i - points];
  for (size_t i = common; is_rain && i < model.size(); ++i) real[common - points + i % points] += model[i];
}

}  // namespace

DailySeries::DailySeries(Variable variable, std::vector<Part> parts, std::optional<Accumulation> accumulation)
    : variable_(variable), timeline_(variable, std::move(parts)) {
  constexpr int fewest_for_extremes = 8;
  const int per_day = timeline_.slots_per_day();
  if ((variable == Variable::tmax || variable == Variable::tmin) && per_day > 1 && per_day < fewest_for_extremes) {
    throw InputError(first_series().path, fmt::format("{} temperatures a day miss the maximum and the minimum. Give "
                                                      "daily extremes, or steps of 3 hours or less.",
                                                      per_day));
  }
  if (!is_amount(variable)) return;
  const Series& series = first_series();
  const bool is_rate = timeline_.first_part().conversion.is_rate;
  if (!accumulation && !is_rate) {
    accumulation =
        per_day > 1 && !series.field.is_never_running ? judge_accumulation(variable, timeline_) : Accumulation::step;
    refuse_unclear_reanalysis(variable, series, per_day, accumulation == Accumulation::step);
  }
  accumulation_ = accumulation.value_or(Accumulation::step);
  if (accumulation_ > Accumulation::daily && (per_day > 1 || variable != Variable::rain)) {
    throw InputError(series.path,
                     "only daily rain can be read as a total of the month or the year. Give each step's own amount.");
  }
  if (accumulation_ > Accumulation::daily) timeline_.take_as_totals();
  running_total_ = !is_rate && accumulation_ == Accumulation::daily;
  stamps_end_steps_ =
      running_total_ || (per_day > 1 && (series.field.covers_step_before || (!is_rate && series.stamps_end_steps)));
  if (stamps_end_steps_) timeline_.take_stamps_as_ends();
}

// A download that ends at 23:00 lacks the last hour of its last day, which is stamped 00:00 on the next.
bool DailySeries::lacks_last_step() const {
  const int per_day = timeline_.slots_per_day();
  return stamps_end_steps_ && per_day >= 24 && (timeline_.last_slot() + 2) % per_day == 0;
}

bool DailySeries::has(Date date) const {
  const ModelCalendar calendar = first_series().calendar;
  date.day = std::min(date.day, calendar.month_length(date.year, date.month));
  const std::int64_t per_day = timeline_.slots_per_day();
  return timeline_.has_any(calendar.day(date) * per_day, per_day);
}

std::pair<Date, Date> DailySeries::period() const {
  const auto date_of = [&](std::int64_t slot) {
    return first_series().calendar.date(static_cast<int>(divide_down(slot, timeline_.slots_per_day())));
  };
  return {date_of(timeline_.first_slot()), date_of(timeline_.last_slot())};
}

std::vector<std::string> DailySeries::notes() const {
  std::vector<std::string> notes;
  if (running_total_) {
    notes.emplace_back("running totals were read at the end of each day");
  } else if (timeline_.slots_per_day() > 1) {
    notes.push_back(fmt::format("{} values a day were made into days, by the file's clock", timeline_.slots_per_day()));
  }
  if (accumulation_ > Accumulation::daily) notes.emplace_back("each day's rain is the rise in a running total");
  if (lacks_last_step()) notes.push_back(fmt::format("{} lacks its last step", to_string(period().second)));
  if (first_series().calendar != ModelCalendar{}) {
    notes.push_back(fmt::format("the {} calendar was mapped to real dates", first_series().calendar.name()));
  }
  return notes;
}

void DailySeries::reduce(std::span<const float> slots, std::span<float> day) const {
  const size_t points = day.size();
  const size_t count = slots.size() / points;
  std::ranges::copy(slots.last(points), day.begin());
  if (running_total_) return;
  const bool highest = variable_ == Variable::tmax || variable_ == Variable::rh_max;
  const bool lowest = variable_ == Variable::tmin || variable_ == Variable::rh_min;
  for (size_t slot = 0; slot + 1 < count; ++slot) {
    for (size_t i = 0; i < points; ++i) {
      // One missing step makes the day missing.
      const float value = slots[slot * points + i];
      const float sum = day[i] + value;
      day[i] = std::isnan(sum) ? sum : highest ? std::max(day[i], value) : lowest ? std::min(day[i], value) : sum;
    }
  }
  if (highest || lowest || is_amount(variable_)) return;
  for (float& value : day) value /= static_cast<float>(count);
}

void DailySeries::read_days(const Selection& selection, int first_day, std::span<float> values) const {
  const size_t per_day = timeline_.slots_per_day();
  if (per_day == 1) return timeline_.read(selection, first_day, values);
  const size_t points = selection.size();
  const size_t days = values.size() / points;
  const size_t days_at_once = std::max<size_t>(1, most_values_at_once / (points * per_day));
  std::vector<float> slots;
  for (size_t start = 0; start < days; start += days_at_once) {
    const size_t count = std::min(days_at_once, days - start);
    const std::int64_t first_slot = (first_day + static_cast<std::int64_t>(start)) * static_cast<std::int64_t>(per_day);
    slots.resize(count * per_day * points);
    timeline_.read(selection, first_slot, slots);
    for (size_t day = 0; day < count; ++day) {
      const bool is_last = first_slot + static_cast<std::int64_t>((day + 1) * per_day) == timeline_.last_slot() + 2;
      const size_t steps = is_last && lacks_last_step() ? per_day - 1 : per_day;
      reduce(std::span(slots).subspan(day * per_day * points, steps * points),
             values.subspan((start + day) * points, points));
    }
  }
}

void DailySeries::read(const Selection& selection, int year, std::span<float> values) const {
  if (selection.size() == 0) return;
  read_year(selection, year, values);
  if (accumulation_ > Accumulation::daily) difference(year, values);
}

// A day after a missing one is missing too.
void DailySeries::difference(int year, std::span<float> values) const {
  constexpr float rounding_mm = 0.05F;
  const size_t points = values.size() / days_in_year(year);
  for (int day = days_in_year(year) - 1; day > 0; --day) {
    const Date date = Record{year, year}.date(day);
    if (accumulation_ == Accumulation::monthly && date.day == 1) continue;
    for (size_t i = day * points; i < (day + 1) * points; ++i) {
      values[i] -= values[i - points];
      if (!(values[i] < -rounding_mm)) continue;
      throw InputError(
          first_series().path + ": " + first_series().field.name,
          fmt::format("the running total falls on {}, where it should not start again. Correct it, or check "
                      "`accumulation`.",
                      to_string(date)));
    }
  }
}

void DailySeries::read_year(const Selection& selection, int year, std::span<float> values) const {
  const size_t points = selection.size();
  const ModelCalendar calendar = first_series().calendar;
  const int first_day = calendar.day({year, 1, 1});
  if (calendar == ModelCalendar{}) return read_days(selection, first_day, values);
  std::vector<float> model((calendar.day({year + 1, 1, 1}) - first_day) * points);
  read_days(selection, first_day, model);
  for (int month = 1; month <= 12; ++month) {
    fit_month(std::span(model).subspan((calendar.day({year, month, 1}) - first_day) * points,
                                       calendar.month_length(year, month) * points),
              values.subspan((day_of_year({year, month, 1}) - 1) * points, days_in_month(year, month) * points), points,
              variable_ == Variable::rain);
  }
}

}  // namespace sunlift
