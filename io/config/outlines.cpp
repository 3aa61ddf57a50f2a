// Reading a country's outlines from GeoJSON.
#include <fmt/format.h>

#include <charconv>

#include "io/config/countries.hpp"
#include "io/text/json.hpp"

namespace sunlift {
namespace {

// Takes a polygon's or a multipolygon's list from the start of `text`. None if it is neither.
std::optional<std::vector<Ring>> take_rings(std::string_view& text) {
  std::vector<Ring> rings;
  Ring ring;
  std::vector<double> point;
  bool is_hole = false;
  int depth = 0;
  int point_depth = 0;
  while (!text.empty()) {
    const char next = text.front();
    if (next == '-' || (next >= '0' && next <= '9')) {
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), point.emplace_back());
      if (point_depth == 0) point_depth = depth;
      if (error != std::errc{} || depth != point_depth || depth < 3 || depth > 4) return std::nullopt;
      text.remove_prefix(end - text.data());
      continue;
    }
    text.remove_prefix(1);
    if (next == '[') {
      ++depth;
    } else if (next == ']') {
      if (depth == point_depth && point.size() < 2) return std::nullopt;
      if (depth == point_depth) ring.push_back({point[1], point[0]});
      if (depth == point_depth - 1) rings.push_back(oriented(std::exchange(ring, {}), std::exchange(is_hole, true)));
      if (depth == point_depth - 2) is_hole = false;
      point.clear();
      if (--depth <= 0) return depth == 0 ? std::optional(std::move(rings)) : std::nullopt;
    } else if (std::string_view(",: \t\r\n").find(next) == std::string_view::npos || (next == ',' && depth == 0)) {
      return std::nullopt;
    }
  }
  return std::nullopt;
}

// Nearly all of the text is points, and as JSON values they would take half of a sizing's time. So each list of
// coordinates is read here, and its number in `shapes` takes its place.
std::string without_coordinates(std::string_view text, std::vector<std::vector<Ring>>& shapes) {
  constexpr std::string_view key = "\"coordinates\"";
  std::string rest;
  for (size_t at = 0; (at = text.find(key)) != std::string_view::npos;) {
    rest += text.substr(0, at + key.size());
    text.remove_prefix(at + key.size());
    std::string_view after = text;
    if (std::optional<std::vector<Ring>> rings = take_rings(after)) {
      rest += fmt::format(":{{\"shape\":{}}}", shapes.size());
      shapes.push_back(std::move(*rings));
      text = after;
    }
  }
  return rest += text;
}

}  // namespace

std::vector<Outline> parse_outlines(const ConfigFile& file) try {
  std::vector<std::vector<Ring>> shapes;
  const Json collection = Json::parse(without_coordinates(file.text, shapes));
  std::vector<Outline> outlines;
  for (const Json& feature : collection.at("features")) {
    const Json& properties = feature.at("properties");
    const bool has_state = properties.contains("state") && properties["state"].is_string();
    const Json& shape = feature.at("geometry").at("coordinates");
    if (!shape.is_object() || shape.value("shape", shapes.size()) >= shapes.size()) {
      throw InputError(file.name, fmt::format("feature {} is no polygon. Give GeoJSON polygons, each with a `name`.",
                                              outlines.size() + 1));
    }
    outlines.push_back(
        {{properties.at("name"), std::move(shapes[shape["shape"]])}, has_state ? properties["state"] : ""});
  }
  if (outlines.empty()) throw InputError(file.name, "it has no features. Add a polygon for each region.");
  return outlines;
} catch (const nlohmann::json::exception& error) {
  throw InputError(file.name,
                   fmt::format("it cannot be read ({}). Give GeoJSON polygons, each with a `name`.", error.what()));
}

}  // namespace sunlift
