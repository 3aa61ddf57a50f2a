// sunlift allocate: a budget spread over regions or cells.
#include "app/cli/scenario_command.hpp"

namespace sunlift::cli {
namespace {

void run_allocate(const Arguments& arguments) {
  // A choice of regions leaves the scenario's choice between regions and cells as it is.
  const bool is_division = arguments.has("--by") && Keyed(arguments.setting("--by"), "allocate.by").choice() >= 2;
  Settings scenario = scenario_of(arguments, is_division ? "by" : "allocate.by");
  if (is_division && Keyed(scenario["allocate"]["by"], "allocate.by").choice() >= 2)
    scenario.set("allocate.by", scenario["by"]);
  deliver(arguments, [&](const Planner& planner) { return allocate(planner, scenario); });
}

const Registration allocate_command({
    54,
    "allocate",
    "Spread a budget to get the most pumps, or the most irrigated area",
    "  sunlift allocate --store store.nc --budget \"500 crore\" --by district -o budget\n"
    "  sunlift allocate scenario.toml --store store.nc -o budget\n"
    "  sunlift allocate scenario.toml --store store.nc --budget \"500 crore\" --floor 1% --cap 15%",
    scenario_options(with_key_flags(
        {{"--by",
          "Share the budget among each built-in state or district, the scenario's regions (the default), or cells"}},
        Where::scenario, "allocate.")),
    run_allocate,
});

}  // namespace
}  // namespace sunlift::cli
