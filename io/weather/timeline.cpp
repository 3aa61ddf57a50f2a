#include "io/weather/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "io/weather/blocks.hpp"

namespace sunlift {
namespace {

void refuse_unusable_step(const Series& series, std::int64_t step) {
  constexpr int longest_part_of_day = 6 * 60;
  constexpr int shortest_month = 28;
  if (step == minutes_per_day || (step <= longest_part_of_day && minutes_per_day % step == 0)) return;
  const std::int64_t days = step / minutes_per_day;
  const std::string found = days >= shortest_month && days <= 31 ? "this is monthly data"
                            : days > 1
                                ? fmt::format("the values are {} days apart", days)
                                : fmt::format("the values are {:.3g} hours apart", static_cast<double>(step) / 60);
  throw InputError(series.path, found + ". Give daily data, or even steps of 6 hours or less.");
}

}  // namespace

std::int64_t usual_step(std::vector<std::int64_t> minutes) {
  std::ranges::sort(minutes);
  std::vector<std::int64_t> gaps;
  for (size_t i = 1; i < minutes.size(); ++i) {
    if (minutes[i] != minutes[i - 1]) gaps.push_back(minutes[i] - minutes[i - 1]);
  }
  if (gaps.empty()) return minutes_per_day;
  std::ranges::sort(gaps);
  const std::int64_t median = gaps[(gaps.size() - 1) / 2];
  // Daily readings are not always taken at the same time.
  return std::abs(median - minutes_per_day) < minutes_per_day / 8 ? minutes_per_day : median;
}

Timeline::Timeline(Variable variable, std::vector<Part> parts) : variable_(variable), parts_(std::move(parts)) {
  const Series& first = *parts_.front().series;
  std::vector<std::int64_t> minutes;
  for (std::uint32_t part = 0; part < parts_.size(); ++part) {
    const Series& series = *parts_[part].series;
    if (series.minutes.empty()) throw InputError(series.path, "it holds no dates. Get the file again.");
    if (series.calendar != first.calendar) {
      throw InputError(series.path, fmt::format("its calendar is {}, but that of {} is {}. Use files of one data set.",
                                                series.calendar.name(), first.path, first.calendar.name()));
    }
    for (std::uint32_t i = 0; i < series.minutes.size(); ++i) steps_.push_back({series.minutes[i], part, i});
    minutes.insert(minutes.end(), series.minutes.begin(), series.minutes.end());
  }
  std::ranges::stable_sort(steps_, {}, &Step::minute);
  const std::int64_t step = usual_step(std::move(minutes));
  refuse_unusable_step(first, step);
  step_minutes_ = static_cast<int>(step);
  for (const Part& part : parts_) {
    const Series& series = *part.series;
    if (parts_.size() > 1 && series.minutes.size() > 2 && usual_step(series.minutes) != step) {
      throw InputError(series.path, "its time step differs from that of the other files. Use files of one data set.");
    }
  }
  refuse_repeats();
}

void Timeline::take_stamps_as_ends() {
  shift_minutes_ = 1;
  refuse_repeats();
}

std::int64_t Timeline::slot_of(const Step& step) const {
  return divide_down(step.minute - shift_minutes_, step_minutes_);
}

void Timeline::refuse_repeats() const {
  const auto repeat = std::ranges::adjacent_find(steps_, {}, [&](const Step& step) { return slot_of(step); });
  if (repeat == steps_.end()) return;
  const Series& earlier = *parts_[repeat[0].part].series;
  const Series& later = *parts_[repeat[1].part].series;
  throw InputError(later.place(repeat[1].index, 0),
                   fmt::format("the date {} is there twice{}. Remove one.", later.calendar.describe(repeat[1].minute),
                               &earlier == &later ? "" : ", here and in " + earlier.path));
}

std::vector<Timeline::Step>::const_iterator Timeline::first_step_from(std::int64_t slot) const {
  return std::ranges::lower_bound(steps_, slot, {}, [&](const Step& step) { return slot_of(step); });
}

bool Timeline::has_any(std::int64_t first, std::int64_t count) const {
  const auto step = first_step_from(first);
  return step != steps_.end() && slot_of(*step) < first + count;
}

void Timeline::read(const Selection& selection, std::int64_t first, std::span<float> values) const {
  const size_t points = selection.size();
  if (points == 0) return;
  const std::int64_t end = first + static_cast<std::int64_t>(values.size() / points);
  size_t filled = 0;
  for (auto step = first_step_from(first); step != steps_.end() && slot_of(*step) < end;) {
    // A run of steps that follow each other both in time and in one file is read at once.
    const std::int64_t slot = slot_of(*step);
    std::int64_t run = 1;
    while (step + run != steps_.end() && slot + run < end && step[run].part == step->part &&
           step[run].index == step->index + run && slot_of(step[run]) == slot + run) {
      ++run;
    }
    const size_t start = (slot - first) * points;
    std::ranges::fill(values.subspan(filled, start - filled), no_value);
    const std::span<float> block = values.subspan(start, run * points);
    parts_[step->part].series->read(selection, step->index, block);
    convert(*step, selection, block);
    filled = start + block.size();
    step += run;
  }
  std::ranges::fill(values.subspan(filled), no_value);
}

void Timeline::convert(const Step& first, const Selection& selection, std::span<float> values) const {
  const auto& [series, conversion, skips_impossible] = parts_[first.part];
  const VariableLimits& limits = limits_of(variable_);
  const double scale = conversion.is_rate ? conversion.scale / slots_per_day() : conversion.scale;
  const double offset = conversion.offset;
  const auto low = static_cast<float>((limits.low - offset) / scale);
  const auto high = static_cast<float>(((are_totals_ ? most_yearly_rain_mm : limits.high) - offset) / scale);
  const float rare = are_totals_ ? high : std::min(high, static_cast<float>((limits.rare - offset) / scale));
  float* const value = values.data();

  int any_impossible = 0;
  for_each_in_blocks(values.size(), [&](size_t i) {
    any_impossible |= static_cast<int>(value[i] < low) | static_cast<int>(value[i] > rare);
  });
  for (size_t i = 0; any_impossible != 0 && i < values.size(); ++i) {
    if (!(value[i] < low || value[i] > rare)) continue;
    const bool is_impossible = value[i] < low || value[i] > high;
    if (is_missing_code(value[i], variable_) || (is_impossible && skips_impossible)) value[i] = no_value;
    if (!is_impossible || std::isnan(value[i])) continue;
    const size_t step = first.index + i / selection.size();
    const LatLon at = series->layout.point(selection, i % selection.size()).position;
    throw InputError(
        series->place(step, selection.columns[i % selection.columns.size()]),
        fmt::format("{:g} {} on {} at {:g}°N {:g}°E is impossible for {}, which lies from {:g} to {:g} {}. Correct the "
                    "value, or state the true units, as in {} = {{ path = \"...\", units = \"{}\" }}. To take a few "
                    "such values as missing, set skip_impossible = true under [weather].",
                    value[i], series->field.units, series->calendar.describe(series->minutes[step]), at.lat, at.lon,
                    name_of(variable_), std::round(limits.floor) + 0.0, limits.ceiling, limits.units,
                    name_of(variable_), limits.other_units));
  }
  if (scale != 1 || offset != 0) {
    for_each_in_blocks(values.size(), [=](size_t i) { value[i] = static_cast<float>(value[i] * scale + offset); });
  }
  if (limits.floor != limits.low || limits.ceiling != limits.high) {
    for_each_in_blocks(values.size(), [value, floor = limits.floor, ceiling = limits.ceiling](size_t i) {
      const float raised = value[i] < floor ? floor : value[i];
      value[i] = raised > ceiling ? ceiling : raised;
    });
  }
}

}  // namespace sunlift
