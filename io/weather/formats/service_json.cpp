// The JSON of NASA POWER and of Open-Meteo.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/text/csv.hpp"
#include "io/weather/formats/table_file.hpp"

namespace sunlift {
namespace {

using PowerJson = nlohmann::json;

void append_power_rows(std::string& csv, const PowerJson& feature, const PowerJson& parameters) {
  const PowerJson& place = feature.at("geometry").at("coordinates");
  const PowerJson& values = feature.at("properties").at("parameter");
  const double elevation_m = place.size() > 2 ? place.at(2).get<double>() : -999;
  const std::string where = fmt::format("{},{},{}", place.at(1).get<double>(), place.at(0).get<double>(),
                                        elevation_m > -500 ? fmt::format("{}", elevation_m) : "");
  for (const auto& step : values.at(parameters.items().begin().key()).items()) {
    // Keys are YYYYMMDD, with HH after it for hours.
    const std::string& key = step.key();
    if (key.size() < 8) throw InputError("this is NASA POWER's monthly data. Ask the service for daily data.");
    append_csv_field(csv, key.size() == 10 ? fmt::format("{} {}:00", key.substr(0, 8), key.substr(8)) : key);
    csv += "," + where;
    for (const auto& parameter : parameters.items()) {
      csv += fmt::format(",{}", values.at(parameter.key()).at(key).get<double>());
    }
    csv += '\n';
  }
}

std::string power_csv(const PowerJson& json) {
  if (json.contains("http_interactions")) {
    throw InputError(
        "this is a recording of an HTTP exchange, not a weather file. Save the body of its reply as a file.");
  }
  const PowerJson& parameters = json.at(json.contains("parameters") ? "parameters" : "parameterInformation");
  if (!parameters.is_object() || parameters.empty()) throw InputError("it names no parameters. Download it again.");
  std::string csv = "date,lat,lon,elevation";
  for (const auto& parameter : parameters.items()) {
    csv += ',';
    append_csv_field(csv, fmt::format("{} ({})", parameter.key(), parameter.value().at("units").get<std::string>()));
  }
  csv += '\n';
  if (!json.contains("features")) append_power_rows(csv, json, parameters);
  if (json.contains("features")) {
    for (const PowerJson& feature : json.at("features")) append_power_rows(csv, feature, parameters);
  }
  return csv;
}

// As Open-Meteo's own CSV. Its days are preferred to its hours.
std::string open_meteo_csv(const PowerJson& json) {
  const auto cell = [](const PowerJson& value) {
    return value.is_string() ? value.get<std::string>() : value.is_number() ? value.dump() : "";
  };
  const std::string block = json.contains("daily") ? "daily" : "hourly";
  const PowerJson& columns = json.at(block);
  std::string csv =
      fmt::format("latitude,longitude,elevation,utc_offset_seconds\n{},{},{},{}\n\ntime", cell(json.at("latitude")),
                  cell(json.at("longitude")), cell(json.at("elevation")), cell(json.at("utc_offset_seconds")));
  const auto append_others = [&](auto text_of) {
    for (const auto& column : columns.items()) {
      if (column.key() != "time") append_csv_field(csv += ',', text_of(column.key()));
    }
    csv += '\n';
  };
  append_others(
      [&](const std::string& name) { return fmt::format("{} ({})", name, cell(json.at(block + "_units").at(name))); });
  for (size_t step = 0; step < columns.at("time").size(); ++step) {
    append_csv_field(csv, cell(columns.at("time").at(step)));
    append_others([&](const std::string& name) { return cell(columns.at(name).at(step)); });
  }
  return csv;
}

}  // namespace

Table power_json_as_table(std::string_view json, const std::string& name) {
  std::string csv;
  try {
    const PowerJson parsed = PowerJson::parse(json);
    csv = parsed.contains("utc_offset_seconds") ? open_meteo_csv(parsed) : power_csv(parsed);
  } catch (const PowerJson::exception& error) {
    throw InputError(
        name,
        fmt::format("this is JSON, but not NASA POWER's daily data, nor Open-Meteo's ({}). Give a table or NetCDF.",
                    error.what()));
  } catch (const InputError& error) {
    throw InputError(name, error.what());
  }
  return Table::from_text(std::move(csv), name, weather_table_options({}));
}

}  // namespace sunlift
