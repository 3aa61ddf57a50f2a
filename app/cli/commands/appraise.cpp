// sunlift appraise: whether a site's pump pays, and how it compares with other ways to lift the water.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/config/countries.hpp"
#include "io/report/economics/appraisal.hpp"
#include "io/studies/size.hpp"

namespace sunlift::cli {
namespace {

void run_appraise(const Arguments& arguments) {
  const Settings site = arguments.config("SITE");
  const auto store = arguments.store();
  if (arguments.has("--assumptions")) {
    const bool in_store = store && !store->study().country.empty();
    const std::string& usual = in_store ? store->study().country : all_countries().front().id;
    return fmt::print("{}", economics::builtin_assumptions(site["country"] ? find_country(site["country"]).id : usual));
  }
  if (site.items().empty())
    throw InputError("there is no site to appraise. Name its file; `sunlift init appraisal` writes one.");
  arguments.check_targets({"--chart", "--curves"});
  const AssessedSite assessed(site, arguments.has("--curves") ? Inquiry::Scope::curves : Inquiry::Scope::studies,
                              store.get());
  const AppraisalReport report = appraisal_report(assessed.answer());
  if (arguments.has("--chart")) save_cost_chart(report, arguments.text("--chart"));
  if (arguments.has("--curves")) save_curves_chart(report, arguments.text("--curves"));
  if (arguments.has("--json")) {
    print_json(appraisal_json(assessed.answer()));
  } else {
    const std::string place = place_text(assessed.input.details.place);
    fmt::print("{}{}{}", summary_text(report), place.empty() ? "" : place + "\n",
               arguments.has("--details") ? details_text(report) : "Add --details for the working.\n");
  }
  for (const std::string& warning : warnings_of(assessed.answer())) warn(warning);
}

const Registration appraise_command({
    80,
    "appraise",
    "Test whether a site's pump pays, and compare it with the grid, diesel and others",
    "  sunlift appraise farm.toml --store store.nc --chart costs.png\n"
    "  sunlift appraise farm.toml --store store.nc --set economics.line.km=0.3 --details\n"
    "  sunlift appraise --assumptions --store store.nc",
    {{"SITE", "The site, in TOML, as for `sunlift size`, with any [economics] of its own"},
     {"--store", "The store that `sunlift simulate` made. Plots and reliability need one"},
     {"--details", "Also print the tables of the three studies", Option::Kind::flag},
     {"--chart", "Draw the cost of water by technology, as .png, .svg or .pdf"},
     {"--curves", "Draw size and break-even against area and head, likewise"},
     {"--assumptions", "Print the built-in prices and factors, with their sources", Option::Kind::flag},
     json_option,
     set_option},
    run_appraise,
});

}  // namespace
}  // namespace sunlift::cli
