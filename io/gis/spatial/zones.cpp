#include "io/gis/spatial/zones.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "engine/core/names.hpp"
#include "io/config/countries.hpp"
#include "io/config/keyed.hpp"
#include "io/gis/read_regions.hpp"
#include "io/text/quantities.hpp"

namespace sunlift {
namespace {

std::optional<size_t> usual_field(const RegionFile& file, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(file.fields, name, fold_name);
    if (found != file.fields.end()) return found - file.fields.begin();
  }
  return std::nullopt;
}

size_t named_field(const RegionFile& file, const Settings& name) {
  const auto field = usual_field(file, {fold_name(name.text())});
  if (!field) name.fail(unknown_name_message("field", name.text(), file.fields));
  return *field;
}

std::optional<size_t> state_field(const RegionFile& file) {
  return usual_field(file, {"stnm", "statename", "state", "stname", "province", "name1", "adm1en"});
}

std::optional<size_t> name_field(const RegionFile& file) {
  const auto usual = usual_field(
      file, {"name3", "adm3en", "district", "districtname", "dtname", "name2", "adm2en", "name", "shapename"});
  if (usual || state_field(file)) return usual ? usual : state_field(file);
  for (size_t field = 0; field < file.fields.size(); ++field) {
    if (!try_parse_number(file.values.front()[field])) return field;
  }
  return std::nullopt;
}

Territory read_territory(const Settings& path, const Settings& name, const Settings& within, const Land& land) {
  RegionFile file = read_regions(path.path());
  const std::optional<size_t> names = name ? named_field(file, name) : name_field(file);
  // A field of the user's choice, such as a basin, need not lie within states.
  std::optional<size_t> parents;
  if (names == name_field(file)) parents = state_field(file);
  if (within) parents = named_field(file, within);
  const size_t none = file.fields.size();
  const size_t parent_field = parents == names ? none : parents.value_or(none);

  std::map<std::pair<std::string, std::string>, Region> merged;
  for (size_t i = 0; i < file.regions.size(); ++i) {
    const std::string given = names ? file.values[i][*names] : "";
    const std::string label = given.empty() ? fmt::format("Region {}", i + 1) : given;
    Region& region = merged[{parent_field == none ? "" : file.values[i][parent_field], label}];
    region.name = label;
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
    parent_names.push_back(key.first);
  }
  Territory territory(std::move(regions), land, std::move(parent_names));
  territory.origin = std::filesystem::path(path.path()).filename();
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

std::shared_ptr<const Zones> read_zones(const Settings& setting, const std::string& country, InputCache& cache) {
  const std::string key =
      "zones|" + country + cache_key(setting) + (setting.is_text() ? file_stamp(setting.path()) : "");
  return cache.inputs.get<Zones>(key, [&] {
    const Land& land = cache.study().land;
    const Keyed keys(setting, "regions");
    const bool is_builtin = !keys["path"] && !keys["name"] && !keys["within"];
    return Zones(is_builtin ? builtin_territory(country, land)
                            : read_territory(keys["path"].given(), *keys["name"], *keys["within"], land),
                 *keys["aliases"], key);
  });
}

}  // namespace sunlift
