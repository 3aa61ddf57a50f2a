#include "engine/simulation/season.hpp"

#include <algorithm>

namespace sunlift {

std::vector<double> daily_kc(const CropTraits& crop) {
  std::vector<double> kc(crop.season_days());
  double stage_start = 0;
  for (size_t stage = 0; stage < crop.kc.size(); ++stage) {
    const double stage_end = stage_start + crop.stage_days[stage];
    for (auto day = static_cast<int>(stage_start); day < stage_end && day < std::ssize(kc); ++day) {
      kc[day] += crop.kc[stage] * (std::min(stage_end, day + 1.0) - std::max<double>(stage_start, day));
    }
    stage_start = stage_end;
  }
  return kc;
}

std::vector<int> month_starts(Record record) {
  std::vector<int> starts{0};
  for (int year = record.first_year; year <= record.last_year; ++year) {
    for (int month = 1; month <= 12; ++month) starts.push_back(starts.back() + days_in_month(year, month));
  }
  return starts;
}

std::vector<kernels::SeasonStart> season_starts(Record record, MonthDay planting) {
  std::vector<kernels::SeasonStart> starts;
  starts.reserve(record.years());
  for (int year = 0; year < record.years(); ++year) {
    const int day = record.index({record.first_year + year, planting.month, planting.day});
    starts.push_back({day, year * 12 + record.date(day).month - 1});
  }
  return starts;
}

kernels::Bucket make_bucket(const Calendar& calendar, const SoilTraits& cell_soil) {
  const CropTraits& crop = calendar.crop;
  const SoilTraits& soil = calendar.soil ? *calendar.soil : cell_soil;
  const double saturation_mm = soil.saturation_mm_per_m * crop.root_depth_m;
  kernels::Bucket bucket{.wilting_mm = soil.wilting_point_mm_per_m * crop.root_depth_m,
                         .field_capacity_mm = soil.field_capacity_mm_per_m * crop.root_depth_m,
                         .brim_mm = saturation_mm + crop.bund_mm,
                         .fixed_depth_mm = calendar.depth_mm};
  if (crop.ponded()) {
    bucket.max_percolation_mm = soil.puddled_percolation_mm_per_day;
    bucket.trigger_mm = saturation_mm;
    bucket.initial_mm = bucket.refill_to_mm = saturation_mm + crop.pond_mm;
  } else {
    const double available_mm = bucket.field_capacity_mm - bucket.wilting_mm;
    bucket.max_percolation_mm = soil.max_percolation_mm_per_day;
    bucket.trigger_mm = bucket.wilting_mm + (1 - calendar.management.allowed_depletion) * available_mm;
    bucket.initial_mm = bucket.wilting_mm + calendar.management.initial_moisture * available_mm;
    bucket.refill_to_mm = bucket.field_capacity_mm;
  }
  return bucket;
}

}  // namespace sunlift
