#include "io/weather/formats/products.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr double synoptic_wind_height_m = 10;

bool is_named(std::string_view heading, std::string_view name) { return fold_name(heading) == fold_name(name); }

bool has_column(const Table& table, std::string_view name) {
  return std::ranges::any_of(table.header(), [&](const std::string& heading) { return is_named(heading, name); });
}

struct ColumnValues {
  double highest = 0;
  int decimals = -1;  // the most that any value needs, up to 2. Negative if there is no value

  ColumnValues(const Table& table, std::string_view name) {
    const std::optional<int> column = table.find_column({name});
    for (size_t row = 0; column && row < table.rows(); ++row) {
      const std::optional<double> value = try_parse_number(table.text(row, *column), table.spelling());
      if (!value || *value <= -99 || table.is_labelled_total(row)) continue;
      const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-6; };
      highest = std::max(highest, *value);
      decimals = std::max(decimals, is_whole(*value) ? 0 : is_whole(10 * *value) ? 1 : 2);
    }
  }
};

// The three look alike but for their decimals: inches have two, and degrees Fahrenheit none.
GhcnUnits ghcn_units(const Table& table) {
  constexpr double hottest_f = 135;
  const ColumnValues rain(table, "PRCP");
  const ColumnValues tmax(table, has_column(table, "TMAX") ? "TMAX" : "TMIN");
  if (tmax.decimals > 0) return GhcnUnits::metric;
  if (rain.decimals == 2 || (rain.highest == 0 && tmax.decimals == 0 && tmax.highest < hottest_f))
    return GhcnUnits::standard;
  return rain.decimals == 1 ? GhcnUnits::metric : GhcnUnits::tenths;
}

void describe_ghcn(const Table& table, WeatherFile& file) {
  constexpr std::array<std::string_view, 3> names{"tenths of a millimetre and of a degree", "millimetres and °C",
                                                  "inches and °F"};
  const GhcnUnits units = ghcn_units(table);
  for (Field& field : file.fields) field = ghcn_field(field.name, units).value_or(field);
  file.notes.push_back(
      fmt::format("GHCN-Daily was read in {}, as its values show, without those that failed NOAA's checks.",
                  names.at(static_cast<size_t>(units))));
}

void describe_gsod(const Table& table, WeatherFile& file) {
  constexpr std::array<std::array<std::string_view, 3>, 5> known{{{"MAX", "°F", "tmax"},
                                                                  {"MIN", "°F", "tmin"},
                                                                  {"PRCP", "in", "rain"},
                                                                  {"DEWP", "°F", "dewpoint"},
                                                                  {"WDSP", "knots", "wind"}}};
  for (Field& field : file.fields) {
    for (const auto& [name, units, usual] : known) {
      if (is_named(field.name, name)) std::tie(field.units, field.known_as) = std::pair(units, usual);
    }
    if (field.known_as == "wind") field.height_m = synoptic_wind_height_m;
  }
  file.notes.emplace_back("GSOD was read in °F, inches and knots.");
  const std::optional<int> flags = table.find_column({"PRCP_ATTRIBUTES"});
  size_t partial = 0;
  for (size_t row = 0; flags && row < table.rows(); ++row)
    partial += table.text(row, *flags).find_first_of("ABCEHI") == 0 ? 1 : 0;
  if (partial == 0) return;
  file.warnings.push_back(
      fmt::format("{}: on {} of {} days, GSOD's rain was reported for only part of the day, or not at all. It "
                  "is taken as it stands, and may be too low. Prefer a rain gauge, if there is one.",
                  file.path, partial, table.rows()));
}

// An export keeps the names of ERA5's bands even where its script has changed their units, so the values decide.
void describe_earth_engine(const Table& table, WeatherFile& file) {
  for (Field& field : file.fields) {
    const std::string name = fold_name(field.name);
    if (!field.units.empty() || name.empty()) continue;
    const double highest = ColumnValues(table, field.name).highest;
    if ((mentions(name, {"temperature"}) || name.starts_with("tas")) && highest > 200 && highest < 350)
      field.units = "K";
    if (name.starts_with("totalprecipitation") && highest > 0 && highest < 1) field.units = "m";
    if (name.starts_with("surfacesolarradiationdownwards") && highest > 1e5) field.units = "J/m2";
    if (mentions(name, {"componentofwind10m"})) field.units = "m/s";
    if (!field.units.empty())
      file.notes.push_back(fmt::format("Earth Engine's {} was read in {}.", field.name, field.units));
  }
}

}  // namespace

bool is_ghcn_id(std::string_view text) {
  const auto is_code = [](char c) { return is_digit(c) || (c >= 'A' && c <= 'Z'); };
  return text.size() == 11 && is_letter(text[0]) && is_letter(text[1]) && is_digit(text[8]) &&
         std::ranges::all_of(text, is_code);
}

bool ghcn_rejects(std::string_view flags) {
  const std::vector<std::string> parts = split(flags, ",");
  return parts.size() > 1 && (parts[0] == "P" || !parts[1].empty());
}

std::optional<Field> ghcn_field(std::string_view element, GhcnUnits units) {
  struct Element {
    std::string_view name;
    std::string_view usual;
    std::array<std::string_view, 3> units;
  };
  constexpr std::array<Element, 7> elements{{{"TMAX", "tmax", {"0.1 °C", "°C", "°F"}},
                                             {"TMIN", "tmin", {"0.1 °C", "°C", "°F"}},
                                             {"PRCP", "rain", {"0.1 mm", "mm", "in"}},
                                             {"AWND", "wind", {"0.1 m/s", "m/s", "mph"}},
                                             {"RHAV", "rhmean", {"%", "%", "%"}},
                                             {"RHMX", "rhmax", {"%", "%", "%"}},
                                             {"RHMN", "rhmin", {"%", "%", "%"}}}};
  const auto* found =
      std::ranges::find_if(elements, [&](const Element& known) { return is_named(element, known.name); });
  if (found == elements.end()) return std::nullopt;
  Field field{std::string(element), std::string(found->units.at(static_cast<size_t>(units)))};
  field.known_as = found->usual;
  if (field.known_as == "wind") field.height_m = synoptic_wind_height_m;
  return field;
}

Product product_of(const Table& table) {
  const auto has = [&](std::string_view name) { return has_column(table, name); };
  if (has("FRSHTT") || (has("MAX") && has("MIN") && has("PRCP") && (has("WDSP") || has("MAX_ATTRIBUTES"))))
    return Product::gsod;
  const std::optional<int> station = has("STATION") && table.rows() > 0 ? table.find_column({"STATION"}) : std::nullopt;
  if (has("PRCP_ATTRIBUTES") || has("TMAX_ATTRIBUTES") || (station && is_ghcn_id(table.text(0, *station))))
    return Product::ghcn;
  if (has("system:index") || std::ranges::count(table.header(), ".geo") > 0 || has("system:time_start"))
    return Product::earth_engine;
  const auto is_own_name = [](const std::string& name) {
    return name.starts_with("temperature_2m") || name.starts_with("precipitation_sum") || name.starts_with("rain_sum");
  };
  const auto is_own_line = [](const std::string& line) { return line.find("utc_offset_seconds") != std::string::npos; };
  const bool is_open_meteo =
      std::ranges::any_of(table.header(), is_own_name) || std::ranges::any_of(table.preamble(), is_own_line);
  return is_open_meteo ? Product::open_meteo : Product::other;
}

void describe_product(Product product, const Table& table, WeatherFile& file) {
  if (product == Product::ghcn) describe_ghcn(table, file);
  if (product == Product::gsod) describe_gsod(table, file);
  if (product == Product::earth_engine) describe_earth_engine(table, file);
  for (Field& field : file.fields) {
    // Open-Meteo's hourly rain, sunshine and radiation are those of the hour before. So are ERA5's.
    field.is_never_running = product == Product::open_meteo;
    field.covers_step_before =
        product == Product::open_meteo || (product == Product::earth_engine && field.units == "m");
  }
}

}  // namespace sunlift
