// The time of each row of a weather table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/bikram_sambat.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/formats/products.hpp"
#include "io/weather/formats/table_keys.hpp"
#include "io/weather/timeline.hpp"

namespace sunlift {
namespace {

// The minutes of "2024-11-15 13:30", "13:30" or "1:30 PM". 0 without a time of day.
int clock_minutes(std::string_view text) {
  const size_t colon = text.find(':');
  if (colon == std::string_view::npos) return 0;
  const size_t start = text.find_last_of(" T", colon) + 1;
  std::optional<double> hour = try_parse_number(text.substr(start, colon - start));
  const std::optional<double> minute = try_parse_number(text.substr(colon + 1, 2));
  if (!hour || !minute || *hour < 0 || *hour > 24 || *minute < 0 || *minute > 59) {
    throw InputError(fmt::format("'{}' has no valid time of day. Write it like 13:30.", text));
  }
  const std::string folded = fold_name(text);
  if (folded.ends_with("am") || folded.ends_with("pm")) hour = std::fmod(*hour, 12) + (folded.ends_with("pm") ? 12 : 0);
  return static_cast<int>(*hour * 60 + *minute);
}

}  // namespace

std::optional<int> find_labelled_column(const Table& table, std::initializer_list<std::string_view> folded_names) {
  if (const std::optional<int> exact = table.find_column(folded_names)) return exact;
  const auto found = std::ranges::find_if(table.header(), [&](const std::string& name) {
    return std::ranges::count(folded_names, fold_name(name.substr(0, name.find_first_of("([")))) > 0;
  });
  return found == table.header().end() ? std::nullopt : std::optional<int>(found - table.header().begin());
}

TimeColumns::TimeColumns(const Table& table, const FileHints& hints)
    : table_(table), is_bikram_sambat_(hints.is_bikram_sambat) {
  year_ = table.find_column({"year", "yr", "yyyy"});
  month_ = table.find_column({"month", "mo", "mon", "mn"});
  day_ = table.find_column({"day", "dy", "dd", "dt"});
  day_of_year_ = table.find_column({"doy", "dayofyear", "julianday", "jday"});
  hour_ = table.find_column({"hour", "hr"});
  date_ = hints.date_column.empty()
              ? find_labelled_column(table, {"date", "datetime", "timestamp", "validtime", "yyyymmdd", "मिति", "दिनांक"})
              : table.column({hints.date_column});
  clock_ = table.find_column({"time"});
  if (!date_ && !(year_ && ((month_ && day_) || day_of_year_))) {
    if ((month_ && !day_ && !clock_) ||
        (table.find_column({"jan", "january"}) && table.find_column({"dec", "december"}))) {
      throw InputError(table.name(), "this is monthly data. Give daily data, a row for each day.");
    }
    date_ = clock_ ? clock_ : day_ ? day_ : table.find_column({"system:time_start"});
    is_index_ = !date_ && table.find_column({"system:index"});
    if (!date_) date_ = table.column({"date", "system:index"});
    clock_.reset();
  }
  using Order = Spelling::DateOrder;
  spelling_ = date_ ? table.spelling(*date_) : table.spelling();
  if (hints.day_first) spelling_.date_order = *hints.day_first ? Order::day_first : Order::month_first;
  for (auto& [id, place] : places_above(table))
    utc_offset_s_ = std::clamp(place["utcoffsetseconds"], -86'400.0, 86'400.0);
}

bool TimeColumns::has_time(size_t row) const {
  return std::ranges::all_of(date_ ? std::vector{date_} : std::vector{year_, month_ && day_ ? day_ : day_of_year_},
                             [&](std::optional<int> column) {
                               const std::string_view cell = table_.text(row, column.value_or(0));
                               return !cell.empty() && !is_letter(cell.front());
                             });
}

bool TimeColumns::starts_table(size_t row) const {
  return date_ && table_.text(row, *date_) == table_.header()[*date_];
}

bool TimeColumns::stamps_eve(size_t row, const std::vector<std::int64_t>& minutes, double lon) const {
  constexpr double slack_minutes = 100;  // a country's clock is not the sun's
  if (!date_ || minutes.size() < 2 || usual_step(minutes) != minutes_per_day) return false;
  const std::int64_t clock = minutes.front() - divide_down(minutes.front(), minutes_per_day) * minutes_per_day;
  const std::string_view cell = table_.text(row, *date_);
  const bool says_utc =
      cell.ends_with("+00:00") || cell.ends_with("+0000") || cell.ends_with('Z') || cell.ends_with("UTC");
  // Elsewhere a whole hour is more likely the time of a reading.
  const bool is_a_start = product_of(table_) == Product::open_meteo || (says_utc && clock % 60 != 0);
  return is_a_start && std::abs(static_cast<double>(clock) + 4 * lon - minutes_per_day) < slack_minutes;
}

std::int64_t TimeColumns::minute_in(std::string_view text) const {
  const std::optional<double> number =
      text.find('-') == std::string_view::npos ? try_parse_number(text, spelling_) : std::nullopt;
  if (is_index_) {
    // As 20240131, 20240131_0 for one of several places, and 20240131T13 for an hour.
    const bool has_hour = text.size() >= 11 && text[8] == 'T';
    return std::int64_t{day_number(parse_date(text.substr(0, 8)))} * minutes_per_day +
           (has_hour ? clock_minutes(std::string(text.substr(9, 2)) + ":00") : 0);
  }
  // Seconds or milliseconds since 1970, as services give them. An hour written 2024013113 is later than any of theirs.
  if (number && *number > 3e8 && *number < 1.9e9) return std::llround((*number + utc_offset_s_) / 60);
  if (number && *number > 3e11 && *number < 1e13) return std::llround(*number / 60e3);
  // A spreadsheet's count of days, with the time as its fraction.
  if (number && *number > 18'264 && *number < 73'415 && !is_bikram_sambat_) {
    return std::int64_t{day_number(date_from_serial(0))} * minutes_per_day + std::llround(*number * minutes_per_day);
  }
  const Date date = is_bikram_sambat_ ? parse_bikram_sambat(text, spelling_) : parse_date(text, spelling_);
  return std::int64_t{day_number(date)} * minutes_per_day + clock_minutes(text);
}

int TimeColumns::whole(size_t row, std::optional<int> column, Range range) const {
  const double value = table_.number(row, column.value_or(0), range);
  if (value != std::floor(value))
    table_.fail(row, column.value_or(0), fmt::format("{} has a fraction. Give a whole number.", value));
  return static_cast<int>(value);
}

std::int64_t TimeColumns::minute(size_t row) const {
  std::int64_t minute = 0;
  if (date_) {
    try {
      minute = minute_in(table_.text(row, *date_));
    } catch (const InputError& error) {
      const std::string year = plain_text(table_.text(row, *date_)).substr(0, 4);
      const bool may_be_sambat = !is_bikram_sambat_ && year >= "2040" && year <= "2100";
      table_.fail(row, *date_, error.what() + std::string(may_be_sambat ? sambat_advice : ""));
    }
  } else {
    const int year = whole(row, year_, {1000, 9999});
    const bool by_month = month_ && day_;
    const int month = by_month ? whole(row, month_, {1, 12}) : 1;
    const double last = !by_month ? days_in_year(year) : is_bikram_sambat_ ? 32 : days_in_month(year, month);
    const int day = whole(row, by_month ? day_ : day_of_year_, {1, last});
    const Date written{year, month, by_month ? day : 1};
    const std::optional<Date> date = is_bikram_sambat_ ? from_bikram_sambat(written) : written;
    if (!date) throw InputError(table_.place(row), "this is not a day of Bikram Sambat from 2000 to 2100. Correct it.");
    minute = std::int64_t{day_number(*date) + (by_month ? 0 : day - 1)} * minutes_per_day;
  }
  if (minute % minutes_per_day != 0) return minute;
  const int clock = clock_ ? parse_cell(table_, row, *clock_, clock_minutes) : 0;
  return minute + (hour_ && clock == 0 ? 60 * whole(row, hour_, {0, 24}) : clock);
}

}  // namespace sunlift
