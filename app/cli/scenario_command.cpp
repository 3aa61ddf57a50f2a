#include "app/cli/scenario_command.hpp"

#include <glob.h>

#include <filesystem>

#include "io/text/scanner.hpp"

namespace sunlift::cli {

std::vector<Option> scenario_options(const std::vector<Option>& own, Stores stores) {
  std::vector<Option> options{
      {"SCENARIO", "A site in TOML, without lat and lon (default: each district's usual farms)"},
      {"--store",
       stores == Stores::one ? "The store that `sunlift simulate` made"
                             : "The store that `sunlift simulate` made. Repeat it, or give a pattern such as "
                               "'stores/*.nc', for the members of an ensemble",
       stores == Stores::one ? Option::Kind::required : Option::Kind::one_or_more},
      {"-o,--output", "The folder for maps and tables (default: only print the totals)"},
      {"--region", "Limit the map and its pumps to this state or district. May be repeated", Option::Kind::repeated}};
  if (stores == Stores::several)
    options.push_back(
        {"--serve", "With several stores, the percentage of them that each pump must serve (default: 80)"});
  options.insert(options.end(), own.begin(), own.end());
  options.insert(options.end(), {{"--formats", "Only these, of csv,json,tif,nc,gpkg,png,svg,pdf"},
                                 {"--layers", "Rasters and pictures of only these, such as subsidy,hp"},
                                 set_option,
                                 json_option,
                                 threads_option});
  return options;
}

Settings scenario_of(const Arguments& arguments, std::string_view by_key) {
  Settings scenario = arguments.config("SCENARIO");
  if (arguments.has("--by")) scenario.set(by_key, arguments.setting("--by"));
  if (arguments.takes("--serve") && arguments.has("--serve"))
    scenario.set("serve_percent", arguments.setting("--serve"));
  if (!arguments.has("--region")) return scenario;
  Settings regions = Settings::of_list("--region");
  for (const std::string& name : arguments.all("--region")) regions.add("", Settings::of_text(name, "--region"));
  scenario.set("region", regions);
  return scenario;
}

std::vector<std::string> stores_of(const Arguments& arguments) {
  std::vector<std::string> paths;
  for (const std::string& name : arguments.all("--store")) {
    glob_t found{};
    std::error_code absent;
    // A name that is a file, or that matches none, is left for the reader of stores to judge.
    if (!arguments.takes("--serve") || std::filesystem::exists(name, absent) ||
        ::glob(name.c_str(), 0, nullptr, &found) != 0) {
      paths.push_back(name);
    } else {
      paths.insert(paths.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
    }
    ::globfree(&found);
  }
  return paths;
}

FolderOptions folder_options(const Arguments& arguments) {
  return {split_commas(arguments.text("--formats")), split_commas(arguments.text("--layers"))};
}

std::vector<std::string> split_commas(std::string_view text) {
  std::vector<std::string> parts;
  int depth = 0;
  bool quoted = false;
  for (size_t start = 0, at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == ',' && depth == 0 && !quoted)) {
      if (const std::string_view part = trimmed(text.substr(start, at - start)); !part.empty())
        parts.emplace_back(part);
      start = at + 1;
    } else if (text[at] == '"') {
      quoted = !quoted;
    } else if (!quoted) {
      depth += (text[at] == '[' || text[at] == '{' ? 1 : 0) - (text[at] == ']' || text[at] == '}' ? 1 : 0);
    }
  }
  return parts;
}

}  // namespace sunlift::cli
