#include "io/studies/planner.hpp"

#include <fmt/format.h>

#include <set>

#include "engine/programme/figures.hpp"
#include "io/studies/scenario_places.hpp"

namespace sunlift {
namespace {

void remark_on_misfits(ScenarioMap& map) {
  std::set<std::string> crops;
  for (const NotGrown& why : map.not_grown) crops.insert(map.types[why.type].country->agronomy.crops[why.crop].id);
  if (crops.empty()) return;
  // The usual farms have next to no pumps in such cells.
  const bool is_slight = map.kinds.front().usual.crops() && map.nation.not_grown < 0.005 * map.nation.pumps;
  (is_slight ? map.remarks.notes : map.remarks.warnings)
      .push_back(
          fmt::format("{} of the cells are too high or too cold for {}. They are left out, with {:.2f}% of the pumps.",
                      count_cells(map).not_grown,
                      crops.size() > 2 ? "the farm's crops" : fmt::format("{}", fmt::join(crops, " or ")),
                      percent_of(map.nation.not_grown, std::max(map.nation.pumps, 1e-9))));
}

ScenarioMap run_scenario(const Settings& scenario, std::span<const Change> changes, InputCache& cache) {
  ScenarioInput read = read_scenario(scenario, changes, cache);
  place_farms(read.map);
  assess_farms(read.map);
  add_up(read.map, read.extent->amounts, read.extent->in_hectares);
  remark_on_misfits(read.map);
  return std::move(read.map);
}

}  // namespace

Planner::Planner(std::shared_ptr<const DemandTable> table)
    : cache_(std::make_unique<InputCache>(std::move(table))), run_(run_scenario) {}

SpatialContext Planner::context(const Settings& scenario, const std::string& country) const {
  return {*cache_, zones_of(scenario, country, *cache_), country};
}

}  // namespace sunlift
