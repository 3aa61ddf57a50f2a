#include "io/weather/formats/table_index.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr Range land_heights_m{-500, 9000};

// Runs `parser` on a cell, and gives its error the cell's place.
template <class Parser>
auto parse_cell(const Table& table, size_t row, int column, Parser parser) {
  try {
    return parser(table.text(row, column));
  } catch (const InputError& error) {
    table.fail(row, column, error.what());
  }
}

// As Table::find_column(), but "Latitude (°N)" passes for "latitude".
std::optional<int> find_labelled_column(const Table& table, std::initializer_list<std::string_view> folded_names) {
  if (const std::optional<int> exact = table.find_column(folded_names)) return exact;
  const auto found = std::ranges::find_if(table.header(), [&](const std::string& name) {
    return std::ranges::count(folded_names, fold_name(name.substr(0, name.find_first_of("([")))) > 0;
  });
  return found == table.header().end() ? std::nullopt : std::optional<int>(found - table.header().begin());
}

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

class TimeColumns {
 public:
  TimeColumns(const Table& table, const FileHints& hints) : table_(table), spelling_(table.spelling()) {
    using Order = Spelling::DateOrder;
    if (hints.day_first) spelling_.date_order = *hints.day_first ? Order::day_first : Order::month_first;
    year_ = table.find_column({"year", "yr", "yyyy"});
    month_ = table.find_column({"month", "mo", "mon", "mn"});
    day_ = table.find_column({"day", "dy", "dd", "dt"});
    day_of_year_ = table.find_column({"doy", "dayofyear", "julianday", "jday"});
    hour_ = table.find_column({"hour", "hr"});
    date_ =
        hints.date_column.empty()
            ? find_labelled_column(table, {"date", "datetime", "timestamp", "validtime", "yyyymmdd", "मिति", "दिनांक"})
            : table.column({hints.date_column});
    clock_ = table.find_column({"time"});
    if (date_ || (year_ && ((month_ && day_) || day_of_year_))) return;
    if ((month_ && !day_ && !clock_) ||
        (table.find_column({"jan", "january"}) && table.find_column({"dec", "december"}))) {
      throw InputError(table.name(), "this is monthly data. Give daily data, a row for each day.");
    }
    date_ = clock_ ? clock_ : day_ ? day_ : table.column({"date"});
    clock_.reset();
  }

  [[nodiscard]] std::vector<std::optional<int>> columns() const {
    return {date_, year_, month_, day_, day_of_year_, hour_, clock_};
  }

  [[nodiscard]] std::int64_t minute(size_t row) const {
    const auto whole = [&](std::optional<int> column, Range range) {
      const double value = table_.number(row, column.value_or(0), range);
      if (value != std::floor(value))
        table_.fail(row, column.value_or(0), fmt::format("{} has a fraction. Give a whole number.", value));
      return static_cast<int>(value);
    };
    std::int64_t day = 0;
    int clock = 0;
    if (date_) {
      day = day_number(
          parse_cell(table_, row, *date_, [&](std::string_view text) { return parse_date(text, spelling_); }));
      clock = parse_cell(table_, row, *date_, clock_minutes);
    } else if (const int year = whole(year_, {1000, 9999}); month_ && day_) {
      const int month = whole(month_, {1, 12});
      day = day_number({year, month, whole(day_, {1, static_cast<double>(days_in_month(year, month))})});
    } else {
      day = day_number({year, 1, 1}) + whole(day_of_year_, {1, static_cast<double>(days_in_year(year))}) - 1;
    }
    if (clock_ && clock == 0) clock = parse_cell(table_, row, *clock_, clock_minutes);
    if (hour_ && clock == 0) clock = 60 * whole(hour_, {0, 24});
    return day * minutes_per_day + clock;
  }

 private:
  const Table& table_;
  Spelling spelling_;
  std::optional<int> date_, year_, month_, day_, day_of_year_, hour_, clock_;
};

// The number after `word` in the lines above the header, as in "Location: latitude 27.75 longitude 85.25".
std::optional<double> number_above(const Table& table, std::string_view word) {
  for (std::string line : table.preamble()) {
    std::ranges::transform(line, line.begin(), [](char c) { return is_letter(c) ? static_cast<char>(c | 0x20) : c; });
    const size_t at = line.find(word);
    if (at == std::string::npos) continue;
    // POWER writes "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 1350.2 meters".
    const size_t region = line.find("region =", at);
    std::string_view rest = std::string_view(line).substr(region == std::string::npos ? at + word.size() : region + 8);
    take_while(rest, [](char c) { return c == ' ' || c == ':' || c == '=' || c == ',' || c == ';' || c == '\t'; });
    const bool comma = table.spelling().decimal_comma;
    std::string number(
        take_while(rest, [&](char c) { return is_digit(c) || c == '.' || c == '-' || (comma && c == ','); }));
    std::ranges::replace(number, ',', '.');
    // Degrees and minutes, or feet, would be misread.
    if (const std::string next = fold_name(rest.substr(0, 4)); !next.starts_with("°") && !next.starts_with('f')) {
      return try_parse_number(number);
    }
  }
  return std::nullopt;
}

class PlaceColumns {
 public:
  PlaceColumns(const Table& table, const FileHints& hints) : table_(table) {
    lat_ = hints.lat_column.empty() ? find_labelled_column(table, {"lat", "latitude", "latdeg", "latitudedeg"})
                                    : table.column({hints.lat_column});
    lon_ = hints.lon_column.empty()
               ? find_labelled_column(table, {"lon", "longitude", "long", "lng", "londeg", "longitudedeg"})
               : table.column({hints.lon_column});
    elevation_ = table.find_column({"elevation", "elevation_m", "elev", "altitude", "altitude_m"});
    elevation_m_ = hints.elevation_m ? hints.elevation_m : number_above(table, "elevation");
    if (elevation_m_ && (*elevation_m_ < land_heights_m.low || *elevation_m_ > land_heights_m.high))
      elevation_m_.reset();
    stated_elevation_ = hints.elevation_m.has_value();
    position_ = hints.position;
    if (position_ || (lat_ && lon_)) return;
    const std::optional<double> lat = number_above(table, "latitude");
    const std::optional<double> lon = number_above(table, "longitude");
    if (!lat || !lon || std::abs(*lat) > 90 || std::abs(*lon) > 180) {
      throw InputError(table.name(),
                       "it does not say where it was measured. Add the columns lat and lon, or write table "
                       "= { path = \"...\", lat = 17.5, lon = 78.3 }.");
    }
    position_ = {*lat, *lon};
  }

  [[nodiscard]] std::vector<std::optional<int>> columns() const { return {lat_, lon_, elevation_}; }

  [[nodiscard]] LatLon position(size_t row) const {
    if (position_ || !lat_ || !lon_) return position_.value_or(LatLon{});
    const Spelling spelling = table_.spelling();
    return {parse_cell(table_, row, *lat_, [&](std::string_view text) { return parse_latitude(text, spelling); }),
            parse_cell(table_, row, *lon_, [&](std::string_view text) { return parse_longitude(text, spelling); })};
  }

  [[nodiscard]] std::optional<double> elevation_m(size_t row) const {
    if (stated_elevation_ || !elevation_ || table_.text(row, *elevation_).empty()) return elevation_m_;
    return table_.number(row, *elevation_, land_heights_m);
  }

 private:
  const Table& table_;
  std::optional<int> lat_, lon_, elevation_;
  std::optional<LatLon> position_;
  std::optional<double> elevation_m_;
  bool stated_elevation_ = false;
};

bool is_units_row(const Table& table) {
  for (int column = 0; column < static_cast<int>(table.header().size()); ++column) {
    const std::string text = plain_text(table.text(0, column));
    if (!text.empty() && is_digit(text.front())) return false;
  }
  return true;
}

}  // namespace

TableIndex::TableIndex(const Table& table, const FileHints& hints) {
  const TimeColumns times(table, hints);
  const PlaceColumns places(table, hints);
  for (const auto& columns : {times.columns(), places.columns()}) {
    for (const std::optional<int> column : columns) key_columns.push_back(column.value_or(-1));
  }
  has_units_row = table.rows() > 0 && is_units_row(table);
  const size_t first_row = has_units_row ? 1 : 0;
  if (table.rows() == first_row) throw InputError(table.name(), "there are no rows below the header. Add them.");

  std::vector<std::int64_t> row_minutes(table.rows());
  std::vector<std::uint32_t> row_stations(table.rows());
  std::map<std::pair<double, double>, std::uint32_t> stations;
  for (size_t row = first_row; row < table.rows(); ++row) {
    if (table.overflows(row)) {
      throw InputError(table.place(row), "the row has more cells than the header. Put quotes around text with commas.");
    }
    row_minutes[row] = times.minute(row);
    const LatLon position = places.position(row);
    const auto [station, is_new] = stations.try_emplace({position.lat, position.lon}, stations.size());
    row_stations[row] = station->second;
    if (!is_new) continue;
    layout.lats.push_back(position.lat);
    layout.lons.push_back(position.lon);
    layout.elevations_m.push_back(places.elevation_m(row));
  }
  minutes.assign(row_minutes.begin() + static_cast<std::ptrdiff_t>(first_row), row_minutes.end());
  std::ranges::sort(minutes);
  minutes.erase(std::unique(minutes.begin(), minutes.end()), minutes.end());

  // Memory goes by places × dates, so that must stay in proportion to the rows.
  constexpr size_t most_slots_per_row = 50;
  if (minutes.size() * stations.size() > most_slots_per_row * table.rows()) {
    throw InputError(table.name(),
                     fmt::format("{} rows fill under 2% of {} places × {} dates. Check that a station keeps "
                                 "its coordinates from row to row.",
                                 table.rows(), stations.size(), minutes.size()));
  }
  rows.assign(minutes.size() * stations.size(), no_row);
  for (size_t row = first_row; row < table.rows(); ++row) {
    const size_t step = std::ranges::lower_bound(minutes, row_minutes[row]) - minutes.begin();
    std::uint32_t& slot = rows[step * stations.size() + row_stations[row]];
    if (slot != no_row) {
      throw InputError(table.place(row),
                       fmt::format("the date {} is there twice for one place, here and at {}. Remove one.",
                                   ModelCalendar{}.describe(row_minutes[row]), table.place(slot)));
    }
    slot = row;
  }
}

}  // namespace sunlift
