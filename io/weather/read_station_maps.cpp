#include "io/weather/read_station_maps.hpp"

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "io/config/keys.hpp"
#include "io/text/embedded.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

StationMaps parse_station_maps(const Table& table, std::string origin) {
  const auto monthly_columns = [&](std::string_view prefix) {
    std::array<int, 12> columns{};
    for (size_t month = 0; month < columns.size(); ++month)
      columns[month] = table.column({fmt::format("{}_{}", prefix, fold_name(month_names[month]))});
    return columns;
  };
  const std::array place{table.column({"lat"}), table.column({"lon"})};
  const std::array heights{table.column({"holds_to_m"}), table.column({"gone_at_m"})};
  const std::array winds = monthly_columns("wind");
  const std::array offsets = monthly_columns("dew");
  const Range wind_range = key_named("weather.monthly_wind_m_s").range;
  const Range offset_range = key_named("weather.monthly_dew_point_offset_c").range;
  const Range height_range{-500, 20'000, "m"};

  StationMaps maps{.origin = std::move(origin)};
  for (size_t row = 0; row < table.rows(); ++row) {
    table.refuse_overflow(row);
    const auto number = [&](int column, Range range) {
      if (table.text(row, column).empty()) table.fail(row, column, "it is empty. Give a number, or remove the row.");
      return table.setting(row, column).number(range);
    };
    StationMaps::Point point{.holds_to_m = number(heights[0], height_range),
                             .gone_at_m = number(heights[1], height_range)};
    if (point.gone_at_m <= point.holds_to_m) table.fail(row, heights[1], "it must be above holds_to_m. Raise it.");
    for (size_t month = 0; month < 12; ++month) {
      point.air.wind_m_s[month] = number(winds[month], wind_range);
      point.air.dew_point_offset_c[month] = number(offsets[month], offset_range);
    }
    const double lat = number(place[0], {-90, 90});
    const double lon = number(place[1], {-180, 180});
    if (lat != std::round(lat) || lon != std::round(lon))
      table.fail(row, place[0], "the points of a map lie on whole degrees. Round lat and lon.");
    if (!maps.points.emplace(std::pair(static_cast<int>(lat), static_cast<int>(lon)), point).second)
      table.fail(row, place[0], "an earlier row has the same lat and lon. Remove one.");
  }
  if (maps.points.empty()) throw InputError(table.name(), "the map has no rows. Give one for each whole degree.");
  return maps;
}

}  // namespace

void read_station_maps(const Settings& setting, WeatherInputs& inputs) {
  if (!setting) return;
  if (setting.kind() == Settings::Kind::boolean) {
    if (!setting.boolean()) return;
    const std::string name = "station_maps.csv";
    inputs.station_maps = std::make_shared<StationMaps>(parse_station_maps(
        Table::from_text(std::string(embedded_config(name)), "configs/" + name), "IMD's station normals"));
    return;
  }
  const Table table = Table::from_file(setting.path(), {{"lat", "lon", "holds_to_m"}});
  inputs.station_maps = std::make_shared<StationMaps>(parse_station_maps(table, setting.text()));
  inputs.files.push_back(setting.path());
  std::ranges::copy(table.remarks().warnings, std::back_inserter(inputs.warnings));
}

}  // namespace sunlift
