#include "io/config/countries.hpp"

#include <nlohmann/json.hpp>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/embedded.hpp"

namespace sunlift {
namespace {

RegionFinder parse_outlines(std::string_view name) {
  const auto collection = nlohmann::json::parse(embedded_config(name));
  std::vector<Region> regions;
  for (const auto& feature : collection["features"]) {
    Region& region = regions.emplace_back(Region{feature["properties"]["name"]});
    for (const auto& polygon : feature["geometry"]["coordinates"]) {
      for (size_t i = 0; i < polygon.size(); ++i) {
        Ring ring;
        for (const auto& point : polygon[i]) ring.push_back({point[1], point[0]});
        region.rings.push_back(oriented(std::move(ring), i > 0));
      }
    }
  }
  return RegionFinder(std::move(regions));
}

}  // namespace

const RegionFinder& builtin_regions(std::string_view country) {
  if (country == "india") {
    static const RegionFinder india = parse_outlines("land/india.geojson");
    return india;
  }
  if (country == "nepal") {
    static const RegionFinder nepal = parse_outlines("land/nepal.geojson");
    return nepal;
  }
  throw InputError(unknown_name_message("country", country, std::vector<std::string>{"india", "nepal"}));
}

}  // namespace sunlift
