#include "io/fetch/inspect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/files.hpp"
#include "io/weather/choose_field.hpp"
#include "io/weather/field_names.hpp"
#include "io/weather/formats/table_file.hpp"
#include "io/weather/units.hpp"

namespace sunlift {
namespace {

constexpr double reach_km = 200;

// What one variable has in the area, over the years that were asked for.
struct Census {
  std::vector<int> values;  // the possible ones on each day, or -1 if the file lacks the date
  size_t impossible = 0;
  std::string first_impossible;
  bool has_only_zeros = true;
};

Census take_census(const Series& series, Variable variable, Record record, const Box& box) {
  const VariableLimits& limits = limits_of(variable);
  const Conversion conversion = find_conversion(variable, series.field.units).value_or(Conversion{});
  const Selection area = series.layout.select(series.layout.is_grid ? box.widened(reach_km) : whole_earth);
  Census census{std::vector<int>(record.days(), -1)};
  constexpr size_t steps_at_once = 64;
  std::vector<float> block;
  for (size_t step = 0; step < series.minutes.size(); ++step) {
    if (step % steps_at_once == 0 && area.size() > 0) {
      block.resize(std::min(steps_at_once, series.minutes.size() - step) * area.size());
      series.read(area, step, block);
    }
    const Date date = series.calendar.date(static_cast<int>(divide_down(series.minutes[step], minutes_per_day)));
    if (date.year < record.first_year || date.year > record.last_year) continue;
    int& count = census.values[record.index(date)] = 0;
    for (size_t point = 0; point < area.size(); ++point) {
      const float stored = block[step % steps_at_once * area.size() + point];
      const double value = stored * conversion.scale + conversion.offset;
      if (value >= limits.low && value <= limits.high) {
        ++count;
        census.has_only_zeros = census.has_only_zeros && stored == 0;
      } else if (!std::isnan(stored) && !is_missing_code(stored, variable) && census.impossible++ == 0) {
        const LatLon at = series.layout.point(area, point).position;
        census.first_impossible =
            fmt::format("{:g} {} on {} at {:g}°N {:g}°E", stored, series.field.units, to_string(date), at.lat, at.lon);
      }
    }
  }
  return census;
}

// A grid has no values at sea, so each day is measured against the fullest.
std::vector<std::string> empty_days(const Census& census, Record record) {
  const int fullest = std::ranges::max(census.values);
  std::vector<std::string> days;
  for (int day = 0; day < record.days(); ++day) {
    if (census.values[day] <= 0 || 2 * census.values[day] < fullest) days.push_back(to_string(record.date(day)));
  }
  return days;
}

std::string fault_in(const Census& census, Variable variable, Record record) {
  int end = record.days();
  while (end > 0 && census.values[end - 1] < 0) --end;
  if (end == 0)
    return fmt::format("it has no date from {} to {}", to_string(record.date(0)),
                       to_string(record.date(record.days() - 1)));
  if (end < record.days() - 1)
    return fmt::format("it is cut short: the date {} is missing, and all after it", to_string(record.date(end)));
  if (const size_t empty = empty_days(census, record).size(); 2 * empty > census.values.size()) {
    return fmt::format("it has no {} for the area on {} of {} days", name_of(variable), empty, record.days());
  }
  if (census.has_only_zeros && variable != Variable::rain) return fmt::format("every {} in it is 0", name_of(variable));
  return "";
}

// "line 12: ..." for an error at a line of the file, and otherwise without the file's name.
std::string within_file(const InputError& error, const std::string& path) {
  std::string message = error.what();
  if (message.starts_with(path + ": ")) return message.substr(path.size() + 2);
  return message.starts_with(path + ":") ? "line " + message.substr(path.size() + 1) : message;
}

// A table is opened without the few rows whose dates are spoilt or repeated, so that the rest can be judged.
std::unique_ptr<WeatherFile> open_download(const std::string& path, const Download& download, Inspection& found) {
  constexpr size_t most_spoilt_rows = 5;
  const FileHints hints{.year = download.record.first_year};
  std::string text;
  while (true) {
    try {
      return text.empty() ? open_weather_file(path, hints)
                          : open_weather_table(Table::from_text(text, path, weather_table_options(hints)), hints);
    } catch (const InputError& error) {
      const std::string doubt = within_file(error, path);
      if (!doubt.starts_with("line ") || found.doubts.size() == most_spoilt_rows) throw;
      found.doubts.push_back(doubt);
      if (text.empty()) text = read_text_file(path, download.max_bytes);
      size_t start = 0;
      for (long line = std::strtol(&doubt[5], nullptr, 10); line > 1; --line) start = text.find('\n', start) + 1;
      text.erase(start, text.find_first_of("\r\n", start) - start);
    }
  }
}

void inspect_variable(const WeatherFile& file, Variable variable, bool is_required, Record record, const Box& box,
                      Inspection& found) {
  std::shared_ptr<Series> series;
  try {
    series = require_series(file, variable, "");
  } catch (const InputError& error) {
    // A table that has the column fails only at a cell that is no number.
    if (!file.is_table || !find_field(file.fields, variable)) throw;
    found.doubts.push_back(within_file(error, file.path));
    return;
  }
  const Census census = take_census(*series, variable, record, box);
  if (census.impossible > 0) {
    found.doubts.push_back(
        fmt::format("{} is impossible for {}{}.", census.first_impossible, name_of(variable),
                    census.impossible > 1 ? fmt::format(", as are {} more values", census.impossible - 1) : ""));
  }
  // The other variables are estimated where they are missing.
  if (!is_required) return;
  found.fault = fault_in(census, variable, record);
  if (const std::vector<std::string> days = empty_days(census, record); !days.empty()) {
    found.doubts.push_back(fmt::format("{} is missing on {}.", name_of(variable), brief_list(days, 5)));
  }
  if (census.has_only_zeros) found.doubts.push_back(fmt::format("every value of {} is 0.", name_of(variable)));
}

}  // namespace

Inspection inspect_download(const std::string& path, const Download& download, const Box& box) {
  Inspection found;
  try {
    const std::unique_ptr<WeatherFile> file = open_download(path, download, found);
    for (size_t i = 0; i < variable_names.size() && found.fault.empty(); ++i) {
      const auto variable = static_cast<Variable>(i);
      const bool is_required = std::ranges::count(download.variables, variable) > 0;
      if (is_required || (file->is_table && find_field(file->fields, variable))) {
        inspect_variable(*file, variable, is_required, download.record, box, found);
      }
    }
  } catch (const InputError& error) {
    found.fault = within_file(error, path);
    if (found.fault.ends_with('.')) found.fault.pop_back();
  }
  return found;
}

}  // namespace sunlift
