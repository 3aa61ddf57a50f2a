// DSSAT's weather files (.WTH): a small table about the station, and then one of days, each under a line that begins
// with @.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"
#include "io/weather/formats/station_file.hpp"

namespace sunlift {
namespace {

constexpr float dssat_missing = -99;

// Each value ends where its name does, and may be left blank.
class DssatColumns {
 public:
  DssatColumns() = default;
  explicit DssatColumns(std::string_view header) {
    for (const std::string_view word : words_in(header.substr(1))) {
      names.emplace_back(word);
      ends_.push_back(word.end() - header.begin());
    }
  }

  [[nodiscard]] std::vector<std::string_view> cells(std::string_view line) const {
    line = line.substr(0, line.find('!'));
    std::vector<std::string_view> words = words_in(line);
    if (words.size() == names.size()) return words;
    words.clear();
    for (size_t i = 0, start = 0; i < ends_.size(); start = ends_[i++]) {
      std::string_view cell = trimmed(line.substr(std::min(start, line.size()), ends_[i] - start));
      // The place before a value may hold a letter that flags the one before.
      if (i > 0 && start < line.size() && is_letter(line[start])) cell = trimmed(cell.substr(1));
      if (cell.find(' ') != std::string_view::npos || (ends_[i] < line.size() && is_digit(line[ends_[i]]))) {
        throw InputError(
            "the values do not stand under their names. Give one for each name, with -99 if it is not known.");
      }
      words.push_back(cell);
    }
    return words;
  }

  std::vector<std::string> names;

 private:
  std::vector<size_t> ends_;
};

float dssat_value(std::string_view cell) {
  if (cell.size() > 1 && is_letter(cell.back()) && is_digit(cell[cell.size() - 2])) cell.remove_suffix(1);
  const float value = weather_value(cell, false);
  return value == dssat_missing ? no_value : value;
}

// YYYYDDD, or YYDDD in the century that lies nearest the run.
Date dssat_date(std::string_view cell, int near_year) {
  const bool is_whole = !cell.empty() && cell.size() <= 7 && cell.size() != 6 && std::ranges::all_of(cell, is_digit);
  const int number = is_whole ? std::stoi(std::string(cell)) : 0;
  int year = number / 1000;
  if (cell.size() < 7) year += 100 * static_cast<int>(std::lround((near_year - year) / 100.0));
  if (number % 1000 < 1 || number % 1000 > days_in_year(year)) {
    throw InputError(fmt::format("'{}' is not a year and a day of the year. Write it like 24320 or 2024320.", cell));
  }
  return Record{year, year}.date(number % 1000 - 1);
}

Field dssat_field(const std::string& name, std::optional<double> wind_height_m) {
  constexpr std::array<std::array<std::string_view, 3>, 9> known{{{"SRAD", "MJ/m2", "radiation"},
                                                                  {"TMAX", "°C", "tmax"},
                                                                  {"TMIN", "°C", "tmin"},
                                                                  {"RAIN", "mm", "rain"},
                                                                  {"DEWP", "°C", "dewpoint"},
                                                                  {"TDEW", "°C", "dewpoint"},
                                                                  {"RHUM", "%", "rh"},
                                                                  {"VAPR", "kPa", "vp"},
                                                                  {"WIND", "km/day", "wind"}}};
  Field field{name};
  for (const auto& [own, units, usual] : known) {
    if (own == name) std::tie(field.units, field.known_as) = std::pair(units, usual);
  }
  if (name == "WIND") field.height_m = wind_height_m;
  return field;
}

}  // namespace

std::unique_ptr<WeatherFile> open_dssat(const std::string& path, std::string_view start, const FileHints& hints) {
  const size_t mark = start.starts_with('@') ? 0 : start.find("\n@");
  const std::string first = mark == std::string_view::npos ? "" : fold_name(start.substr(mark, 12));
  if (!first.starts_with("insi") && !first.starts_with("date")) return nullptr;

  std::map<std::string, double> station;
  const auto about = [&](std::initializer_list<const char*> names) -> std::optional<double> {
    const auto* name = std::ranges::find_if(names, [&](const char* each) { return station.contains(each); });
    return name == names.end() ? std::nullopt : std::optional(station[*name]);
  };
  std::unique_ptr<StationFile> file;
  DssatColumns columns;
  float highest_wind = 0;
  for_each_line(read_text_file(path, Table::max_bytes), path, [&](std::string_view line, std::uint32_t number) {
    if (line.front() == '@') columns = DssatColumns(line);
    if (columns.names.empty() || trimmed(line).find_first_of("@*!$") == 0) return;
    const bool is_day = columns.names.front() == "DATE";
    if (!is_day && (columns.names.front() != "INSI" || file)) return;
    const std::vector<std::string_view> cells = columns.cells(line);
    if (is_day && !file) {
      const std::optional<double> lat = about({"LAT", "WTHLAT"});
      const std::optional<double> lon = about({"LONG", "WTHLONG"});
      const bool is_placed = lat && lon && std::abs(*lat) <= 90 && std::abs(*lon) <= 180;
      file = std::make_unique<StationFile>(path, hints, is_placed ? std::optional(LatLon{*lat, *lon}) : std::nullopt,
                                           about({"ELEV", "WELEV"}));
    }
    for (size_t i = 1; i < cells.size(); ++i) {
      const float value = dssat_value(cells[i]);
      if (is_day) {
        file->add(dssat_field(columns.names[i], about({"WNDHT"})), dssat_date(cells[0], hints.near_year), value,
                  number);
        if (columns.names[i] == "WIND" && value > highest_wind) highest_wind = value;
      } else if (value > -500 && value < 9000) {
        station[columns.names[i]] = try_parse_number(cells[i]).value_or(value);
      }
    }
  });
  if (!file) throw InputError(path, "it has no days under a line that begins with @DATE. Add them.");
  // Some programs write m/s here. No place is so calm as to stay under 25 km a day.
  for (Field& field : file->fields) {
    if (field.name == "WIND" && highest_wind > 0 && highest_wind < 25) field.units.clear();
  }
  return file;
}

}  // namespace sunlift
