#include "app/web/describe.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "app/web/json_text.hpp"
#include "engine/core/version.hpp"

namespace sunlift::web {
namespace {

using Json = nlohmann::ordered_json;

template <class Row>
Json choices_of(const std::vector<Row>& rows) {
  Json list = Json::array();
  for (const Row& row : rows) {
    Json& choice = list.emplace_back();
    choice["id"] = row.id;
    choice["name"] = row.name;
  }
  return list;
}

// For each calendar month, the mean of its total, or of its days.
Monthly monthly_means(const DailyLanes& days, int lane, Record record, bool as_total) {
  Monthly sums{};
  Monthly counts{};
  size_t day = 0;
  for (int year = record.first_year; year <= record.last_year; ++year) {
    for (int month = 0; month < 12; ++month) {
      const int length = days_in_month(year, month + 1);
      for (int i = 0; i < length; ++i) sums[month] += days[day++][lane];
      counts[month] += as_total ? 1 : length;
    }
  }
  for (int month = 0; month < 12; ++month) sums[month] = std::round(sums[month] / counts[month] * 100) / 100;
  return sums;
}

}  // namespace

std::string describe_store(const Study& study, const Country& country, const Settings& defaults) {
  const Grid& grid = study.land.grid;
  Json json;
  json["version"] = version();
  json["country"] = country.tables.country;
  json["currency"] = country.tables.currency;
  json["price_date"] = country.price_date;
  json["years"] = std::array{study.record.first_year, study.record.last_year};
  json["sample_data"] = study.is_sample;
  json["weather"] = study.weather_origin;
  json["grid"]["west"] = grid.box().west;
  json["grid"]["south"] = grid.box().south;
  json["grid"]["resolution_deg"] = grid.resolution_deg;
  json["grid"]["rows"] = grid.rows;
  json["grid"]["columns"] = grid.columns;
  json["crops"] = choices_of(country.agronomy.crops);
  json["methods"] = choices_of(country.agronomy.methods);
  json["soils"] = choices_of(country.agronomy.soils);
  json["subsidies"] = choices_of(country.subsidies);
  json["pipe_materials"] = choices_of(country.materials);
  json["rules"] = Json::parse(country.rules.to_json());

  // Only what the page has controls for, so that the names of the server's files stay private.
  Json& shown = json["defaults"] = Json::object();
  for (const char* key : {"application", "plots", "population", "connection", "litres_per_day", "lift_m", "cable_m",
                          "pipe", "days_per_month", "motor", "subsidy", "price_factor"}) {
    if (defaults[key]) shown[key] = Json::parse(defaults[key].to_json());
  }
  if (const Settings& source = defaults["source"]; source.is_table()) {
    if (source["type"]) shown["source"]["type"] = source["type"].text();
    if (source["depth_m"].is_number()) shown["source"]["depth_m"] = source["depth_m"].number();
  } else if (source) {
    shown["source"]["type"] = source.text();
  }
  if (defaults["programme"]) shown["programme"] = true;
  return json_text(json);
}

std::string describe_outlines(const Territory& territory) {
  const auto rounded = [](double degrees) { return std::round(degrees * 1000) / 1000; };
  Json regions = Json::array();
  for (const Region& region : territory.regions) {
    Json rings = Json::array();
    for (const Ring& ring : region.rings) {
      Json& points = rings.emplace_back(Json::array());
      for (const LatLon& point : ring) points.push_back(std::array{rounded(point.lon), rounded(point.lat)});
    }
    Json& json = regions.emplace_back();
    json["name"] = region.name;
    json["rings"] = std::move(rings);
  }
  Json json;
  json["origin"] = territory.origin;
  json["regions"] = std::move(regions);
  return json_text(json);
}

std::string describe_climate(const DemandTable& table, int cell) {
  const Study& study = table.study();
  const Grid& grid = study.land.grid;
  const int lane = grid.lane_of(cell);
  const Forcing& forcing = table.forcing(grid.tile_of(cell));
  const Atmosphere atmosphere = table.atmosphere(grid.tile_of(cell));
  Json json;
  json["lat"] = grid.centre(cell).lat;
  json["lon"] = grid.centre(cell).lon;
  json["elevation_m"] = std::round(study.land.cells[cell].elevation_m);
  json["soil"] = study.agronomy.soils[study.land.cells[cell].soil].id;
  json["sample_data"] = study.is_sample;
  json["rain_mm"] = monthly_means(forcing.rain_mm, lane, study.record, true);
  json["et0_mm"] = monthly_means(forcing.et0_mm, lane, study.record, true);
  json["tmax_c"] = monthly_means(atmosphere.tmax_c, lane, study.record, false);
  json["tmin_c"] = monthly_means(atmosphere.tmin_c, lane, study.record, false);
  return json_text(json);
}

}  // namespace sunlift::web
