#include "io/store/description.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/core/version.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/store/codec.hpp"
#include "io/store/layout.hpp"

namespace sunlift {
namespace {

struct StoreTexts {
  std::string study;
  AgronomyCsv tables;
  Provenance provenance;

  std::array<std::pair<std::string, std::string*>, 8> attributes() {
    return {{{"study", &study},
             {"crops_table", &tables.crops},
             {"soils_table", &tables.soils},
             {"methods_table", &tables.methods},
             {"config", &provenance.config},
             {"inputs", &provenance.inputs},
             {"weather", &provenance.weather},
             {"quality", &provenance.quality}}};
  }

  // HDF5 has no checksum for a long attribute.
  std::string checksum() {
    std::string all;
    for (const auto& attribute : attributes()) all += *attribute.second + '\n';
    return checksum_of(all);
  }
};

void parse_study(const nlohmann::json& json, StoreDescription& description) {
  Study& study = description.study;
  study.country = json.at("country");
  study.record = {json.at("years").at(0), json.at("years").at(1)};
  const auto& grid = json.at("grid");
  study.land.grid = {grid.at("resolution_deg"), grid.at("first_row"), grid.at("first_column"), grid.at("rows"),
                     grid.at("columns")};
  study.land.boundary_origin = json.at("boundary");
  study.land.soil_origin = json.at("soil");
  study.land.elevation_origin = json.at("elevation");
  study.agronomy.management = {json.at("mad"), json.at("initial_moisture")};
  json.at("crop_rows").get_to(study.crops);
  for (const auto& date : json.at("plantings")) study.plantings.push_back({date.at(0), date.at(1)});
  json.at("schedule_depths_mm").get_to(study.schedules);
  study.is_sample = json.at("is_sample");
  study.weather_origin = json.at("weather");
  json.at("has_vapour_pressure_wind_radiation").get_to(description.has_optional);
  study.preset = json.value("preset", "");
  const auto mapped = json.value("vapour_pressure_wind_from_station_maps", std::array<bool, 2>{});
  for (size_t i = 0; AirOrigin * origin : {&study.humidity, &study.wind}) {
    if (description.has_optional.at(i)) *origin = mapped.at(i) ? AirOrigin::station_maps : AirOrigin::given;
    ++i;
  }
}

void read_cells(hid_t file, Study& study) {
  std::vector<Cell>& cells = study.land.cells;
  cells.resize(study.land.grid.size());
  std::vector<float> values(cells.size());
  const auto read = [&]<class T>(const std::string& name, T Cell::*member) {
    h5::read_all(file, name, H5T_NATIVE_FLOAT, values.data(), values.size());
    for (size_t i = 0; i < cells.size(); ++i) {
      const bool is_set = !std::isnan(values[i]) && (cells[i].inside() || name == "inside_share");
      cells[i].*member = is_set ? static_cast<T>(values[i]) : T{};
    }
  };
  read("inside_share", &Cell::inside_share);
  read("elevation", &Cell::elevation_m);
  read("weather_distance", &Cell::weather_distance_km);
  read("soil", &Cell::soil);
  read("quality_flags", &Cell::flags);
  for (const Cell& cell : cells) {
    if (cell.soil < 0 || cell.soil >= std::ssize(study.agronomy.soils)) throw h5::Error("a cell has an unknown soil");
  }
}

}  // namespace

std::string study_text(const StoreDescription& description) {
  const Study& study = description.study;
  const Grid& grid = study.land.grid;
  std::vector<std::array<int, 2>> plantings;
  for (const MonthDay date : study.plantings) plantings.push_back({date.month, date.day});
  const nlohmann::json json{{"country", study.country},
                            {"years", {study.record.first_year, study.record.last_year}},
                            {"grid",
                             {{"resolution_deg", grid.resolution_deg},
                              {"first_row", grid.first_row},
                              {"first_column", grid.first_column},
                              {"rows", grid.rows},
                              {"columns", grid.columns}}},
                            {"boundary", study.land.boundary_origin},
                            {"soil", study.land.soil_origin},
                            {"elevation", study.land.elevation_origin},
                            {"mad", study.agronomy.management.allowed_depletion},
                            {"initial_moisture", study.agronomy.management.initial_moisture},
                            {"crop_rows", study.crops},
                            {"plantings", plantings},
                            {"schedule_depths_mm", study.schedules},
                            {"is_sample", study.is_sample},
                            {"weather", study.weather_origin},
                            {"has_vapour_pressure_wind_radiation", description.has_optional},
                            {"preset", study.preset},
                            {"vapour_pressure_wind_from_station_maps",
                             {study.humidity == AirOrigin::station_maps, study.wind == AirOrigin::station_maps}}};
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void write_description(hid_t file, const StoreDescription& description) {
  const Study& study = description.study;
  h5::set_text(file, "Conventions", "CF-1.8");
  h5::set_text(file, "title",
               study.is_sample ? "Irrigation needs from sample data, not for planning" : "Irrigation needs");
  h5::set_text(file, "source", fmt::format("Sunlift {}", version()));
  h5::set_text(file, "history", fmt::format("Made by Sunlift {} from the attribute config", version()));
  h5::set_numbers(file, "format_version", H5T_NATIVE_INT, &store_format_version);
  StoreTexts texts{study_text(description), to_csv(study.agronomy), description.provenance};
  for (const auto& [name, text] : texts.attributes()) h5::set_text(file, name, *text);
  h5::set_text(file, "fingerprint", description.provenance.fingerprint);
  h5::set_text(file, "attributes_checksum", texts.checksum());
}

StoreDescription read_description(hid_t file, const std::string& path) {
  const std::optional<int> format = h5::get_integer(file, "format_version");
  if (format > store_format_version) {
    throw InputError(path, fmt::format("the store has format {}, newer than the {} that this Sunlift reads. Upgrade "
                                       "Sunlift.",
                                       format.value_or(0), store_format_version));
  }
  const std::optional<std::string> checksum = h5::get_text(file, "attributes_checksum");
  if (!format || !checksum) {
    throw InputError(path, "this is not a Sunlift store, or an unfinished one. Make a store with `sunlift simulate`.");
  }
  StoreTexts texts;
  for (const auto& [name, text] : texts.attributes()) *text = h5::get_text(file, name).value_or("");
  if (texts.checksum() != *checksum) throw h5::Error("its attributes fail their checksum");

  StoreDescription description{{}, texts.provenance};
  description.provenance.fingerprint = h5::get_text(file, "fingerprint").value_or("");
  description.study.agronomy = from_csv(texts.tables);
  parse_study(nlohmann::json::parse(texts.study), description);
  read_cells(file, description.study);
  return description;
}

}  // namespace sunlift
