#include "engine/weather/forcing.hpp"

#include <algorithm>

namespace sunlift {

kernels::Lanes highest_of(const DailyLanes& days) {
  kernels::Lanes highest{};
  for (const kernels::Lanes& day : days) {
#pragma GCC unroll 16
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) highest[lane] = std::max(highest[lane], day[lane]);
  }
  return highest;
}

Monthly monthly_means(const DailyLanes& days, int lane, Record record, bool as_total) {
  Monthly sums{};
  Monthly counts{};
  size_t day = 0;
  for (int year = record.first_year; year <= record.last_year; ++year) {
    for (int month = 0; month < 12; ++month) {
      const int length = days_in_month(year, month + 1);
      for (int i = 0; i < length; ++i) sums[month] += days[day++][lane];
      counts[month] += as_total ? 1 : length;
    }
  }
  for (int month = 0; month < 12; ++month) sums[month] /= counts[month];
  return sums;
}

}  // namespace sunlift
