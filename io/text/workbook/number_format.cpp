#include "io/text/workbook/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/measures.hpp"
#include "io/text/scanner.hpp"
#include "io/text/workbook/sheet_cells.hpp"

namespace sunlift {

NumberFormat::NumberFormat(std::string_view code) {
  std::string signs;
  std::string literal;  // after the last digit
  while (!code.empty() && code.front() != ';') {
    const char c = code.front();
    code.remove_prefix(1);
    if (c == '"' || c == '[') {
      const std::string_view inside = take_while(code, [&](char next) { return next != (c == '[' ? ']' : '"'); });
      if (c == '"') literal += inside;
    } else if (c == '\\') {
      literal += code.substr(0, 1);
    } else if (c != '_' && c != '*') {
      signs += c;
      if (c == '0' || c == '#') literal.clear();
      continue;
    }
    code.remove_prefix(std::min<size_t>(code.size(), 1));
  }
  std::string letters = fold_name(signs);
  if (letters.starts_with("general")) letters.clear();
  const auto has = [&](char c) { return letters.find(c) != std::string::npos; };
  kind_ = signs.find('%') != std::string::npos ? Kind::percent
          : has('d')                           ? Kind::date
          : has('h') || has('s')               ? Kind::time
          : has('m')                           ? Kind::month
          : has('y')                           ? Kind::date
                                               : Kind::number;
  unit_ = split_heading(fmt::format("({})", literal)).unit;
  // Money is read wherever it is wanted, with or without its sign.
  if (converts(unit_, money_unit)) unit_.clear();
  has_two_decimals_ = signs.ends_with(".00");
  if (signs.find_first_not_of('0') == std::string::npos) least_digits_ = std::min<size_t>(signs.size(), 30);
}

NumberFormat NumberFormat::builtin(size_t id) {
  if (id == 2) return NumberFormat("0.00");
  if (id == 9 || id == 10) return NumberFormat("0%");
  if (id == 17) return NumberFormat("mmm-yy");
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return NumberFormat("h:mm");
  const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return is_date ? NumberFormat("d") : NumberFormat();
}

std::string NumberFormat::show(double value, bool dates_from_1904) const {
  constexpr double last_serial = 2'957'000;  // late in the year 9999
  constexpr int days_to_1904 = 1462;
  if (kind_ == Kind::percent) return shown_number(value * 100) + "%";
  if (kind_ == Kind::number || !(value >= 0 && value < last_serial)) {
    std::string text = shown_number(value);
    if (text.size() < least_digits_ && std::ranges::all_of(text, is_digit))
      text.insert(0, least_digits_ - text.size(), '0');
    if (has_two_decimals_ && text.size() > 2 && text[text.size() - 2] == '.') text += '0';
    return unit_.empty() ? text : text + " " + unit_;
  }
  const std::int64_t minutes = std::llround(value * 1440);
  std::string clock = fmt::format("{:02}:{:02}", minutes % 1440 / 60, minutes % 60);
  if (kind_ == Kind::time && minutes < 1440) return clock;
  const Date date = date_from_serial(static_cast<int>(minutes / 1440) + (dates_from_1904 ? days_to_1904 : 0));
  // Excel takes a typed 11-15 for November 2015, and keeps a 1st that nobody meant.
  if (kind_ == Kind::month && date.day == 1) return fmt::format("{} {}", month_names.at(date.month - 1), date.year);
  return minutes % 1440 == 0 ? to_string(date) : to_string(date) + " " + clock;
}

}  // namespace sunlift
