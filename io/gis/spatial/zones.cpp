#include "io/gis/spatial/zones.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/config/countries.hpp"
#include "io/config/keyed.hpp"
#include "io/gis/outlines/overlaps.hpp"

namespace sunlift {
namespace {

Territory territory_of(RegionFile file, const Settings& path, const Land& land) {
  std::map<RegionLabel, Region> merged;
  for (size_t i = 0; i < file.regions.size(); ++i) {
    Region& region = merged[file.labels[i]];
    region.name = file.labels[i].name;
    std::ranges::move(file.regions[i].rings, std::back_inserter(region.rings));
  }
  if (merged.size() > max_regions) {
    path.fail(fmt::format("it has {} regions, and at most {} can be totalled. Name a field that groups them.",
                          merged.size(), max_regions));
  }
  std::vector<Region> regions;
  std::vector<std::string> parent_names;
  for (auto& [key, region] : merged) {
    regions.push_back(std::move(region));
    parent_names.push_back(key.parent);
  }
  Territory territory(std::move(regions), land, std::move(parent_names));
  territory.origin = file.name;
  if (std::ranges::none_of(territory.pieces, [&](const Piece& piece) {
        return piece.cell != no_cell && piece.region != territory.elsewhere();
      })) {
    path.fail(fmt::format("no region of '{}' overlaps the store. Check that both are of one country.", path.text()));
  }
  return territory;
}

Territory builtin_territory(const std::string& country, const Land& land) {
  Territory territory(builtin_regions(country).regions(), land);
  territory.origin = "built-in outlines";
  return territory;
}

}  // namespace

Zones::Zones(Territory laid, const Settings& aliases, std::string key)
    : territory(std::move(laid)), names(territory, aliases), cache_key(std::move(key)) {}

Zones::Zones(Territory laid, Gazetteer known, const Settings& aliases, std::string key)
    : territory(std::move(laid)), names(std::move(known), aliases), cache_key(std::move(key)) {}

std::shared_ptr<const Zones> read_district_zones(const Districts& districts, const Settings& setting,
                                                 InputCache& cache) {
  const std::string key = "districts|" + districts.names_key() + cache_key(setting);
  return cache.inputs.get<Zones>(key, [&] {
    std::vector<std::string> states;
    for (const Place& place : districts.names().places()) states.push_back(place.parent);
    Territory territory(districts.outlines(), cache.study().land, std::move(states));
    territory.origin = "built-in districts";
    Zones zones(std::move(territory), districts.names(), setting["aliases"], key);
    zones.division = Division::district;
    return zones;
  });
}

std::shared_ptr<const Zones> read_zones(const Settings& setting, const std::string& country, InputCache& cache) {
  const std::string key =
      "zones|" + country + cache_key(setting) + (setting.is_text() ? file_stamp(setting.path()) : "");
  return cache.inputs.get<Zones>(key, [&] {
    const Land& land = cache.study().land;
    const Keyed keys(setting, "regions");
    if (!keys["path"] && !keys["layer"] && !keys["name"] && !keys["within"]) {
      Zones zones(builtin_territory(country, land), *keys["aliases"], key);
      zones.division = Division::state;
      return zones;
    }
    const Settings& path = keys["path"].given();
    RegionFile file = read_regions(path.path(), setting);
    settle_overlaps(file);
    Remarks remarks = std::move(file.remarks);
    Zones zones(territory_of(std::move(file), path, land), *keys["aliases"], key);
    zones.remarks = std::move(remarks);
    return zones;
  });
}

}  // namespace sunlift
