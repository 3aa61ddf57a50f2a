#include "io/studies/planner.hpp"

namespace sunlift {
namespace {

ScenarioMap run_scenario(const Settings& scenario, std::span<const Change> changes, InputCache& cache) {
  ScenarioInput read = read_scenario(scenario, changes, cache);
  place_farms(read.map);
  assess_farms(read.map);
  add_up(read.map, read.extent->amounts, read.extent->in_hectares);
  return std::move(read.map);
}

}  // namespace

Planner::Planner(std::shared_ptr<const DemandTable> table)
    : cache_(std::make_unique<InputCache>(std::move(table))), run_(run_scenario) {}

SpatialContext Planner::context(const Settings& scenario, const std::string& country) const {
  return {*cache_, read_zones(scenario["regions"], country, *cache_), country};
}

}  // namespace sunlift
