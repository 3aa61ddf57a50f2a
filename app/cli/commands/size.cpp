// sunlift size: the pump, cost and subsidy for one site.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/report/report.hpp"
#include "io/store/store.hpp"
#include "io/studies/size.hpp"
#include "io/text/files.hpp"

namespace sunlift::cli {
namespace {

struct SiteFlag {
  std::string name;
  std::string key;
  std::string help;
};

const std::vector<SiteFlag> site_flags{
    {"--country", "country", "india or nepal (default: the store's)"},
    {"--lat", "lat", "Latitude, as 25.6 or 25°36'N"},
    {"--lon", "lon", "Longitude"},
    {"--state", "state", "The Indian state (default: the one at lat and lon)"},
    {"--crop", "plots.*.crop", "See `sunlift list crops`"},
    {"--area", "plots.*.area", "With its unit, as \"1.5 acre\""},
    {"--planting", "plots.*.planting", "As 11-15 or \"15 Nov\""},
    {"--method", "plots.*.method", "surface, sprinkler, micro_sprinkler or drip"},
    {"--litres-per-day", "litres_per_day", "A known need, in place of a crop. Needs no store"},
    {"--population", "population", "For drinking water, with --connection"},
    {"--connection", "connection", "plumbed, yard or public_tap"},
    {"--source", "source.type", "tube_well (default), open_well, stream, river, pond, lake or tank"},
    {"--depth", "source.depth_m", "Metres down to the water"},
    {"--lift", "lift_m", "Metres up from the source to a reservoir"},
    {"--head", "head_m", "A known total head in metres, in place of its parts"},
    {"--pipe-length", "pipe.length_m", "Metres"},
    {"--pipe-diameter", "pipe.diameter_mm", "Millimetres inside"},
    {"--days", "days_per_month", "Days of pumping in a month"},
    {"--motor", "motor", "AC (default) or DC"},
    {"--subsidy", "subsidy", "pm_kusum, aepc, none, or a percentage"},
};

Settings site_from_arguments(const Arguments& arguments) {
  Settings site = arguments.config("SITE");
  for (const SiteFlag& flag : site_flags) {
    if (!arguments.has(flag.name)) continue;
    if (flag.key.starts_with("plots") && !site["plots"]) site.set("plots.0", Settings::of_table("the command line"));
    site.set(flag.key, arguments.setting(flag.name));
  }
  return site;
}

void run_size(const Arguments& arguments) {
  const Settings settings = site_from_arguments(arguments);
  std::optional<DemandTable> store;
  if (arguments.has("--store")) store.emplace(open_store(arguments.text("--store")));

  const SizedSite site = size_from_settings(settings, store ? &*store : nullptr);
  for (const std::string& path : arguments.all("--report"))
    write_file(path, design_report(site.answer(), report_format_of(path)));
  if (arguments.has("--json")) {
    print_json(to_json(site));
  } else {
    fmt::print("{}", to_text(site));
  }
  std::fflush(stdout);
  for (const std::string& warning : warnings_of(site)) warn(warning);
}

std::vector<Option> size_options() {
  std::vector<Option> options{{"SITE", "The site, in TOML. `sunlift init site` writes one"},
                              {"--store", "The store that `sunlift simulate` made. Plots need one"},
                              {"--report", "Also write the three-page design report, as .pdf or .html. May be repeated",
                               Option::Kind::repeated},
                              json_option,
                              set_option};
  for (const SiteFlag& flag : site_flags) options.push_back({flag.name, flag.help});
  return options;
}

const Registration size_command({
    30,
    "size",
    "Size a pump for one site, with its cost and subsidy",
    "  sunlift size farm.toml --store india.nc\n"
    "  sunlift size --store india.nc --lat 25.6 --lon 85.1 --crop wheat --area \"1.5 acre\" --planting 11-15 \\\n"
    "      --method surface --depth 30\n"
    "  sunlift size --country nepal --population 600 --connection yard --source river --lift 150",
    size_options(),
    run_size,
});

}  // namespace
}  // namespace sunlift::cli
