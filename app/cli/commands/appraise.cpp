// sunlift appraise: whether a site's pump pays, and how it compares with other ways to lift the water.
#include "io/studies/appraise.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/config/assumptions.hpp"
#include "io/store/store.hpp"

namespace sunlift::cli {
namespace {

void run_appraise(const Arguments& arguments) {
  const Settings site = arguments.config("SITE");
  std::optional<DemandTable> store;
  if (arguments.has("--store")) store.emplace(open_store(arguments.text("--store")));
  if (arguments.has("--assumptions")) {
    const bool in_nepal =
        site["country"] ? site["country"].choice({"india", "nepal"}) == 1 : store && store->study().country == "nepal";
    fmt::print("{}", economics::builtin_assumptions(in_nepal ? "nepal" : "india"));
    return;
  }
  if (site.items().empty())
    throw InputError("there is no site to appraise. Name its file; `sunlift init appraisal` writes one.");

  const nlohmann::ordered_json appraisal = appraise(site, store ? &*store : nullptr);
  if (arguments.has("--chart")) save_appraisal_chart(appraisal, arguments.text("--chart"));
  if (arguments.has("--json")) {
    print_json(appraisal);
  } else {
    fmt::print("{}", appraisal_text(appraisal));
  }
  std::fflush(stdout);
  for (const auto& warning : appraisal["warnings"]) warn(warning);
}

const Registration appraise_command({
    80,
    "appraise",
    "Test whether a site's pump pays, and compare it with the grid, diesel and others",
    "  sunlift appraise farm.toml --store india.nc --chart costs.png\n"
    "  sunlift appraise farm.toml --store india.nc --set economics.line.km=0.3\n"
    "  sunlift appraise --assumptions --set country=nepal",
    {{"SITE", "The site, in TOML, as for `sunlift size`, with any [economics] of its own"},
     {"--store", "The store that `sunlift simulate` made. Plots and reliability need one"},
     {"--chart", "Draw the cost of water by technology, as .png, .svg or .pdf"},
     {"--assumptions", "Print the built-in prices and factors, with their sources", Option::Kind::flag},
     json_option,
     set_option},
    run_appraise,
});

}  // namespace
}  // namespace sunlift::cli
