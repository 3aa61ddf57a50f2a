#include "io/studies/run_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "engine/core/names.hpp"
#include "engine/core/version.hpp"
#include "engine/weather/climate_check.hpp"
#include "engine/weather/quality.hpp"
#include "engine/weather/stencil.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/countries.hpp"
#include "io/config/keyed.hpp"
#include "io/gis/read_land.hpp"
#include "io/store/codec.hpp"
#include "io/text/job.hpp"
#include "io/text/json.hpp"
#include "io/text/quantities.hpp"
#include "io/weather/monthly_field.hpp"
#include "io/weather/open_weather.hpp"

namespace sunlift {
namespace {

constexpr int max_years = 200;
constexpr double max_tile_bytes = 1e9;
constexpr double max_store_bytes = 2e12;

Record read_years(const Settings& years) {
  if (!years) return {};
  const auto items = years.items();
  if (items.empty() || items.size() > 2) years.fail("give the first and the last year, as in [2009, 2018].");
  const Range range = key_named("years").range;
  const Record record{items.front().integer(range), items.back().integer(range)};
  if (record.years() < 1) years.fail("the first year is after the last. Exchange them.");
  if (record.years() > max_years) {
    years.fail(fmt::format("{} years are past the limit of {}. Split the run.", record.years(), max_years));
  }
  return record;
}

std::vector<MonthDay> read_plantings(const Settings& planting) {
  const bool is_daily = planting.is_text() && fold_name(planting.text()) == "daily";
  std::set<MonthDay> dates;
  if (planting && !is_daily) {
    for (const Settings& date : planting.items()) {
      dates.insert(date.parse([](const std::string& text) { return parse_month_day(text); }));
    }
    if (dates.empty()) planting.fail(R"(the list is empty. Give dates such as "11-15", or "daily".)");
    return {dates.begin(), dates.end()};
  }
  constexpr Record common_year{2001, 2001};
  for (int day = 0; day < common_year.days(); ++day) {
    const Date date = common_year.date(day);
    if (is_daily || date.day == 1 || date.day == 15) dates.insert({date.month, date.day});
  }
  return {dates.begin(), dates.end()};
}

void read_calendars(const Settings& calendars, Study& study) {
  const auto add_once = [](auto& list, auto value) {
    if (std::ranges::find(list, value) == list.end()) list.push_back(value);
  };
  const Settings& crops = calendars["crops"];
  if (!crops || (crops.is_text() && fold_name(crops.text()) == "all")) {
    for (int crop = 0; crop < std::ssize(study.agronomy.crops); ++crop) study.crops.push_back(crop);
  } else {
    for (const Settings& crop : crops.items()) {
      add_once(study.crops, crop.parse([&](const std::string& name) { return study.agronomy.crop_index(name); }));
    }
    if (study.crops.empty()) crops.fail("the list is empty. Name crops, or leave the key out for all of them.");
  }
  study.plantings = read_plantings(calendars["planting"]);
  for (const Method& method : study.agronomy.methods) add_once(study.schedules, method.depth_mm);
  std::ranges::sort(study.schedules);
}

void check_size(const Study& study, const Settings& config) {
  const double rows =
      12.0 * static_cast<double>(study.crops.size() * study.plantings.size() * (2 + study.schedules.size()));
  const double cell_bytes = (rows + 4.0 * study.record.days()) * sizeof(float);
  const double bytes = cell_bytes * static_cast<double>(std::ranges::count_if(study.land.cells, &Cell::inside));
  if (cell_bytes * kernels::lane_count > max_tile_bytes) {
    config.fail(fmt::format(
        "the calendars take {:.0f} MB a cell, and the limit is {:.0f}. Use fewer crops, dates or schedules.",
        cell_bytes / 1e6, max_tile_bytes / kernels::lane_count / 1e6));
  }
  if (bytes > max_store_bytes) {
    config.fail(
        fmt::format("the results would take {:.1f} TB before compression, and the limit is {:.0f}. Use a larger "
                    "resolution_deg, or fewer crops or dates.",
                    bytes / 1e12, max_store_bytes / 1e12));
  }
}

// Where each input of the water balance and of ET0 comes from.
Json variable_origins(const WeatherInputs& weather) {
  const auto measured = [&](std::initializer_list<Variable> variables) {
    std::vector<std::string> origins;
    for (const Variable variable : variables) {
      if (weather.has(variable)) origins.push_back(weather.source(variable)->origin());
    }
    return origins.empty()
               ? ""
               : fmt::format("{}: {}", weather.is_sample ? "synthetic" : "measured", fmt::join(origins, ", "));
  };
  const auto or_else = [](const std::string& origin, const std::string& estimate) {
    return origin.empty() ? "estimated " + estimate : origin + "; gaps are estimated " + estimate;
  };
  const auto mapped_or = [&](const std::string& estimate) {
    return weather.station_maps ? "from monthly maps of " + weather.station_maps->origin : estimate;
  };
  using enum Variable;
  return {
      {"tmax", measured({tmax})},
      {"tmin", measured({tmin})},
      {"rain", measured({rain})},
      {"vapour_pressure", or_else(measured({vapour_pressure, dew_point, rh_max, rh_min, specific_humidity, rh_mean}),
                                  weather.monthly_dew_point_offset_c ? "from Tmin and monthly dew-point offsets"
                                                                     : mapped_or("as saturation at Tmin"))},
      {"wind", or_else(measured({wind}), weather.monthly_wind_m_s ? "from monthly means" : mapped_or("as 2 m/s"))},
      {"radiation", or_else(measured({radiation, sunshine}), "from the range of temperature")}};
}

std::string weather_caption(const WeatherInputs& weather, Record record) {
  const std::string years = fmt::format("{}-{}", record.first_year, record.last_year);
  if (weather.is_sample) return fmt::format("synthetic weather for {}: sample data, not for planning", years);
  std::vector<std::string> names;
  for (const auto& source : weather.sources) {
    if (!source) continue;
    const std::string origin = source->origin();
    std::string name = origin.substr(origin.rfind('/', origin.find(": ")) + 1);  // a column may be in km/h
    name.erase(std::min({name.find(": "), name.find(" ("), name.find(", "), name.size()}));
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
  return fmt::format("{}, {}", fmt::join(names, ", "), years);
}

Remarks remarks_on_maps(const Keyed& weather, const Land& land) {
  Remarks remarks = land.remarks;
  for (const char* key : {"monthly_wind_m_s", "monthly_dew_point_offset_c"}) {
    remarks.add(monthly_field_remarks(*weather[key], weather[key].key().range, land.grid.box()));
  }
  return remarks;
}

std::vector<std::string> doubts_about_shifts(const WeatherInputs& weather, const Land& land) {
  const std::vector<float> shifts_c = lapse_shifts_c(weather, land);
  const auto doubtful = std::ranges::count_if(shifts_c, [](float c) { return std::abs(c) > doubtful_shift_c; });
  if (doubtful == 0) return {};
  const auto most = std::ranges::max_element(shifts_c, {}, [](float c) { return std::abs(c); });
  const LatLon centre = land.grid.centre(static_cast<int>(most - shifts_c.begin()));
  return {
      fmt::format("In {} of the cells, the temperatures are shifted by over {:g} °C from the source's height to the "
                  "cell's. The most is {:+.1f} °C, at lat {:g}, lon {:g}. Check the heights, and give a site there "
                  "its own altitude_m.",
                  doubtful, doubtful_shift_c, *most, centre.lat, centre.lon)};
}

std::string resolved_config(const Settings& config, const Study& study, const WeatherInputs& weather) {
  Json json = Json::parse(config.to_json());
  if (!study.country.empty()) json["country"] = study.country;
  json["years"] = {study.record.first_year, study.record.last_year};
  json["resolution_deg"] = study.land.grid.resolution_deg;
  json["weather"]["max_distance_km"] = weather.max_distance_km;
  json["weather"]["regrid"] = weather.regrid_mean ? "mean" : "nearest";
  json["calendars"] = Json::object();
  for (const int crop : study.crops) json["calendars"]["crops"].push_back(study.agronomy.crops[crop].id);
  for (const MonthDay date : study.plantings) json["calendars"]["planting"].push_back(to_string(date));
  json["management"] = {{"mad", study.agronomy.management.allowed_depletion},
                        {"initial_moisture", study.agronomy.management.initial_moisture}};
  return json_text(json);
}

std::vector<std::string> input_files(const RunPlan& plan) {
  const Land& land = plan.description.study.land;
  std::set<std::string> unique(plan.weather.files.begin(), plan.weather.files.end());
  unique.insert(land.files.begin(), land.files.end());
  // GDAL reads some formats from a folder.
  std::erase_if(unique, [](const std::string& path) { return !std::filesystem::is_regular_file(path); });
  return {unique.begin(), unique.end()};
}

}  // namespace

RunPlan plan_run(const Settings& given) {
  Keyed(given, Where::run).check_all();
  const Preset preset(given["preset"]);
  const Settings config = preset.under(given);
  const Keyed keys(config, Where::run);
  RunPlan plan;
  Study& study = plan.description.study;
  if (config["country"]) study.country = find_country(config["country"]).id;
  if (config["preset"]) study.preset = preset.id();
  study.record = read_years(config["years"]);
  const double resolution_deg = keys["resolution_deg"].number();
  Remarks remarks;
  study.agronomy = read_agronomy(config, preset_agronomy(preset), remarks.warnings);
  read_calendars(config["calendars"], study);

  const WeatherInputs& weather = plan.weather = open_weather(config.required("weather"), study.record);
  if (weather.is_sample && study.country.empty() && !config["land"]["bbox"] && !config["land"]["boundary"]) {
    config.fail("sample weather needs an area. Add a country, which `sunlift list countries` shows, or land.bbox.");
  }
  study.land =
      read_land(config["land"], study.country, resolution_deg, study.agronomy, *weather.source(Variable::tmax));
  check_size(study, config);
  study.is_sample = weather.is_sample;
  study.weather_origin = weather_caption(weather, study.record);

  const AirOrigin estimate = weather.station_maps ? AirOrigin::station_maps : AirOrigin::fao56_estimate;
  study.humidity = weather.measures_humidity() || weather.monthly_dew_point_offset_c ? AirOrigin::given : estimate;
  study.wind = weather.measures_wind() || weather.monthly_wind_m_s ? AirOrigin::given : estimate;
  plan.description.has_optional = {study.humidity != AirOrigin::fao56_estimate, study.wind != AirOrigin::fao56_estimate,
                                   weather.measures_radiation()};
  std::vector<std::string> notes = weather.notes;
  if (plan.description.has_optional == std::array<bool, 3>{}) {
    notes.emplace_back("ET0 is from temperatures alone, which runs high in winter. preset = \"field\" corrects that.");
  }
  if (study.has_air_from(AirOrigin::station_maps)) {
    notes.push_back(fmt::format("Wind and humidity that are not measured are estimated from maps of {}.",
                                weather.station_maps->origin));
  }
  if (!weather.is_sample) remarks.add({.warnings = doubts_about_shifts(weather, study.land)});
  // The store keeps the warnings among its notes too, for those who get it without having seen the run.
  remarks.add(remarks_on_maps(keys["weather"], study.land));
  remarks.add({.warnings = weather.warnings});
  remarks.add({.warnings = check_climate(weather, study.land, study.record)});
  notes.insert(notes.end(), remarks.notes.begin(), remarks.notes.end());
  notes.insert(notes.end(), remarks.warnings.begin(), remarks.warnings.end());
  plan.description.provenance.weather =
      json_text({{"variables", variable_origins(weather)}, {"notes", notes}, {"warnings", remarks.warnings}});
  plan.description.provenance.config = resolved_config(config, study, weather);
  for (const Settings& table : config["tables"].items()) study.land.files.push_back(table.path());
  return plan;
}

void check_weather_opens(const Settings& given) {
  Keyed(given, Where::run).check_all();
  const Settings config = Preset(given["preset"]).under(given);
  Record record = read_years(config["years"]);
  for (const std::string& file : open_weather(config.required("weather"), record).files) note_input(file);
}

std::vector<std::string> checksum_inputs(const RunPlan& plan, int rank, int ranks) {
  const std::vector<std::string> files = input_files(plan);
  std::vector<std::string> checksums(files.size(), "-");
  tbb::parallel_for(size_t{0}, files.size(), [&](size_t i) {
    if (static_cast<int>(i) % ranks == rank) checksums[i] = checksum_of_file(files[i]);
  });
  return checksums;
}

std::string fingerprint_plan(const RunPlan& plan) {
  const Study& study = plan.description.study;
  std::vector<std::uintmax_t> sizes;
  for (const std::string& file : input_files(plan)) sizes.push_back(std::filesystem::file_size(file));
  const AgronomyCsv tables = to_csv(study.agronomy);
  const std::string_view cells(reinterpret_cast<const char*>(study.land.cells.data()),
                               study.land.cells.size() * sizeof(Cell));
  // A journal's tiles hold a count for each kind of repair.
  return checksum_of(fmt::format("{} {} {} {} {} {} {} {} {}", version(), repair_meanings.size(),
                                 study_text(plan.description), plan.description.provenance.config, tables.crops,
                                 tables.soils, tables.methods, fmt::join(sizes, " "), checksum_of(cells)));
}

std::string fingerprint_inputs(RunPlan& plan, const std::vector<std::string>& checksums) {
  const std::vector<std::string> files = input_files(plan);
  Json inputs = Json::array();
  for (size_t i = 0; i < files.size(); ++i) {
    inputs.push_back({{"path", files[i]}, {"bytes", std::filesystem::file_size(files[i])}, {"xxh3", checksums.at(i)}});
  }
  Provenance& provenance = plan.description.provenance;
  provenance.inputs = json_text(inputs);
  provenance.fingerprint = checksum_of(fmt::format("{} {}", fingerprint_plan(plan), fmt::join(checksums, " ")));
  return provenance.fingerprint;
}

std::string fingerprint_inputs(RunPlan& plan) { return fingerprint_inputs(plan, checksum_inputs(plan, 0, 1)); }

}  // namespace sunlift
