#include "io/gis/spatial/read_farmland.hpp"

#include <fmt/format.h>

#include "engine/land/overlap.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

FarmlandDensity read_density(const Districts& districts) {
  constexpr double resolution_deg = 0.25;
  FarmlandDensity density{Grid::covering(bounds(districts.outlines()), resolution_deg)};
  // Without a map, a district's farmland is spread evenly.
  const bool has_map = static_cast<bool>(districts.country().row["farmland_map"]);
  density.values.assign(density.grid.size(), has_map ? 1e-6 : 1);
  if (!has_map) return density;
  const ConfigFile file = districts.country().file("farmland_map");
  const Table table = Table::from_text(file.text, file.name, {{"lat", "lon", "weight"}});
  const std::array columns{table.column({"lat"}), table.column({"lon"}), table.column({"weight"})};
  for (size_t row = 0; row < table.rows(); ++row) {
    const LatLon centre{table.number(row, columns[0], any_number), table.number(row, columns[1], any_number)};
    if (const std::optional<int> cell = density.grid.cell_at(centre))
      density.values[*cell] = table.number(row, columns[2], above_zero);
  }
  return density;
}

// Empty if the regions are a user's.
std::vector<int> regions_holding(const Districts& districts, const Zones& zones) {
  std::vector<int> holders;
  if (!zones.division) return holders;
  const std::vector<Region>& regions = zones.territory.regions;
  for (const Place& place : districts.names().places()) {
    const auto state = std::ranges::find(regions, place.parent, &Region::name);
    if (zones.division == Division::state && state == regions.end()) return {};
    holders.push_back(
        static_cast<int>(zones.division == Division::state ? state - regions.begin() : std::ssize(holders)));
  }
  return holders;
}

}  // namespace

std::shared_ptr<const Farmland> read_farmland(const std::shared_ptr<const Districts>& districts, const Zones& zones,
                                              Follow follow, InputCache& cache) {
  const std::string key =
      fmt::format("farmland|{}|{}|{}", static_cast<int>(follow), districts->cache_key(), zones.cache_key);
  return cache.inputs.get<Farmland>(key, [&] {
    const auto parcels =
        cache.inputs.get<std::vector<Parcel>>("parcels|" + districts->country().id + zones.cache_key, [&] {
          return cut_parcels(zones.territory, cache.study().land.grid, districts->outlines(),
                             regions_holding(*districts, zones), read_density(*districts));
        });
    return Farmland({districts, &districts->facts().districts}, *parcels, zones.territory.pieces.size(), follow);
  });
}

}  // namespace sunlift
