// The place of each row of a weather table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/formats/station_file.hpp"
#include "io/weather/formats/table_keys.hpp"

namespace sunlift {
namespace {

constexpr Range land_heights_m{-500, 9000, "m"};

std::optional<double> on_land(std::optional<double> elevation_m) {
  return elevation_m && *elevation_m >= land_heights_m.low && *elevation_m <= land_heights_m.high ? elevation_m
                                                                                                  : std::nullopt;
}

// Earth Engine's {"type":"Point","coordinates":[85.1,25.6]}.
std::optional<LatLon> point_in(std::string_view geometry) {
  const size_t open = geometry.find('[');
  if (geometry.find("\"Point\"") == std::string_view::npos || open == std::string_view::npos) return std::nullopt;
  const std::vector<std::string> numbers = split(geometry.substr(open + 1), ",]");
  if (numbers.size() < 2) return std::nullopt;
  return LatLon{parse_latitude(numbers[1]), parse_longitude(numbers[0])};
}

// The number after `word` in the lines above the header, as in "Location: latitude 27.75 longitude 85.25".
std::optional<double> number_above(const Table& table, std::string_view word) {
  for (std::string line : table.preamble()) {
    std::ranges::transform(line, line.begin(), [](char c) { return is_letter(c) ? static_cast<char>(c | 0x20) : c; });
    const size_t at = line.find(word);
    if (at == std::string::npos) continue;
    // POWER writes "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 1350.2 meters".
    const size_t region = line.find("region =", at);
    std::string_view rest = std::string_view(line).substr(region == std::string::npos ? at + word.size() : region + 8);
    take_while(rest, [](char c) { return c == ' ' || c == ':' || c == '=' || c == ',' || c == ';' || c == '\t'; });
    const bool comma = table.spelling().decimal_comma;
    std::string number(
        take_while(rest, [&](char c) { return is_digit(c) || c == '.' || c == '-' || (comma && c == ','); }));
    std::ranges::replace(number, ',', '.');
    // Degrees and minutes, or feet, would be misread.
    if (const std::string next = fold_name(rest.substr(0, 4)); !next.starts_with("°") && !next.starts_with('f')) {
      return try_parse_number(number);
    }
  }
  return std::nullopt;
}

}  // namespace

PlacesAbove places_above(const Table& table) {
  PlacesAbove places;
  std::vector<std::string> names;
  for (const std::string& line : table.preamble()) {
    const std::vector<std::string> cells = split(line, line.find_first_of(";\t") == std::string::npos ? "," : ";\t");
    if (std::ranges::count(cells, "latitude", fold_name) == 1 &&
        std::ranges::count(cells, "longitude", fold_name) == 1) {
      names.clear();
      std::ranges::transform(cells, std::back_inserter(names), fold_name);
      continue;
    }
    for (size_t i = 0; i < std::min(cells.size(), names.size()); ++i) {
      const std::optional<double> number = try_parse_number(cells[i], table.spelling());
      if (number) places[names.front() == "locationid" ? cells.front() : ""].try_emplace(names[i], *number);
    }
  }
  return places;
}

PlaceColumns::PlaceColumns(const Table& table, const FileHints& hints)
    : table_(table),
      above_(places_above(table)),
      position_(hints.position),
      stated_elevation_(hints.elevation_m.has_value()) {
  lat_ = hints.lat_column.empty() ? find_labelled_column(table, {"lat", "latitude", "latdeg", "latitudedeg"})
                                  : table.column({hints.lat_column});
  lon_ = hints.lon_column.empty()
             ? find_labelled_column(table, {"lon", "longitude", "long", "lng", "londeg", "longitudedeg"})
             : table.column({hints.lon_column});
  elevation_ = table.find_measure({"elevation", "elev", "altitude"});
  location_ = table.find_column({"location_id"});
  geometry_ = table.find_column({".geo"});
  elevation_m_ = hints.elevation_m ? hints.elevation_m : on_land(number_above(table, "elevation"));
  if (position_ || (lat_ && lon_) || !above_.empty() || geometry_) return;
  const std::optional<double> lat = number_above(table, "latitude");
  const std::optional<double> lon = number_above(table, "longitude");
  if (!lat || !lon || std::abs(*lat) > 90 || std::abs(*lon) > 180)
    throw InputError(table.name(), std::string(place_is_missing));
  position_ = {*lat, *lon};
}

std::optional<double> PlaceColumns::above(size_t row, const std::string& name) const {
  const auto place = above_.find(location_ ? table_.text(row, *location_) : "");
  return place != above_.end() && place->second.contains(name) ? std::optional(place->second.at(name)) : std::nullopt;
}

LatLon PlaceColumns::position(size_t row) const {
  if (position_) return *position_;
  if (lat_ && lon_) {
    const Spelling spelling = table_.spelling();
    return {parse_cell(table_, row, *lat_, [&](std::string_view text) { return parse_latitude(text, spelling); }),
            parse_cell(table_, row, *lon_, [&](std::string_view text) { return parse_longitude(text, spelling); })};
  }
  const std::optional<double> lat = above(row, "latitude");
  const std::optional<double> lon = above(row, "longitude");
  if (lat && lon && std::abs(*lat) <= 90 && std::abs(*lon) <= 180) return {*lat, *lon};
  if (const std::optional<LatLon> point = geometry_ ? parse_cell(table_, row, *geometry_, point_in) : std::nullopt)
    return *point;
  throw InputError(table_.name(), std::string(place_is_missing));
}

std::optional<double> PlaceColumns::elevation_m(size_t row) const {
  if (stated_elevation_) return elevation_m_;
  if (!elevation_ || table_.text(row, *elevation_).empty())
    return elevation_m_ ? elevation_m_ : on_land(above(row, "elevation"));
  // NOAA writes -999.9 for a height that is not known.
  if (try_parse_number(table_.text(row, *elevation_), table_.spelling()).value_or(0) <= -999) return std::nullopt;
  return table_.number(row, *elevation_, land_heights_m);
}

}  // namespace sunlift
