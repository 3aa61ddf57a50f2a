// The one reader for numbers, coordinates, areas and dates as people write them.
// Each parser throws an InputError that gives the value and the remedy; the caller adds the place.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/date.hpp"

namespace sunlift {

/// What the file around a value has settled about its spelling.
struct Spelling {
  enum class DateOrder { unsettled, day_first, month_first };
  bool decimal_comma = false;
  DateOrder date_order = DateOrder::unsettled;
};

/// A finite number: "1,00,800", "2.5e3", "१२".
double parse_number(std::string_view text, Spelling spelling = {});
std::optional<double> try_parse_number(std::string_view text, Spelling spelling = {});

/// Degrees: "27.7", "27°42'N".
double parse_latitude(std::string_view text, Spelling spelling = {});
double parse_longitude(std::string_view text, Spelling spelling = {});

/// The square metres in the units that differ from place to place.
struct Bigha {
  double m2 = 0;
  double kattha_m2 = m2 / 20;
  double dhur_m2 = m2 / 400;
};
/// "1.5 acre", or with a local `bigha`, "2 bigha 5 kattha".
double parse_area_m2(std::string_view text, const std::optional<Bigha>& bigha, Spelling spelling = {});

/// "11-15", "15 Nov", "Nov 15", "2024-11-15".
MonthDay parse_month_day(std::string_view text, Spelling spelling = {});
Date parse_date(std::string_view text, Spelling spelling = {});

/// Rounded and grouped in lakhs: "23,28,030".
std::string in_lakhs(double amount);

}  // namespace sunlift
