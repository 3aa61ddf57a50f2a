// Numbers, coordinates, areas, dates and CF time units.
#include <cmath>

#include "io/text/quantities.hpp"
#include "io/weather/calendar.hpp"
#include "tests/fuzz/fuzz.hpp"

void sunlift::fuzz::take(std::string_view input) {
  for (const Spelling spelling : {Spelling{}, Spelling{true, Spelling::DateOrder::day_first}}) {
    unless_refused([&] { require(std::isfinite(parse_number(input, spelling))); });
    unless_refused([&] { require(std::abs(parse_latitude(input, spelling)) <= 90); });
    unless_refused([&] { require(std::abs(parse_longitude(input, spelling)) <= 180); });
    unless_refused([&] { require(std::isfinite(std::sqrt(parse_area_m2(input, Bigha{6772.63}, spelling)))); });
    unless_refused([&] {
      const MonthDay date = parse_month_day(input, spelling);
      require(parse_month_day(to_string(date)) == date);
    });
    unless_refused([&] { require(is_valid(parse_date(input, spelling))); });
  }
  for (const char* name : {"standard", "julian", "noleap", "360_day"}) {
    unless_refused([&] {
      const TimeUnits units = TimeUnits::parse(input, name);
      const auto day = static_cast<int>(divide_down(units.minute(400), minutes_per_day));
      require(units.calendar.day(units.calendar.date(day)) == day);
    });
  }
}
