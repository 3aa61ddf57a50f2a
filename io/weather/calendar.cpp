#include "io/weather/calendar.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

using CalendarKind = ModelCalendar::Kind;

int days_before_year(CalendarKind kind, int year) {
  const int years = year - 1970;
  switch (kind) {
    case CalendarKind::julian:
      return 365 * years + static_cast<int>(divide_down(years + 1, 4));
    case CalendarKind::no_leap:
      return 365 * years;
    case CalendarKind::all_leap:
      return 366 * years;
    case CalendarKind::days_360:
      return 360 * years;
    case CalendarKind::gregorian:
      break;
  }
  return day_number({year, 1, 1});
}

CalendarKind calendar_named(std::string_view name) {
  const std::string folded = fold_name(name);
  if (folded.empty() || folded == "standard" || folded.ends_with("gregorian")) return CalendarKind::gregorian;
  if (folded == "julian") return CalendarKind::julian;
  if (folded == "noleap" || folded == "365day") return CalendarKind::no_leap;
  if (folded == "allleap" || folded == "366day") return CalendarKind::all_leap;
  if (folded == "360day") return CalendarKind::days_360;
  throw InputError(fmt::format("the calendar '{}' is not a CF calendar. Use standard, noleap or 360_day.", name));
}

double minutes_in_unit(const std::string& unit) {
  if (unit.starts_with("month") || unit.starts_with("year")) {
    throw InputError(fmt::format("time is counted in {}, so this is monthly or yearly data. Give daily data.", unit));
  }
  if (unit == "d" || unit.starts_with("day")) return minutes_per_day;
  if (unit == "h" || unit.starts_with("hour") || unit.starts_with("hr")) return 60;
  if (unit.starts_with("min")) return 1;
  if (unit == "s" || unit.starts_with("sec")) return 1 / 60.0;
  if (unit.starts_with("millisec")) return 1 / 60e3;
  if (unit.starts_with("microsec")) return 1 / 60e6;
  if (unit.starts_with("nanosec")) return 1 / 60e9;
  return 0;
}

// Takes `mark` and the digits after it. Without them, takes nothing and gives `fallback`.
int take_time_part(std::string_view& text, std::string_view marks, int fallback) {
  if (text.size() < 2 || marks.find(text[0]) == std::string_view::npos || !is_digit(text[1])) return fallback;
  text.remove_prefix(1);
  const std::string_view digits = take_while(text, is_digit).substr(0, 5);
  std::from_chars(digits.begin(), digits.end(), fallback);
  return fallback;
}

}  // namespace

std::string_view ModelCalendar::name() const {
  constexpr std::array<std::string_view, 5> names{"standard", "julian", "noleap", "all_leap", "360_day"};
  return names[static_cast<size_t>(kind)];
}

int ModelCalendar::month_length(int year, int month) const {
  if (kind == Kind::days_360) return 30;
  if (month != 2 || kind == Kind::gregorian) return days_in_month(year, month);
  return kind == Kind::all_leap || (kind == Kind::julian && year % 4 == 0) ? 29 : 28;
}

int ModelCalendar::day(Date date) const {
  int number = days_before_year(kind, date.year) + date.day - 1;
  for (int month = 1; month < date.month; ++month) number += month_length(date.year, month);
  return number;
}

Date ModelCalendar::date(int day) const {
  if (kind == Kind::gregorian) return date_from_day_number(day);
  Date date{1970 + day / 365, 1, 1};
  while (days_before_year(kind, date.year) > day) --date.year;
  while (days_before_year(kind, date.year + 1) <= day) ++date.year;
  date.day += day - days_before_year(kind, date.year);
  while (date.day > month_length(date.year, date.month)) date.day -= month_length(date.year, date.month++);
  return date;
}

std::string ModelCalendar::describe(std::int64_t minute) const {
  const std::int64_t number = divide_down(minute, minutes_per_day);
  const std::int64_t clock = minute - number * minutes_per_day;
  const std::string text = to_string(date(static_cast<int>(number)));
  return clock == 0 ? text : fmt::format("{} {:02}:{:02}", text, clock / 60, clock % 60);
}

// UDUNITS knows only the standard calendar, so the origin is read here.
TimeUnits TimeUnits::parse(std::string_view units, std::string_view calendar_name) {
  TimeUnits parsed{{calendar_named(calendar_name)}};
  std::string_view rest = trimmed(units);
  parsed.minutes_per_unit = minutes_in_unit(fold_name(take_while(rest, is_letter)));
  rest = trimmed(rest);
  const bool has_since = fold_name(take_while(rest, is_letter)) == "since";
  while (rest.starts_with("  ")) rest.remove_prefix(1);
  Date origin;
  origin.year = take_time_part(rest, " ", -1);
  origin.month = take_time_part(rest, "-", 0);
  origin.day = take_time_part(rest, "-", 0);
  if (!has_since || parsed.minutes_per_unit == 0 || origin.year < 0 || origin.year > 9999 || origin.month < 1 ||
      origin.month > 12 || origin.day < 1 || origin.day > parsed.calendar.month_length(origin.year, origin.month)) {
    throw InputError(
        fmt::format("the time units '{}' are not understood. Use CF's, as \"days since 2009-01-01\".", units));
  }
  // The standard calendar is Julian before October 1582, and the Julian 1970 began 13 days after the Gregorian.
  const bool julian_origin = parsed.calendar.kind == CalendarKind::gregorian && origin < Date{1582, 10, 5} &&
                             !fold_name(calendar_name).starts_with("proleptic");
  const int day = julian_origin ? ModelCalendar{CalendarKind::julian}.day(origin) + 13 : parsed.calendar.day(origin);
  parsed.origin_minute = static_cast<double>(day) * minutes_per_day + take_time_part(rest, " T", 0) * 60;
  parsed.origin_minute += take_time_part(rest, ":", 0);
  parsed.origin_minute += take_time_part(rest, ":", 0) / 60.0;
  return parsed;
}

std::int64_t TimeUnits::minute(double value) const {
  const double minutes = std::round(origin_minute + value * minutes_per_unit);
  const auto start_of = [&](int year) { return static_cast<double>(calendar.day({year, 1, 1})) * minutes_per_day; };
  if (!(minutes >= start_of(1) && minutes < start_of(10000))) {
    throw InputError(fmt::format("the time {} is no date. The file is damaged or unfinished: get it again.", value));
  }
  return static_cast<std::int64_t>(minutes);
}

}  // namespace sunlift
