#include "engine/supply/farm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "engine/core/error.hpp"
#include "engine/simulation/season.hpp"

namespace sunlift {
namespace {

/// Plots that are grown alike dry alike, so they are watered as one.
std::vector<Plot> merge_alike(std::span<const Plot> plots) {
  std::vector<Plot> merged;
  for (const Plot& plot : plots) {
    if (plot.area_m2 <= 0) continue;
    const auto alike = std::ranges::find_if(merged, [&](const Plot& other) {
      return other.calendar == plot.calendar && other.efficiency == plot.efficiency;
    });
    if (alike != merged.end()) {
      alike->area_m2 += plot.area_m2;
    } else if (merged.size() < kernels::max_farm_plots) {
      merged.push_back(plot);
    } else {
      throw InputError(fmt::format(
          "reliability is simulated for at most {} different plots. Give alike plots the same planting date.",
          kernels::max_farm_plots));
    }
  }
  return merged;
}

kernels::FarmPlot to_farm_plot(const Plot& plot, const SoilTraits& cell_soil) {
  const kernels::Bucket bucket = make_bucket(plot.calendar, cell_soil);
  const double unstressed_mm =
      (1 - plot.calendar.management.allowed_depletion) * (bucket.field_capacity_mm - bucket.wilting_mm);
  return {.bucket = bucket,
          .unstressed_mm = std::max(1e-6, unstressed_mm),
          .puddling_mm = plot.calendar.crop.puddling_mm,
          .litres_per_mm = plot.area_m2 / plot.efficiency,
          .kc = daily_kc(plot.calendar.crop)};
}

/// One plot's seasons in turn: the last year's a record earlier, each year's own, and the first's a record later.
struct SeasonCursor {
  std::vector<int> starts;
  int length = 0;
  size_t next = 0;  // the first that has not ended

  SeasonCursor(Record record, MonthDay planting, int days) : length(days) {
    const std::vector<kernels::SeasonStart> own = season_starts(record, planting);
    starts.push_back(own.back().day - record.days());
    for (const kernels::SeasonStart& start : own) starts.push_back(start.day);
    starts.push_back(own.front().day + record.days());
    starts.push_back(std::numeric_limits<int>::max() / 2);
  }
};

}  // namespace

kernels::Farm lay_out_farm(std::span<const Plot> plots, double days_per_month, const SoilTraits& cell_soil,
                           Record record) {
  kernels::Farm farm{.years = record.years(), .days_per_month = days_per_month};
  const std::vector<int> months = month_starts(record);
  const int record_days = months.back();
  std::vector<SeasonCursor> cursors;
  int day = 0;
  int end = record_days;
  for (const Plot& plot : merge_alike(plots)) {
    const int length = std::ssize(farm.plots.emplace_back(to_farm_plot(plot, cell_soil)).kc);
    const SeasonCursor& cursor = cursors.emplace_back(record, plot.calendar.planting, length);
    day = std::min(day, cursor.starts.front());
    end = std::max(end, cursor.starts[farm.years] + length);
  }

  int month_end = day;
  bool new_month = true;
  while (day < end) {
    const int in_record = (day + record_days) % record_days;
    const auto next_month = std::ranges::upper_bound(months, in_record);
    new_month = new_month || day == month_end;
    month_end = day + *next_month - in_record;
    kernels::Stretch stretch{.day = in_record,
                             .month = static_cast<int>(next_month - months.begin() - 1) % 12,
                             .new_month = new_month,
                             .booked = day == in_record};
    int until = std::min(month_end, end);
    for (int plot = 0; plot < std::ssize(cursors); ++plot) {
      SeasonCursor& cursor = cursors[plot];
      while (cursor.starts[cursor.next] + cursor.length <= day) ++cursor.next;
      const int start = cursor.starts[cursor.next];
      const int season = static_cast<int>(cursor.next) - 1;
      until = std::min(until, start > day ? start : start + cursor.length);
      if (start <= day) stretch.growing.push_back({plot, day - start, season < farm.years ? season : -1});
    }
    stretch.days = until - day;
    day = until;
    if (stretch.growing.empty()) continue;
    farm.stretches.push_back(std::move(stretch));
    new_month = false;
  }
  return farm;
}

}  // namespace sunlift
