// sunlift compare: a scenario against what-ifs, or against a sweep of one key.
#include <array>

#include "app/cli/scenario_command.hpp"
#include "io/text/scanner.hpp"

namespace sunlift::cli {
namespace {

// Splits "key=value" at its sign.
std::pair<std::string, std::string> key_and_value(const std::string& text, const std::string& flag,
                                                  const char* example) {
  const size_t sign = text.find('=');
  if (sign == std::string::npos || sign == 0)
    throw InputError(flag, fmt::format("'{}' has no key. Write it like {}.", text, example));
  return {std::string(trimmed(std::string_view(text).substr(0, sign))), text.substr(sign + 1)};
}

// "drip: method=drip, subsidy=80". Without a name, the changes are the name.
void add_what_if(Settings& what_ifs, const std::string& text) {
  const size_t colon = text.find(':');
  const bool is_named = colon < text.find('=');
  Settings changes = Settings::of_table("--what-if", "");
  for (const std::string& change : split_commas(is_named ? text.substr(colon + 1) : text)) {
    const auto [key, value] = key_and_value(change, "--what-if", "\"drip: method=drip\"");
    changes.add(key, changes.typed(value, key));
  }
  what_ifs.add(is_named ? text.substr(0, colon) : text, changes);
}

// "subsidy=30:90:10", or "method=drip,sprinkler".
Settings read_sweep_flag(const std::string& text) {
  const auto [key, values] = key_and_value(text, "--sweep", "subsidy=30:90:10 or method=drip,sprinkler");
  Settings sweep = Settings::of_table("--sweep", "");
  sweep.add("key", Settings::of_text(key, "--sweep"));
  if (const std::vector<std::string> parts = split(values, ":"); parts.size() == 3) {
    for (size_t i = 0; i < parts.size(); ++i)
      sweep.add(std::array{"from", "to", "step"}[i], Settings::of_text(parts[i], "--sweep"));
    return sweep;
  }
  Settings list = Settings::of_list("--sweep");
  for (const std::string& value : split_commas(values)) list.add("values", sweep.typed(value, key));
  sweep.add("values", list);
  return sweep;
}

void run_compare(const Arguments& arguments) {
  Settings scenario = scenario_of(arguments);
  if (arguments.has("--what-if") || arguments.has("--sweep")) {
    scenario.erase("what_if");
    scenario.erase("sweep");
    Settings what_ifs = Settings::of_table("--what-if", "");
    for (const std::string& text : arguments.all("--what-if")) add_what_if(what_ifs, text);
    scenario.add("what_if", what_ifs);
    if (arguments.has("--sweep")) scenario.add("sweep", read_sweep_flag(arguments.text("--sweep")));
  }
  deliver(arguments, [&](const Planner& planner) { return compare(planner, scenario); });
}

const Registration compare_command({
    52,
    "compare",
    "Compare a scenario with what-ifs, or sweep one of its keys",
    "  sunlift compare --store store.nc --what-if \"drip: method=drip\" --by district -o what_ifs\n"
    "  sunlift compare scenario.toml --store store.nc -o what_ifs\n"
    "  sunlift compare scenario.toml --store store.nc --what-if \"hot: climate.warming_c=2\"\n"
    "  sunlift compare scenario.toml --store store.nc --sweep source.depth_m=10:100:5",
    scenario_options({by_option,
                      {"--what-if", "As \"NAME: key=value, key=value\", in place of the scenario's. May be repeated",
                       Option::Kind::repeated},
                      {"--sweep", "As key=from:to:step or key=a,b,c, in place of the scenario's"}},
                     Stores::several),
    run_compare,
});

}  // namespace
}  // namespace sunlift::cli
