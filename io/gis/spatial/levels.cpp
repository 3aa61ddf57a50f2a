// Depths to water, and other levels.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "engine/core/names.hpp"
#include "engine/programme/wells.hpp"
#include "io/gis/spatial/spatial_file.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr double max_depth_m = 2000;
constexpr double metres_per_foot = 0.3048;

const std::initializer_list<std::string_view> depth_columns{
    "depth_m",     "water_depth_m",  "depth_to_water_m", "water_level_m", "depth_ft", "water_depth_ft",
    "water_depth", "depth_to_water", "water_level",      "depth",         "dtw",      "wl_mbgl"};

// Metres in one unit of the file: as the user says, or else as a column's heading or a raster's unit does.
double depth_scale(const SpatialFile& file, std::string_view heading) {
  if (file["units"]) return Keyed(file["units"], "source.depth_m.units").choice() == 0 ? 1 : metres_per_foot;
  for (const std::string& word : split(heading, " _()[],")) {
    const std::string folded = fold_name(word);
    if (folded.ends_with("feet") || folded == "foot" || folded == "ftbgl" ||
        (folded.ends_with("ft") && !folded.ends_with("lift")))
      return metres_per_foot;
    if (folded == "cm") return 0.01;
  }
  return 1;
}

void refuse_heights(const SpatialFile& file, std::string_view heading) {
  const std::string folded = fold_name(heading);
  if (!mentions(folded, {"msl", "sealevel"}) && !folded.ends_with("masl")) return;
  file.path().fail(
      fmt::format("'{}' in {} is a height above the sea. Give the depth below the ground.", heading, file.name()));
}

// The user's `units` go over the heading's, and a cell's own over both. Nines stand for a well that was not read.
std::function<double(size_t row)> depth_reader(const SpatialFile& file, const Table& table, int column, Range range) {
  refuse_heights(file, table.header()[column]);
  const bool is_stated = file["units"] || table.unit(column).empty();
  const double stated_scale = is_stated ? depth_scale(file, table.header()[column]) : 1;
  return [=, &table](size_t row) {
    const std::optional<double> plain = try_parse_number(table.text(row, column), table.spelling());
    if (plain == 999 || plain == 999.9 || plain == 9999) return std::numeric_limits<double>::quiet_NaN();
    const double scale = has_own_unit(table.text(row, column)) ? 1 : stated_scale;
    return scale *
           number_or_missing(table, row, column, {range.low, range.high / scale, is_stated && plain ? "" : "m"});
  };
}

std::string distance_note(const WellDepths& depths, const Land& land, WellSearch search) {
  std::vector<double> km;
  for (size_t cell = 0; cell < land.cells.size(); ++cell) {
    if (land.cells[cell].inside()) km.push_back(depths.distance_km[cell]);
  }
  std::ranges::sort(km);
  return fmt::format(
      "A cell's depth is the distance-weighted mean of its {} nearest wells within {:g} km. The nearest well is "
      "{:.0f} km from the median cell, and {:.0f} km from the farthest.",
      search.nearest, search.max_distance_km, km[km.size() / 2], km.back());
}

Levels well_levels(const SpatialFile& file, const Keyed& keys, const Table& table, const Land& land) {
  const int lat = table.find_measure({"lat", "latitude"}).value_or(-1);
  const int lon = table.find_measure({"lon", "longitude", "long", "lng"}).value_or(-1);
  if (lat < 0 || lon < 0) std::ignore = table.column({lat < 0 ? "lat" : "lon"});  // which says what is missing
  const int depth = chosen_column(table, file["column"], depth_columns);
  const auto depth_at = depth_reader(file, table, depth, {-1e300, 1e300});
  std::vector<Well> wells;
  std::vector<std::uint32_t> left_out;
  for (size_t row = 0; row < table.rows(); ++row) {
    const double depth_m = depth_at(row);
    if (!(depth_m >= 0 && depth_m <= max_depth_m) || table.text(row, lat).empty() || table.text(row, lon).empty()) {
      left_out.push_back(table.line(row));
      continue;
    }
    wells.push_back({{table.setting(row, lat).parse([](const std::string& text) { return parse_latitude(text); }),
                      table.setting(row, lon).parse([](const std::string& text) { return parse_longitude(text); })},
                     depth_m});
  }
  if (wells.empty())
    file.path().fail(fmt::format("no well has a depth under '{}'. Check the column.", table.header()[depth]));

  const WellSearch search{.nearest = keys["nearest"].integer(), .max_distance_km = keys["max_distance_km"].number()};
  WellDepths depths = interpolate_wells(wells, land, search);
  Levels levels;
  levels.origin = fmt::format("{} wells in {} ({})", in_lakhs(wells.size()), file.name(), table.header()[depth]);
  levels.remarks.notes.push_back(distance_note(depths, land, search));
  levels.remarks.warnings = table.remarks().warnings;
  if (!left_out.empty()) {
    levels.remarks.notes.push_back(
        fmt::format("{}: {} wells are left out, with no position or no depth from 0 to {:g} m. Their lines: {}.",
                    file.name(), left_out.size(), max_depth_m, brief_lines(left_out)));
  }
  levels.values = std::move(depths.depth_m);
  levels.well_distance_km = std::make_shared<const std::vector<double>>(std::move(depths.distance_km));
  return levels;
}

// Rows under different names are parts of the region, such as its islands. Under one name they must agree.
double group_level(const RegionTable& rows, const RegionTable::Group& group, int column,
                   const std::function<double(size_t)>& value_at, std::vector<std::string>& averaged) {
  std::map<std::string, double> parts;
  for (const size_t row : group.rows) {
    const double value = value_at(row);
    if (std::isnan(value)) continue;
    if (parts.emplace(region_key(rows.table.text(row, rows.name_column)), value).first->second == value) continue;
    rows.table.fail(row, column,
                    fmt::format("{} already has another value. Keep one row for each region, use --by district, or add "
                                "regions = \"FILE\" with the outlines that the rows are for.",
                                group.name));
  }
  if (const auto whole = parts.find(region_key(group.name)); whole != parts.end()) return whole->second;
  if (parts.size() > 1) averaged.push_back(group.name);
  double sum = 0;
  for (const auto& [name, value] : parts) sum += value;
  return parts.empty() ? std::numeric_limits<double>::quiet_NaN() : sum / static_cast<double>(parts.size());
}

Levels region_levels(const SpatialFile& file, Table table, bool is_depth, const SpatialContext& context) {
  Levels levels{{.by_region = true}, file.zones(context)};
  if (levels.zones->cache_key != context.zones->cache_key) levels.outlines = {levels.zones, &levels.zones->territory};
  const RegionTable rows(std::move(table), file["name"], *levels.zones);
  const int column =
      is_depth ? rows.value_column(file["column"], depth_columns) : rows.value_column(file["column"], {});
  const auto value_at = is_depth ? depth_reader(file, rows.table, column, {0, max_depth_m})
                                 : [&](size_t row) { return number_or_missing(rows.table, row, column, any_number); };
  levels.origin = fmt::format("{} ({})", file.name(), rows.table.header()[column]);
  levels.remarks = levels.zones->remarks;
  levels.remarks.add(rows.remarks);
  for (const size_t row : rows.unmatched_rows) {
    const auto value = try_parse_number(rows.table.text(row, column), rows.table.spelling());
    if (value) levels.unmatched.emplace_back(rows.table.text(row, rows.name_column), *value);
  }
  levels.values.assign(rows.region_groups.size() + 1, std::numeric_limits<double>::quiet_NaN());
  std::vector<std::string> averaged;
  std::vector<double> values;
  for (const RegionTable::Group& group : rows.groups)
    values.push_back(group_level(rows, group, column, value_at, averaged));
  for (size_t region = 0; region < rows.region_groups.size(); ++region) {
    if (rows.region_groups[region] >= 0) levels.values[region] = values[rows.region_groups[region]];
  }
  if (!averaged.empty()) {
    levels.remarks.warnings.push_back(fmt::format("{}: the rows of several places in one region are averaged, for {}.",
                                                  file.name(), brief_list(averaged)));
  }
  return levels;
}

Levels raster_levels(const SpatialFile& file, const Land& land, Range possible) {
  Levels levels;
  levels.values = file.raster(land.grid, Resampling::mean, possible, &levels.remarks);
  levels.origin = file.name();
  return levels;
}

Levels raster_depths(const SpatialFile& file, const Land& land) {
  const std::string unit = file.raster_unit();
  refuse_heights(file, unit);
  const double scale = depth_scale(file, unit);
  Levels levels = raster_levels(file, land, {0, max_depth_m / scale});
  size_t impossible = 0;
  for (size_t cell = 0; cell < land.cells.size(); ++cell) {
    double& depth_m = levels.values[cell];
    depth_m *= scale;
    const bool is_impossible = depth_m < 0 || depth_m > max_depth_m;
    if (is_impossible && land.cells[cell].inside()) ++impossible;
    if (is_impossible || !land.cells[cell].inside()) depth_m = std::numeric_limits<double>::quiet_NaN();
  }
  if (impossible > 0) {
    levels.remarks.warnings.push_back(
        fmt::format("{}: {} cells have a depth outside 0 to {:g} m, and count as having none.", file.name(), impossible,
                    max_depth_m));
  }
  return levels;
}

Levels depth_levels(const Settings& setting, const SpatialContext& context) {
  const Keyed keys(setting, "source.depth_m");
  const SpatialFile file(keys);
  const Land& land = context.cache.study().land;
  Levels levels;
  if (file.is_table()) {
    Table table = file.table();
    const bool has_wells = file["wells"] || (!file["table"] && table.find_measure({"lat", "latitude"}));
    levels = has_wells ? well_levels(file, keys, table, land) : region_levels(file, std::move(table), true, context);
  } else {
    levels = raster_depths(file, land);
  }
  const auto is_missing = [](double value) { return std::isnan(value); };
  if (std::ranges::all_of(levels.values, is_missing)) {
    file.path().fail(
        fmt::format("'{}' gives no cell a depth. Check that it covers the store, that latitude and "
                    "longitude are not swapped, and that depths below ground are positive.",
                    file.name()));
  }
  if (const Keyed fallback = keys["fallback_m"]) {
    std::ranges::replace_if(levels.values, is_missing, fallback.number());
    levels.origin += fmt::format(", or an assumed {:g} m where that has none", fallback.number());
  }
  return levels;
}

}  // namespace

bool varies_in_space(const Settings& setting) { return setting.is_table() || names_file(setting); }

std::shared_ptr<const Levels> read_depths(const Settings& setting, const SpatialContext& context) {
  return context.cache.inputs.get<Levels>("depths|" + cache_key(setting) + context.zones->cache_key,
                                          [&] { return depth_levels(setting, context); });
}

std::shared_ptr<const Levels> read_levels(const Settings& setting, const SpatialContext& context) {
  return context.cache.inputs.get<Levels>("levels|" + cache_key(setting) + context.zones->cache_key, [&] {
    const SpatialFile file(Keyed(setting, "allocate.exclude.*"));
    return file.is_table() ? region_levels(file, file.table(), false, context)
                           : raster_levels(file, context.cache.study().land, any_number);
  });
}

}  // namespace sunlift
