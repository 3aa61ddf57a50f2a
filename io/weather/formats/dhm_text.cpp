// The text files of Nepal's Department of Hydrology and Meteorology: a year each, with a line for each day of the year.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "engine/core/names.hpp"
#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"
#include "io/weather/formats/station_file.hpp"

namespace sunlift {
namespace {

// AS142120.14 is the rain of station 1421 in 2014, and TA142120.14 its temperatures. Windows may have added .txt.
// 0 if it is not such a name.
int dhm_year(std::string_view name) {
  constexpr size_t dot = 8;
  if (name.size() < dot + 3 || name[dot] != '.' || (name.size() > dot + 3 && name[dot + 3] != '.')) return 0;
  const std::string digits = std::string(name.substr(2, 6)).append(name.substr(dot + 1, 2));
  if (!std::ranges::all_of(digits, is_digit)) return 0;
  const int year = std::stoi(digits.substr(4));
  return year > 1900 && year < 2200 ? year : 0;
}

}  // namespace

std::unique_ptr<WeatherFile> open_dhm(const std::string& path, std::string_view start, const FileHints& hints) {
  const std::string name = std::filesystem::path(path).filename();
  const int named_year = dhm_year(name);
  const std::vector<std::string_view> title = words_in(start.substr(0, start.find('\n')));
  const bool has_title = title.size() > 2 && title[0].size() == 4 && std::ranges::all_of(title[0], is_digit) &&
                         fold_name(title[1]) == "temperature" && title[2] == "for";
  const std::string kind = named_year != 0 ? fold_name(name.substr(0, 2)) : "";
  if (!has_title && kind != "as" && kind != "ta") return nullptr;
  const int year = has_title ? std::stoi(std::string(title[0])) : named_year;
  if (named_year != 0 && year != named_year) {
    throw InputError(
        path, fmt::format("its name says {}, but its first line says {}. Correct one of them.", named_year, year));
  }
  const bool is_rain = !has_title && kind == "as";
  std::vector<Field> columns{{"rain", "mm"}};
  if (!is_rain) columns = {{"Tmax", "°C"}, {"Tmin", "°C"}};
  auto file = std::make_unique<StationFile>(path, hints, hints.position, hints.elevation_m);
  for_each_line(read_text_file(path, Table::max_bytes), path, [&](std::string_view line, std::uint32_t number) {
    const std::vector<std::string_view> words = words_in(line);
    if (words.empty() || (has_title && number == 1)) return;
    if (!is_rain && file->fields.empty() && words.size() == 2 && is_letter(words[0].front())) {
      columns = {{std::string(words[0]), "°C"}, {std::string(words[1]), "°C"}};
      return;
    }
    const double day = try_parse_number(words[0]).value_or(0);
    if (day < 1 || day > 366 || day != std::floor(day) || (words.size() != columns.size() + 1 && words.size() != 1)) {
      throw InputError(fmt::format("this is not a day of the year and {}. Write DNA for a value that is not known.",
                                   is_rain ? "its rain" : "its two temperatures"));
    }
    for (size_t i = 0; i < columns.size(); ++i) {
      const float value = words.size() > 1 ? weather_value(words[i + 1], is_rain) : no_value;
      if (day <= days_in_year(year)) {
        file->add(columns[i], Record{year, year}.date(static_cast<int>(day) - 1), value, number);
      } else if (!std::isnan(value)) {
        throw InputError(fmt::format("{} has no day 366. Check that the file's name gives its year.", year));
      }
    }
  });
  return file;
}

}  // namespace sunlift
