// The calendars of climate models, and the time units of CF files (CF Conventions, section 4.4).
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/date.hpp"

namespace sunlift {

inline constexpr int minutes_per_day = 1440;

/// Division that rounds down, for times before the epoch. `divisor` is positive.
constexpr std::int64_t divide_down(std::int64_t value, std::int64_t divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

/// Days are numbered from the calendar's own 1 January 1970, and times are minutes from then.
struct ModelCalendar {
  enum class Kind { gregorian, julian, no_leap, all_leap, days_360 };
  Kind kind = Kind::gregorian;

  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] int month_length(int year, int month) const;
  [[nodiscard]] int day(Date date) const;
  [[nodiscard]] Date date(int day) const;

  /// "2018-11-15", with the time of day unless that is midnight.
  [[nodiscard]] std::string describe(std::int64_t minute) const;

  bool operator==(const ModelCalendar&) const = default;
};

struct TimeUnits {
  ModelCalendar calendar;
  double origin_minute = 0;
  double minutes_per_unit = 0;

  /// From "days since 1900-12-31" and "noleap". Throws InputError.
  static TimeUnits parse(std::string_view units, std::string_view calendar_name);

  /// Throws InputError at a time outside the years 1 to 9999.
  [[nodiscard]] std::int64_t minute(double value) const;
};

}  // namespace sunlift
