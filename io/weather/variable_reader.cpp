#include "io/weather/variable_reader.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/config/keyed.hpp"
#include "io/text/quantities.hpp"
#include "io/weather/choose_field.hpp"
#include "io/weather/field_names.hpp"
#include "io/weather/file_names.hpp"
#include "io/weather/unused_fields.hpp"
#include "kernels/fao56.hpp"

namespace sunlift {

struct VariableReader::Request {
  Variable variable;
  Settings where;  // a path, a list of them, or a table with `path`
  Settings units;
  std::string field;
  std::optional<double> height_m;
  std::optional<Accumulation> accumulation;
  bool is_stated = false;  // the user asked for it, so it cannot be left out
  bool is_in_table = false;

  void read_long_form(const Settings& setting);
};

namespace {

const Settings& patterns_of(const Settings& where) { return where.is_table() ? where.required("path") : where; }

// A list of plain paths is one entry.
std::span<const Settings> entries_of(const Settings& setting) {
  if (!setting) return {};
  const bool has_tables = setting.is_list() && std::ranges::any_of(setting.items(), &Settings::is_table);
  return has_tables ? setting.items() : std::span(&setting, 1);
}

FileHints read_hints(const Settings& where) {
  FileHints hints;
  if (!where.is_table()) return hints;
  if (where["lat"] || where["lon"]) {
    hints.position = {where.required("lat").parse([](const std::string& text) { return parse_latitude(text); }),
                      where.required("lon").parse([](const std::string& text) { return parse_longitude(text); })};
  }
  if (where["elevation_m"]) hints.elevation_m = Keyed(where["elevation_m"], "weather.table.elevation_m").number();
  hints.date_column = where["date_column"].text_or("");
  hints.lat_column = where["lat_column"].text_or("");
  hints.lon_column = where["lon_column"].text_or("");
  if (where["date_order"]) hints.day_first = Keyed(where["date_order"], "weather.table.date_order").choice() == 0;
  if (where["calendar"]) hints.is_bikram_sambat = Keyed(where["calendar"], "weather.table.calendar").choice() == 1;
  return hints;
}

// Of the first year or so, leaving out the codes for missing values.
float largest_value(const Series& series) {
  constexpr size_t most_values = size_t{1} << 20U;
  const Selection selection = series.layout.middle();
  const size_t steps = std::min(series.minutes.size(), most_values / std::max<size_t>(selection.size(), 1));
  std::vector<float> values(steps * selection.size());
  if (!values.empty()) series.read(selection, 0, values);
  float largest = 0;
  for (const float value : values) {
    if (value > largest && !is_missing_code(value, Variable::radiation)) largest = value;
  }
  return largest;
}

// As GSOD's columns of what a station does not measure.
bool has_no_values(const Series& series) {
  const Selection selection = series.layout.select(whole_earth);
  std::vector<float> step(selection.size());
  for (size_t i = 0; i < series.minutes.size(); ++i) {
    series.read(selection, i, step);
    const auto is_value = [](float value) {
      return !std::isnan(value) && !((value < 0 || value > 900) && is_missing_code(value, Variable::wind));
    };
    if (std::ranges::any_of(step, is_value)) return false;
  }
  return true;
}

// The units that values without any must be in. Empty where more than one is likely.
std::string_view evident_units(Variable variable, const Series& series) {
  switch (variable) {
    case Variable::rh_max:
    case Variable::rh_min:
    case Variable::rh_mean:
      return largest_value(series) <= 1.1F ? "fraction" : "%";
    case Variable::radiation: {
      // No day has 13 kWh/m², and no month of days stays under 45 W/m².
      const float largest = largest_value(series);
      return largest > 13 && largest < 45 && usual_step(series.minutes) == minutes_per_day ? "MJ/m2" : "";
    }
    case Variable::wind:
    case Variable::vapour_pressure:
    case Variable::specific_humidity:
      return "";
    default:
      return limits_of(variable).units;
  }
}

// As tbb::parallel_for, but the error that comes out is always that of the first item that fails.
template <class Body>
void for_each_file(size_t count, Body body) {
  std::vector<std::exception_ptr> errors(count);
  tbb::parallel_for(size_t{0}, count, [&](size_t i) {
    try {
      body(i);
    } catch (...) {
      errors[i] = std::current_exception();
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace

// One for each entry of a list, so that each station may have its own place and units.
std::vector<VariableReader::Request> VariableReader::read_requests(Variable variable, const Settings& setting) const {
  std::vector<Request> requests;
  for (const Settings& entry : setting ? entries_of(setting) : std::span(&setting, 1)) {
    Request request{variable, entry};
    request.is_stated = static_cast<bool>(entry);
    if (entry.is_table()) request.read_long_form(entry);
    const bool is_in_table = !entry || (entry.is_table() && !entry["path"] && table_);
    if (!is_in_table) {
      requests.push_back(std::move(request));
      continue;
    }
    entry.allow_only({"variable", "column", "units", "height_m", "accumulation"});
    for (const Settings& where : entries_of(table_)) {
      std::ignore = Keyed(where, "weather.table");  // which checks its keys
      requests.push_back(request);
      requests.back().where = where;
      requests.back().is_in_table = true;
    }
  }
  return requests;
}

void VariableReader::Request::read_long_form(const Settings& setting) {
  const Keyed keys(setting, "weather.tmax");
  units = setting["units"];
  field = setting["variable"].text_or(setting["column"].text_or(""));
  if (const Settings& height = setting["height_m"]) {
    if (variable != Variable::wind) height.fail("only wind has a height. Remove it.");
    height_m = keys["height_m"].number();
  }
  if (const Settings& given = setting["accumulation"]) {
    if (!is_amount(variable)) given.fail("only rain, radiation and sunshine accumulate. Remove it.");
    accumulation = keys["accumulation"].choice<Accumulation>();
  }
}

std::vector<std::shared_ptr<const WeatherFile>> VariableReader::open_files(const Settings& where) {
  const std::vector<NamedFile> names = find_weather_files(patterns_of(where), record_);
  FileHints common = read_hints(where);
  common.near_year = (record_.first_year + record_.last_year) / 2;
  std::vector<OpenFile> opened(names.size(), {common});
  for_each_file(names.size(), [&](size_t i) {
    auto& [hints, file] = opened[i];
    hints.year = names[i].year;
    const auto known = files_.find(names[i].path);
    const bool is_open = known != files_.end() && known->second.hints == hints;
    file = is_open ? known->second.file : open_weather_file(names[i].path, hints);
  });
  std::vector<std::shared_ptr<const WeatherFile>> files;
  files.reserve(names.size());
  for (const OpenFile& open : opened) {
    if (!files_.contains(open.file->path)) remarks_.add({open.file->notes, open.file->warnings});
    files_[open.file->path] = open;
    files.push_back(open.file);
  }
  return files;
}

std::optional<Conversion> VariableReader::settle_units(const Request& request, Series& series) {
  const Variable variable = request.variable;
  Field& field = series.field;
  if (request.units) field.units = request.units.text();
  if (field.units.empty()) {
    field.units = evident_units(variable, series);
    if (!field.units.empty() && field.units != limits_of(variable).units) {
      note(variable, fmt::format("'{}' has no units, and by its values is in {}", field.name, field.units));
    }
  }
  std::optional<Conversion> conversion = find_conversion(variable, field.units);
  if (!conversion) {
    const std::string problem =
        fmt::format("{} Write {} = {{ {}units = \"{}\" }}, or whatever they are",
                    field.units.empty() ? fmt::format("'{}' has no units.", field.name)
                                        : fmt::format("'{}' are not units of {}.", field.units, name_of(variable)),
                    name_of(variable), request.is_stated ? "path = \"...\", " : "", limits_of(variable).units);
    if (request.units) request.units.fail(problem + ".");
    if (request.is_stated || variable <= Variable::rain)
      throw InputError(series.path + ": " + field.name, problem + ".");
    note(variable, "not used, because " + problem);
    if (!told_of_[static_cast<size_t>(variable)]) {
      remarks_.warnings.push_back(
          fmt::format("{}: {} is not used, because {}.", series.path, name_of(variable), problem));
    }
    told_of_.set(static_cast<size_t>(variable));
    return std::nullopt;
  }
  if (is_relative_humidity(variable) && conversion->scale == 1) {
    if (const float largest = largest_value(series); largest > 0 && largest <= 1.1F) {
      throw InputError(series.path + ": " + field.name,
                       fmt::format("humidity in % never passes {:g} here. If it is a fraction, write {} = {{ path = "
                                   "\"...\", units = \"fraction\" }}.",
                                   largest, name_of(variable)));
    }
  }
  if (variable == Variable::wind) conversion->scale *= wind_to_2m(request, field);
  return conversion;
}

double VariableReader::wind_to_2m(const Request& request, const Field& field) {
  const double height_m = request.height_m.value_or(field.height_m.value_or(0));
  if (height_m == 2) return 1;
  const Range wind_heights_m = key_named("weather.wind.height_m").range;
  if (!(height_m >= wind_heights_m.low && height_m <= wind_heights_m.high)) {
    note(Variable::wind, fmt::format("'{}' is taken to be measured at 2 m. Set height_m if it was not", field.name));
    return 1;
  }
  note(Variable::wind, fmt::format("brought from {:g} m to 2 m", height_m));
  return kernels::fao56::wind_at_2m(1, height_m);
}

void VariableReader::add_parts(const Request& request, std::span<const std::shared_ptr<const WeatherFile>> files,
                               std::vector<Part>& parts) {
  const Variable variable = request.variable;
  std::vector<std::shared_ptr<Series>> found(files.size());
  for_each_file(files.size(), [&](size_t i) {
    // A table of several files may hold a variable in only some of them.
    const bool may_lack =
        request.is_in_table && (request.field.empty() || !find_named_field(files[i]->fields, request.field, variable));
    if (!may_lack) found[i] = require_series(*files[i], variable, request.field);
    if (may_lack && request.field.empty()) found[i] = search_series(*files[i], variable);
  });
  for (size_t i = 0; i < files.size(); ++i) {
    if (!found[i]) continue;
    if (!request.is_stated && variable > Variable::rain && files[i]->is_table && has_no_values(*found[i])) {
      note(variable, fmt::format("'{}' holds no values, and is left out", found[i]->field.name));
      told_of_.set(static_cast<size_t>(variable));
    } else if (const std::optional<Conversion> conversion = settle_units(request, *found[i])) {
      parts.push_back({found[i], *conversion, skips_impossible_});
    }
  }
}

std::shared_ptr<FileSource> VariableReader::open(Variable variable, const Settings& setting) {
  std::vector<Request> requests = read_requests(variable, setting);
  if (requests.empty() && setting) setting.fail("no file is named. Name one.");
  std::vector<Part> parts;
  std::vector<std::string> patterns;
  // If a search finds nothing that was asked for, each file must have it, under whatever name, or say what it holds.
  for (int round = 0; round < (setting ? 2 : 1) && parts.empty(); ++round) {
    for (Request& request : requests) {
      if (request.accumulation != requests.front().accumulation)
        setting.fail("the entries differ in accumulation. Make them agree.");
      const size_t before = parts.size();
      add_parts(request, open_files(request.where), parts);
      request.is_in_table = false;
      if (parts.size() == before) continue;
      for (const Settings& pattern : patterns_of(request.where).items()) patterns.push_back(pattern.path());
    }
  }
  if (parts.empty()) return nullptr;
  std::string origin = fmt::format("{}{}: {}", patterns.front(), patterns.size() > 1 ? " and others" : "",
                                   parts.front().series->field.name);
  auto source =
      std::make_shared<FileSource>(variable, std::move(parts), requests.front().accumulation, std::move(origin));
  for (const std::string& text : source->notes()) note(variable, text);
  return source;
}

std::string VariableReader::table_columns() { return list_fields(*open_files(entries_of(table_).front()).front()); }

std::vector<std::string> VariableReader::warnings(std::bitset<variable_names.size()> settled) const {
  constexpr size_t most = 20;
  std::vector<std::string> warnings = remarks_.warnings;
  if (warnings.size() > most) {
    warnings[most - 1] += fmt::format(" There are {} more doubts about the files.", warnings.size() - most);
    warnings.resize(most);
  }
  settled |= told_of_;
  std::set<std::string> seen;  // thousands of files may be alike
  for (const auto& [path, open] : files_) {
    if (seen.insert(list_fields(*open.file)).second)
      std::ranges::move(unused_fields(*open.file, settled), std::back_inserter(warnings));
  }
  return warnings;
}

std::vector<std::string> VariableReader::paths() const {
  std::vector<std::string> paths;
  paths.reserve(files_.size());
  for (const auto& [path, file] : files_) paths.push_back(path);
  return paths;
}

void VariableReader::note(Variable variable, const std::string& text) {
  remarks_.add({{fmt::format("{}: {}.", name_of(variable), text)}});
}

}  // namespace sunlift
