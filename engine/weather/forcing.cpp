#include "engine/weather/forcing.hpp"

namespace sunlift {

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
