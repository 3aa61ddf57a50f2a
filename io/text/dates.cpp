// Dates and planting dates.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/bikram_sambat.hpp"
#include "io/text/csv.hpp"
#include "io/text/embedded.hpp"
#include "io/text/quantities.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr int any_leap_year = 2000;
constexpr int mid_month = 15;

// Bikram Sambat runs 57 years ahead, and no farm is planned as far ahead as that.
constexpr int first_sambat_planting = 2060;
constexpr int recent_sambat_year = 2081;

struct DateParts {
  std::vector<int> numbers;
  std::optional<size_t> year_at;  // which of the numbers has four digits
  int named_month = 0;
  char separator = ' ';
  bool is_sambat = false;  // by its month's name, or by the letters BS
};

int month_named(const std::string& word) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  constexpr std::array<std::string_view, 12> devanagari{"जनवरी",
                                                        "फरवरी फेब्रुअरी",
                                                        "मार्च",
                                                        "अप्रैल अप्रिल",
                                                        "मई मे",
                                                        "जून जुन",
                                                        "जुलाई",
                                                        "अगस्त अगस्ट",
                                                        "सितंबर सितम्बर सेप्टेम्बर",
                                                        "अक्टूबर अक्तूबर अक्टोबर",
                                                        "नवंबर नवम्बर नोभेम्बर",
                                                        "दिसंबर दिसम्बर डिसेम्बर"};
  for (size_t i = 0; i < names.size(); ++i) {
    if (word.size() >= 3 && names[i].starts_with(word)) return static_cast<int>(i) + 1;
    if (!is_letter(word.front()) && std::ranges::count(split(devanagari[i], " "), word) > 0)
      return static_cast<int>(i) + 1;
  }
  return 0;
}

// Weekdays, and the endings of 1st, 2nd, 3rd and 4th.
bool says_nothing(const std::string& word) {
  constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                     "friday", "saturday", "sunday"};
  return word.empty() || word == "st" || word == "nd" || word == "rd" || word == "th" || word == "गते" || word == "ad" ||
         (word.size() >= 3 &&
          std::ranges::any_of(weekdays, [&](std::string_view day) { return day.starts_with(word); }));
}

std::optional<DateParts> split_date(std::string_view text) {
  const std::string plain = plain_text(text);
  std::string_view rest = plain;
  // A time of day follows the date after a space or a T.
  if (const size_t colon = rest.find(':'); colon != std::string_view::npos)
    rest = rest.substr(0, rest.find_last_of(" T", colon));
  // A date that has lost its format in a spreadsheet.
  if (rest.size() == 5 && std::ranges::all_of(rest, is_digit) && rest >= "18264" && rest <= "73415") {
    const Date date = date_from_serial(std::stoi(std::string(rest)));
    return DateParts{{date.year, date.month, date.day}, 0};
  }
  const auto is_in_word = [](char c) { return is_letter(c) || static_cast<unsigned char>(c) >= 0x80; };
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
    const std::string word = fold_name(take_while(rest, is_in_word));
    if (word == "bs") {
      parts.is_sambat = true;
    } else if (!says_nothing(word)) {
      const int gregorian = month_named(word);
      const int month = gregorian != 0 ? gregorian : bikram_sambat_month(word);
      if (parts.named_month != 0 || month == 0) return std::nullopt;
      parts.named_month = month;
      parts.is_sambat = parts.is_sambat || gregorian == 0;
    }
    const std::string_view marks = take_while(rest, [&](char c) { return !is_digit(c) && !is_in_word(c); });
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
std::optional<Date> read_date(std::optional<DateParts> parts, std::string_view text, Spelling spelling) {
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
  const bool own_spelling = !has_year && parts->separator == '-';
  const MonthDay date =
      order_day_and_month(numbers[0], numbers[1], text, own_spelling ? spelling.hyphen_order : spelling.date_order);
  return Date{year, date.month, date.day};
}

std::optional<PlantingDay> season_planting(std::string_view text) {
  std::string folded = fold_name(text);
  // As in "Rabi season" and "Rabi 2024-25".
  std::erase_if(folded, is_digit);
  if (folded.ends_with("season")) folded.resize(folded.size() - 6);
  for (CsvReader row(embedded_config("seasons.csv"), ','); row.next() && !folded.empty();) {
    if (row.is_comment() || !is_digit(row.field(1).front())) continue;
    if (row.field(0) == folded || std::ranges::count(split(row.field(2), "|"), folded, fold_name) > 0) {
      const MonthDay day = parse_month_day(row.field(1));
      return PlantingDay{day,
                         fmt::format("The planting date '{}' names a season, so {} is assumed.", text, in_words(day)),
                         std::string(row.field(0))};
    }
  }
  return std::nullopt;
}

}  // namespace

Date date_from_serial(int serial) { return date_from_day_number(day_number({1899, 12, 30}) + serial); }

PlantingDay parse_planting(std::string_view text, Spelling spelling) {
  std::optional<DateParts> parts = split_date(text);
  const bool lacks_day = parts && parts->named_month != 0 && parts->numbers.size() == (parts->year_at ? 1 : 0);
  if (lacks_day) parts->numbers.push_back(mid_month);
  const bool says_sambat =
      parts && (parts->is_sambat || (spelling.is_sambat && parts->named_month == 0 && !parts->year_at));
  std::optional<Date> date = read_date(std::move(parts), text, spelling);
  const bool is_sambat = date && (says_sambat || date->year >= first_sambat_planting);
  if (is_sambat) date = from_bikram_sambat({date->year != 0 ? date->year : recent_sambat_year, date->month, date->day});
  if (date && is_valid({any_leap_year, date->month, date->day})) {
    const MonthDay day{date->month, date->day};
    if (!lacks_day && !is_sambat) return {day};
    return {day, lacks_day ? fmt::format("The planting date '{}' names no day, so {} is taken.", text, in_words(day))
                           : fmt::format("The planting date '{}' is read as Bikram Sambat: {}.", text, in_words(day))};
  }
  if (std::optional<PlantingDay> season = season_planting(text)) return std::move(*season);
  throw InputError(fmt::format("'{}' is not a day of the year. Write it like \"15 Nov\" or \"11-15\".", text));
}

MonthDay parse_month_day(std::string_view text, Spelling spelling) {
  const PlantingDay planting = parse_planting(text, spelling);
  if (planting.doubt.empty()) return planting.day;
  throw InputError(
      fmt::format("'{}' is not a day of the Gregorian year. Write it like \"{}\".", text, in_words(planting.day)));
}

Date parse_date(std::string_view text, Spelling spelling) {
  const std::optional<DateParts> parts = split_date(text);
  if (parts && parts->is_sambat) return parse_bikram_sambat(text, spelling);
  const std::optional<Date> date = read_date(parts, text, spelling);
  if (!date || !is_valid(*date)) {
    throw InputError(fmt::format("'{}' is not a date with a four-digit year. Write it like 2024-11-15.", text));
  }
  return *date;
}

Date parse_bikram_sambat(std::string_view text, Spelling spelling) {
  const std::optional<Date> written = read_date(split_date(text), text, spelling);
  if (const std::optional<Date> date = written ? from_bikram_sambat(*written) : std::nullopt) return *date;
  throw InputError(
      fmt::format("'{}' is not a day of Bikram Sambat from 2000 to 2100. Write it like 2081-08-01.", text));
}

}  // namespace sunlift
