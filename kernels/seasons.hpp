// Where the seasons of one crop calendar lie in a record of daily weather.
#pragma once

#include <span>

namespace sunlift::kernels {

struct SeasonStart {
  int day = 0;    // from the record's first
  int month = 0;  // the record's month that holds that day
};

/// A season that outruns the record continues from the record's first day. Seasons do not overlap.
///
/// Kernels add a month's water to `booked[month % booked.size()]`, so twelve entries gather the calendar months
/// over all years, and one entry for each month of the record keeps the years apart.
struct Seasons {
  std::span<const int> month_starts;  // the first day of each month, and then the record's length
  std::span<const SeasonStart> starts;
  std::span<const double> kc;  // for each day of a season

  [[nodiscard]] int months() const { return static_cast<int>(month_starts.size()) - 1; }
  [[nodiscard]] int length() const { return static_cast<int>(kc.size()); }
  [[nodiscard]] int days_left_in_month(SeasonStart at) const { return month_starts[at.month + 1] - at.day; }

  /// Moves on by at most days_left_in_month().
  void advance(SeasonStart& at, int days) const {
    at.day += days;
    if (days_left_in_month(at) == 0 && ++at.month == months()) at = {};
  }
};

}  // namespace sunlift::kernels
