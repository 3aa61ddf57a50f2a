// The released functions of the engine that Sunlift itself no longer uses.
#include <tbb/parallel_for.h>

#include <cmath>

#include "released/advice.hpp"
#include "released/appraisal.hpp"
#include "released/farms.hpp"

namespace sunlift {

std::optional<YearlyEnergy> yearly_energy(const Pump& pump, const SizingTables& tables) {
  std::optional<YearlyEnergy> energy = yearly_energy(Sizing{.baseline = {.pump = pump}}, tables);
  if (!energy) return energy;
  energy->used_kwh = energy->manual_used_kwh;
  energy->surplus_kwh = energy->made_kwh - energy->used_kwh;
  return energy;
}

SizedFarms size_farms(std::span<const Farm> farms, const FarmJob& job, const DemandTable& table) {
  FarmMap map{.table = {std::shared_ptr<void>(), &table}, .search = job.search, .farms = {farms.begin(), farms.end()}};
  for (const FarmType& type : job.types)
    map.kinds.push_back({*type.site, std::make_shared<CountryRules>(CountryRules{*type.tables})});
  assess_farms(map);
  SizedFarms& sized = map.sized;
  sized.extras.assign(farms.size() * job.extra_layers, std::nan(""));

  const Grid& grid = table.study().land.grid;
  const auto run_of = [&](size_t farm) { return std::pair(grid.tile_of(farms[farm].cell), farms[farm].type); };
  tbb::parallel_for(size_t{0}, farms.size(), [&](size_t first) {
    if (first > 0 && run_of(first - 1) == run_of(first)) return;
    const FarmType& type = job.types[farms[first].type];
    std::vector<Site> sites;
    std::vector<int> cells;
    for (size_t farm = first; farm < farms.size() && run_of(farm) == run_of(first); ++farm) {
      map.localise(sites.emplace_back(*type.site), static_cast<int>(farm));
      cells.push_back(farms[farm].cell);
      sized.sizings[farm] = size_site(sites.back(), *type.tables, &table);  // so that it refers to the caller's tables
    }
    if (!type.hook) return;
    type.hook({table, *type.tables, run_of(first).first, cells, sites,
               std::span(sized.sizings).subspan(first, sites.size()),
               std::span(sized.extras).subspan(first * job.extra_layers, sites.size() * job.extra_layers)});
  });
  return std::move(sized);
}

namespace economics {

Indicators indicators_of(const Site& site, const SizingTables& tables, const Sizing& sizing, const Operation* operation,
                         const Prices& prices) {
  const Appraisal found = appraise_pump(site, tables, sizing, operation, {prices});
  const auto cheapest = [&](View view) {
    const std::optional<int> index = found.comparison.cheapest(view);
    return index ? std::optional(static_cast<Technology>(*index)) : std::nullopt;
  };
  return {found.surplus_kwh,         found.payback_years,      found.cost_per_m3,   found.economic_cost_per_m3,
          cheapest(View::financial), cheapest(View::economic), found.co2_avoided_kg};
}

Extension extend_grid(const SolarAgainstGrid& costs, double length_km, const LineRules& rules) {
  Extension extension = price_line(costs, length_km, rules);
  const double saving = costs.solar_cost - costs.grid_cost;
  if (saving <= 0) return extension;
  // A cheaper line pays off sooner, unless the load has outgrown it by then.
  for (const Conductor& conductor : rules.conductors) {
    const double scale = conductor.cost_per_km * length_km / saving;
    if (scale * costs.load_kw > rules.most_kw(conductor, length_km)) continue;
    extension.break_even_scale = scale;
    extension.break_even_conductor = conductor.name;
    break;
  }
  return extension;
}

}  // namespace economics
}  // namespace sunlift
