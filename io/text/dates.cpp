// Dates and planting dates.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/quantities.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr int any_leap_year = 2000;

struct DateParts {
  std::vector<int> numbers;
  std::optional<size_t> year_at;  // which of the numbers has four digits
  int named_month = 0;
  char separator = ' ';
};

int month_named(const std::string& word) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  for (size_t i = 0; i < names.size(); ++i) {
    if (word.size() >= 3 && names[i].starts_with(word)) return static_cast<int>(i) + 1;
  }
  return 0;
}

// Weekdays, and the endings of 1st, 2nd, 3rd and 4th.
bool says_nothing(const std::string& word) {
  constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                     "friday", "saturday", "sunday"};
  return word.empty() || word == "st" || word == "nd" || word == "rd" || word == "th" ||
         (word.size() >= 3 &&
          std::ranges::any_of(weekdays, [&](std::string_view day) { return day.starts_with(word); }));
}

std::optional<DateParts> split_date(std::string_view text) {
  const std::string plain = plain_text(text);
  std::string_view rest = plain;
  // A time of day follows the date after a space or a T.
  if (const size_t colon = rest.find(':'); colon != std::string_view::npos)
    rest = rest.substr(0, rest.find_last_of(" T", colon));
  DateParts parts;
  while (!rest.empty()) {
    const std::string_view digits = take_while(rest, is_digit);
    int number = 0;
    std::from_chars(digits.begin(), digits.end(), number);
    if (digits.size() == 8 && parts.numbers.empty()) {
      parts = {{number / 10000, number / 100 % 100, number % 100}, 0};
    } else if (digits.size() > 4 || digits.size() == 3) {
      return std::nullopt;
    } else if (!digits.empty()) {
      if (digits.size() == 4) parts.year_at = parts.numbers.size();
      parts.numbers.push_back(number);
    }
    const std::string word = fold_name(take_while(rest, is_letter));
    if (!says_nothing(word)) {
      if (parts.named_month != 0 || month_named(word) == 0) return std::nullopt;
      parts.named_month = month_named(word);
    }
    const std::string_view marks = take_while(rest, [](char c) { return !is_digit(c) && !is_letter(c); });
    if (marks.find_first_not_of(" -/.,") != std::string_view::npos) return std::nullopt;
    if (!marks.empty()) parts.separator = marks.front();
  }
  return parts;
}

MonthDay order_day_and_month(int first, int second, std::string_view text, Spelling::DateOrder order) {
  if (first > 12 || first == second) return {second, first};
  if (second > 12) return {first, second};
  if (order == Spelling::DateOrder::unsettled) {
    throw InputError(fmt::format(
        "'{}' could have the day or the month first. Name the month, as in \"3 Apr\", or write 2024-04-03.", text));
  }
  return order == Spelling::DateOrder::day_first ? MonthDay{second, first} : MonthDay{first, second};
}

// The year is 0 if the text has none, or only two digits of it.
std::optional<Date> read_date(std::string_view text, Spelling spelling) {
  std::optional<DateParts> parts = split_date(text);
  if (!parts) return std::nullopt;
  std::vector<int>& numbers = parts->numbers;
  const size_t needed = parts->named_month != 0 ? 1 : 2;
  const bool has_year = parts->year_at || numbers.size() > needed;
  if (numbers.size() != needed + (has_year ? 1 : 0)) return std::nullopt;
  const int year = parts->year_at ? numbers[*parts->year_at] : 0;
  if (has_year) numbers.erase(numbers.begin() + static_cast<std::ptrdiff_t>(parts->year_at.value_or(needed)));

  if (parts->named_month != 0) return Date{year, parts->named_month, numbers[0]};
  if (parts->year_at == 0U) return Date{year, numbers[0], numbers[1]};
  // "24-11-15" may have its year at either end.
  if (has_year && !parts->year_at && parts->separator == '-') return std::nullopt;
  // "07-01" is Sunlift's own spelling, and is always month first.
  const bool own_spelling = !has_year && parts->separator == '-';
  const MonthDay date = order_day_and_month(numbers[0], numbers[1], text,
                                            own_spelling ? Spelling::DateOrder::month_first : spelling.date_order);
  return Date{year, date.month, date.day};
}

}  // namespace

MonthDay parse_month_day(std::string_view text, Spelling spelling) {
  const std::optional<Date> date = read_date(text, spelling);
  if (!date || !is_valid({any_leap_year, date->month, date->day})) {
    throw InputError(fmt::format("'{}' is not a day of the year. Write it like \"15 Nov\" or \"11-15\".", text));
  }
  return {date->month, date->day};
}

Date parse_date(std::string_view text, Spelling spelling) {
  const std::optional<Date> date = read_date(text, spelling);
  if (!date || !is_valid(*date)) {
    throw InputError(fmt::format("'{}' is not a date with a four-digit year. Write it like 2024-11-15.", text));
  }
  return *date;
}

}  // namespace sunlift
