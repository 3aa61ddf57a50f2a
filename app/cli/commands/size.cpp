// sunlift size: the pump, cost and subsidy for one site.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/report/report.hpp"
#include "io/studies/size.hpp"
#include "io/text/files.hpp"

namespace sunlift::cli {
namespace {

void run_size(const Arguments& arguments) {
  const Settings settings = arguments.config("SITE");
  const auto store = arguments.store();
  arguments.check_targets({"--report"});
  const AssessedSite site(settings, Inquiry::Scope::reliability, store.get());
  for (const std::string& path : arguments.all("--report"))
    write_file(path, design_report(site.answer(), report_format_of(path)));
  if (arguments.has("--json")) {
    print_json(to_json(site.answer()));
  } else {
    fmt::print("{}", to_text(site.answer()));
  }
  for (const std::string& warning : warnings_of(site.answer())) warn(warning);
}

const Registration size_command({
    30,
    "size",
    "Size a pump for one site, with its cost and subsidy",
    "  sunlift size farm.toml --store store.nc\n"
    "  sunlift size --store store.nc --lat 25.6 --lon 85.1 --crop wheat --area \"1.5 acre\" --planting 11-15 \\\n"
    "      --method surface --depth 30\n"
    "  sunlift size --store store.nc --population 600 --connection yard --source river --lift 150",
    with_key_flags({{"SITE", "The site, in TOML. `sunlift init site` writes one"},
                    {"--store", "The store that `sunlift simulate` made. Plots need one"},
                    {"--report", "Also write the design report, as .pdf or .html. May be repeated",
                     Option::Kind::repeated},
                    json_option,
                    set_option},
                   Where::site),
    run_size,
});

}  // namespace
}  // namespace sunlift::cli
