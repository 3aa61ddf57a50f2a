// sunlift allocate: a budget spread over regions or cells.
#include "app/cli/scenario_command.hpp"

namespace sunlift::cli {
namespace {

void run_allocate(const Arguments& arguments) {
  Settings scenario = arguments.config("SCENARIO");
  for (const std::string key : {"budget", "goal", "by", "floor", "cap"}) {
    if (arguments.has("--" + key)) scenario.set("allocate." + key, arguments.setting("--" + key));
  }
  deliver(allocate(open_planner(arguments), scenario), arguments, scenario);
}

const Registration allocate_command({
    54,
    "allocate",
    "Spread a budget to get the most pumps, or the most irrigated area",
    "  sunlift allocate scenario.toml --store india.nc -o budget\n"
    "  sunlift allocate scenario.toml --store india.nc --budget \"500 crore\" --floor 1% --cap 15%",
    scenario_options({{"--budget", "The money to spend, as 5e9 or \"500 crore\""},
                      {"--goal", "pumps (the default) or area"},
                      {"--by", "regions (the default) or cells"},
                      {"--floor", "The least for each region: money, or a share of the budget such as 1%"},
                      {"--cap", "The most for each region"}}),
    run_allocate,
});

}  // namespace
}  // namespace sunlift::cli
