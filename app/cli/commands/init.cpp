// sunlift init: a commented file to start from.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "app/cli/command.hpp"
#include "engine/core/names.hpp"
#include "io/config/countries.hpp"
#include "io/text/embedded.hpp"
#include "io/text/files.hpp"

namespace sunlift::cli {
namespace {

// An example is configs/examples/COUNTRY_KIND.EXT, or KIND.EXT if it suits any country.
const EmbeddedFile& find_example(const std::string& kind, const std::string& country, bool country_was_given) {
  std::vector<std::string> kinds;
  const EmbeddedFile* other_country = nullptr;
  for (const EmbeddedFile& file : embedded_configs()) {
    if (!file.name.starts_with("examples/")) continue;
    const std::string stem = std::filesystem::path(file.name).stem();
    const bool has_country = std::ranges::count(all_countries(), stem.substr(0, stem.find('_')), &Named::id) > 0;
    const std::string own_kind = has_country ? stem.substr(stem.find('_') + 1) : stem;
    if (fold_name(own_kind) == fold_name(kind)) {
      if (!has_country || stem.starts_with(country + "_")) return file;
      other_country = &file;
    }
    if (std::ranges::count(kinds, own_kind) == 0) kinds.push_back(own_kind);
  }
  if (other_country == nullptr) throw InputError(unknown_name_message("kind of file", kind, kinds));
  if (country_was_given)
    throw InputError(fmt::format("there is no '{}' example for {}. Leave out --country.", kind, country));
  return *other_country;
}

void run_init(const Arguments& arguments) {
  const Settings country = arguments.setting("--country");
  const EmbeddedFile& example =
      find_example(arguments.text("KIND"), country ? find_country(country).id : all_countries().front().id,
                   static_cast<bool>(country));
  const std::string output = arguments.text("--output");
  if (output.empty()) return fmt::print("{}", example.bytes);
  if (std::error_code unknown; std::filesystem::exists(output, unknown) && !arguments.has("--force")) {
    throw InputError(output, "the file exists. Name another, or add --force to replace it.");
  }
  (example.name.ends_with(".csv") ? write_csv_file : write_file)(output, example.bytes);
  fmt::print(stderr, "Wrote {}.\n", output);
}

const Registration init_command({
    5,
    "init",
    "Write a commented run, site, list or scenario to start from",
    "  sunlift init run -o run.toml\n"
    "  sunlift init site --country COUNTRY -o farm.toml",
    {{"KIND", "run, site, drinking, sites (a list for batch), scenario, or another example's name",
      Option::Kind::required},
     {"--country", "One of those that `sunlift list countries` shows (default: the first)"},
     {"-o,--output", "The file to write (default: standard output)"},
     {"--force", "Replace the file if it exists", Option::Kind::flag}},
    run_init,
});

}  // namespace
}  // namespace sunlift::cli
