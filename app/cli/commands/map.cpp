// sunlift map: a scenario's farm sized in every cell, with totals by region.
#include "app/cli/scenario_command.hpp"

namespace sunlift::cli {
namespace {

void run_map(const Arguments& arguments) {
  const Settings scenario = scenario_of(arguments);
  deliver(arguments, [&](const Planner& planner) { return planner.map(scenario); });
}

const Registration map_command({
    50,
    "map",
    "Size the usual farms, or your own, in every cell: maps, and totals by region",
    "  sunlift map --store store.nc --set programme.pumps=100000 --by district -o maps\n"
    "  sunlift map scenario.toml --store store.nc -o maps\n"
    "  sunlift map --store stores/*.nc --serve 90 -o ensemble\n"
    "  sunlift map scenario.toml --store store.nc --set regions=districts.geojson --set source.depth_m=wells.csv",
    scenario_options({by_option}, Stores::several),
    run_map,
});

}  // namespace
}  // namespace sunlift::cli
