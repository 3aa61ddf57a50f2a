#include "io/weather/open_weather.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/weather/repair.hpp"
#include "io/config/keyed.hpp"
#include "io/weather/monthly_field.hpp"
#include "io/weather/read_station_maps.hpp"
#include "io/weather/sample_weather.hpp"
#include "io/weather/smooth_climate.hpp"
#include "io/weather/variable_reader.hpp"

namespace sunlift {
namespace {

WeatherInputs open_sample_weather(const Settings& weather) {
  for (const Settings& item : weather.items()) {
    if (item.key() == "table" || std::ranges::count(variable_names, item.key()) > 0) {
      item.fail("sample weather cannot be mixed with files. Remove this, or `sample`.");
    }
  }
  return sample_weather(Keyed(weather["seed"], "weather.seed").integer());
}

// A date that no file has is missing at every point, so a gap that the engine cannot fill would leave no cell.
void refuse_gaps(const FileSource& source, Variable variable, Record record) {
  const int longest = variable == Variable::rain  ? max_rain_gap_days
                      : variable < Variable::rain ? max_temperature_gap_days
                                                  : record.days();
  const auto refuse = [&](const std::string& problem) {
    const auto [first, last] = source.period();
    throw InputError(source.origin(),
                     fmt::format("{}. The dates there run from {} to {}. Add what is missing, or "
                                 "change `years`.{}",
                                 problem, to_string(first), to_string(last),
                                 std::abs(first.year - 57 - record.first_year) < 15 ? sambat_advice : ""));
  };
  for (int day = 0; day < record.days(); ++day) {
    const int start = day;
    while (day < record.days() && !source.has(record.date(day))) ++day;
    if (day == start) continue;
    const int year = record.date(start - 1).year + 1;
    if (record.index({year + 1, 1, 1}) <= day) refuse(fmt::format("the year {} is missing", year));
    if (day - start > longest) {
      const std::string first = to_string(record.date(start));
      refuse(day - start == 1 ? fmt::format("the date {} is missing", first)
                              : fmt::format("the dates {} to {} are missing", first, to_string(record.date(day - 1))));
    }
  }
}

void refuse_one_temperature(const FileSource& tmin, const WeatherSource& tmax) {
  if (tmax.origin() != tmin.origin() || tmin.is_sub_daily()) return;
  throw InputError(tmax.origin(), "one daily value cannot be both tmax and tmin. Give the daily maximum and minimum.");
}

WeatherInputs open_weather_files(const Settings& weather, Record record) {
  WeatherInputs inputs;
  VariableReader reader(weather["table"], record);
  inputs.skips_impossible = weather["skip_impossible"].boolean_or(false);
  if (inputs.skips_impossible) reader.skip_impossible();
  if (weather["check_climate"].boolean_or(true)) inputs.climatology = usual_climate_at;
  std::bitset<variable_names.size()> settled;
  for (size_t i = 0; i < variable_names.size(); ++i) {
    const auto variable = static_cast<Variable>(i);
    const Settings& setting = weather[name_of(variable)];
    const bool is_off = setting.kind() == Settings::Kind::boolean && !setting.boolean();
    const std::shared_ptr<FileSource> source = is_off ? nullptr : reader.open(variable, setting);
    if (source) refuse_gaps(*source, variable, record);
    if (source && variable == Variable::tmin) refuse_one_temperature(*source, *inputs.source(Variable::tmax));
    inputs.sources[i] = source;
    settled[i] = is_off || (source && variable != Variable::rh_min);  // which is of no use alone
    if (source || variable > Variable::rain) continue;
    if (!weather["table"] || is_off) {
      weather.fail(
          fmt::format("there is no {0}. Under [weather], write {0} = \"FILE\", table = \"FILE.csv\" or sample "
                      "= true. `sunlift fetch` downloads real weather.",
                      name_of(variable)));
    }
    weather["table"].fail(
        fmt::format("no column has a usual name for {0}. There are: {1}. Name it with {0} = {{ "
                    "column = \"NAME\" }}, or give {0} a file of its own.",
                    name_of(variable), reader.table_columns()));
  }
  inputs.files = reader.paths();
  inputs.notes = reader.notes();
  if (inputs.skips_impossible) inputs.notes.emplace_back("Any impossible value is treated as missing.");
  inputs.warnings = reader.warnings(settled);
  return inputs;
}

}  // namespace

WeatherInputs open_weather(const Settings& weather, Record record) {
  const Keyed keys(weather, "weather");
  keys.check_all();
  const bool is_sample = keys["sample"].boolean();
  if (weather["seed"] && !is_sample) weather["seed"].fail("only sample weather has a seed. Remove it.");
  WeatherInputs inputs = is_sample ? open_sample_weather(weather) : open_weather_files(weather, record);
  inputs.max_distance_km = keys["max_distance_km"].number_or(inputs.max_distance_km);
  inputs.regrid_mean = keys["regrid"].choice() == 1;
  inputs.repair_zero_rain_years = weather["repair_zero_rain_years"].boolean_or(inputs.repair_zero_rain_years);
  const auto monthly = [&](const Keyed& field) { return read_monthly_field(*field, field.key().range, inputs.files); };
  inputs.monthly_wind_m_s = monthly(keys["monthly_wind_m_s"]);
  inputs.monthly_dew_point_offset_c = monthly(keys["monthly_dew_point_offset_c"]);
  read_station_maps(weather["station_maps"], inputs);
  return inputs;
}

}  // namespace sunlift
