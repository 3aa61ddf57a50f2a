#include "io/studies/planner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/studies/scenario.hpp"

namespace sunlift {
namespace {

// Lists the farms that the cells and the pieces stand for. Most pieces share the farm of their cell.
class FarmLister {
 public:
  explicit FarmLister(Scenario& scenario)
      : scenario_(scenario), map_(scenario.map), territory_(*map_.territory), land_(map_.study().land) {}

  void list() {
    const std::vector<Piece>& pieces = territory_.pieces;
    map_.cell_farms.assign(land_.cells.size(), no_farm);
    map_.piece_farms.assign(pieces.size(), no_farm);
    map_.farms.reserve(pieces.size());
    int last_cell = no_cell;
    for (size_t i = 0; pieces[i].cell != no_cell; ++i) {
      const auto [cell, region, area_km2] = pieces[i];
      if (!land_.cells[cell].has_data()) continue;
      if (cell != last_cell) {
        if (last_cell != no_cell && land_.grid.tile_of(cell) != land_.grid.tile_of(last_cell)) end_tile();
        want(cell, territory_.cell_regions[cell], false, map_.cell_farms[cell]);
        last_cell = cell;
      }
      want(cell, region, true, map_.piece_farms[i]);
    }
    end_tile();
  }

 private:
  struct Wanted {
    Farm farm;
    int* slot;
  };

  // A cell's own farm has the state at its centre, as `size` finds it. A piece has its region's.
  void want(int cell, int region, bool by_region, int& slot) {
    const int type = scenario_.regional->region_types[region];
    const FarmPlacement& placement = scenario_.placements[type];
    const SiteInput& input = map_.types[type];
    const double found_m =
        placement.depths ? placement.depths->at(cell, region, *scenario_.zones) : input.site.source.depth_m;
    if (std::isnan(found_m)) return;
    int state = input.site.state.value_or(by_region ? (*placement.region_states)[region] : -1);
    if (state < 0) state = input.tables().state_at ? input.tables().state_at(land_.grid.centre(cell)) : 0;
    wanted_.push_back(
        {{cell, type, state, std::max(0.0, found_m + placement.extra_depth_m) * placement.depth_factor}, &slot});
  }

  void end_tile() {
    std::ranges::sort(wanted_, {}, [](const Wanted& each) {
      return std::tuple(each.farm.type, each.farm.cell, each.farm.state, each.farm.depth_m);
    });
    for (const auto& [farm, slot] : wanted_) {
      if (map_.farms.empty() || map_.farms.back() != farm) map_.farms.push_back(farm);
      *slot = static_cast<int>(map_.farms.size()) - 1;
    }
    wanted_.clear();
  }

  const Scenario& scenario_;
  ScenarioMap& map_;
  const Territory& territory_;
  const Land& land_;
  std::vector<Wanted> wanted_;
};

void add_up(Scenario& scenario) {
  ScenarioMap& map = scenario.map;
  const std::vector<Piece>& pieces = map.territory->pieces;
  map.piece_pumps = scenario.extent->amounts;
  map.regions.resize(map.territory->regions.size() + 1);
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Site& site = map.types[scenario.regional->region_types[pieces[i].region]].site;
    if (scenario.extent->in_hectares) map.piece_pumps[i] *= 10'000 / site.area_m2();
    map.add_to(map.regions[pieces[i].region], map.piece_farms[i], map.piece_pumps[i]);
  }
  for (const Totals& region : map.regions) map.nation += region;
}

void remark_on_gaps(ScenarioMap& map) {
  std::vector<std::string>& warnings = map.remarks.warnings;
  if (map.study().is_sample)
    warnings.insert(warnings.begin(), "The weather is synthetic: sample data, not for planning.");
  const Totals& nation = map.nation;
  const auto warn_of = [&](double pumps, std::string_view what) {
    if (pumps > 0 && pumps >= 0.0005 * nation.pumps) {
      warnings.push_back(
          fmt::format("{:.1f}% of the pumps {}, and are left out of the costs.", 100 * pumps / nation.pumps, what));
    }
  };
  warn_of(nation.redesign, "need a redesign, as no one pump serves the farm");
  warn_of(nation.no_data, "have no weather, no depth to water or no place on the map");
  if (const SiteInput& base = map.types.front(); base.details.pipe_assumed && !base.site.head_m) {
    map.remarks.notes.push_back(fmt::format("The pipe is assumed to be {:g} m long and {:g} mm wide.",
                                            base.site.pipe.length_m, base.site.pipe.diameter_mm));
  }
}

}  // namespace

Planner::Planner(std::shared_ptr<const DemandTable> table, MapExtension extension)
    : extension_(std::move(extension)), cache_(std::make_unique<InputCache>(std::move(table))) {}
Planner::Planner(Planner&&) noexcept = default;
Planner::~Planner() = default;

ScenarioMap Planner::map(const Settings& scenario, std::span<const Change> changes) const {
  Scenario read = read_scenario(scenario, changes, *cache_, extension_);
  ScenarioMap& map = read.map;
  FarmLister(read).list();
  FarmJob job{.search = map.search, .extra_layers = map.extra_layers.size()};
  for (size_t type = 0; type < map.types.size(); ++type) {
    job.types.push_back({&map.types[type].site, &map.types[type].tables(), std::move(read.placements[type].hook)});
  }
  map.sized = size_farms(map.farms, job, *map.table);
  add_up(read);
  remark_on_gaps(map);
  return std::move(map);
}

SpatialContext Planner::context(const Settings& scenario, const ScenarioMap& map) const {
  const std::string& country = map.types.front().tables().country;
  return {*cache_, read_zones(scenario["regions"], country, *cache_), country};
}

}  // namespace sunlift
