// GHCN-Daily without a header: a station's .dly file, with a line for each month and element, or its by_station CSV.
#include <fmt/format.h>

#include <algorithm>

#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"
#include "io/weather/formats/products.hpp"
#include "io/weather/formats/station_file.hpp"

namespace sunlift {
namespace {

constexpr size_t ghcn_id_length = 11;

struct GhcnReader {
  StationFile& file;

  void add(std::string_view element, Date date, std::string_view value, std::string_view flags,
           std::uint32_t line) const {
    const std::optional<Field> field = ghcn_field(element, GhcnUnits::tenths);
    if (!field || !is_valid(date)) return;
    const float number = weather_value(trimmed(value), false);
    file.add(*field, date, number == -9999 || ghcn_rejects(flags) ? no_value : number, line);
  }

  // The id, the year, the month and the element, and then for each of 31 days a value of 5 places and 3 flags.
  void read_month(std::string_view line, std::uint32_t number) const {
    constexpr size_t first_day = 21;
    constexpr size_t day_width = 8;
    if (line.size() < first_day + 30 * day_width + 5) throw InputError("the line is cut short. Get the file again.");
    const Date first = parse_date(fmt::format("{}01", line.substr(ghcn_id_length, 6)));
    for (int day = 1; day <= 31; ++day) {
      const std::string_view cell = line.substr(first_day + (day - 1) * day_width, day_width);
      add(line.substr(17, 4), {first.year, first.month, day}, cell.substr(0, 5),
          fmt::format("{},{}", cell.substr(5, 1), cell.substr(std::min<size_t>(6, cell.size()), 1)), number);
    }
  }

  void read_day(std::string_view line, std::uint32_t number) const {
    const std::vector<std::string> cells = split(line, ",");
    if (cells.size() < 6) throw InputError("the line is cut short. Get the file again.");
    add(cells[2], parse_date(cells[1]), cells[3], cells[4] + "," + cells[5], number);
  }
};

}  // namespace

std::unique_ptr<WeatherFile> open_ghcn_text(const std::string& path, std::string_view start, const FileHints& hints) {
  if (start.starts_with("ID,DATE,ELEMENT")) start = trimmed(start.substr(start.find('\n') + 1));
  const auto has_digits = [&](size_t from, size_t count) {
    return std::ranges::all_of(start.substr(from, count), is_digit);
  };
  if (start.size() < 26 || !is_ghcn_id(start.substr(0, ghcn_id_length))) return nullptr;
  const bool is_monthly = has_digits(ghcn_id_length, 6) && is_letter(start[17]);
  if (!is_monthly && !(start[ghcn_id_length] == ',' && has_digits(12, 8) && is_letter(start[21]) && start[25] == ','))
    return nullptr;
  auto file = std::make_unique<StationFile>(path, hints, hints.position, hints.elevation_m);
  file->notes.emplace_back("GHCN-Daily was read in tenths, without the values that failed NOAA's checks.");
  const GhcnReader reader{*file};
  for_each_line(read_text_file(path, Table::max_bytes), path, [&](std::string_view line, std::uint32_t number) {
    if (line.starts_with("ID,")) return;
    if (!line.starts_with(start.substr(0, ghcn_id_length)))
      throw InputError("this line is another station's. Give a file for each.");
    is_monthly ? reader.read_month(line, number) : reader.read_day(line, number);
  });
  return file;
}

}  // namespace sunlift
