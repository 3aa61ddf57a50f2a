#include "app/cli/scenario_command.hpp"

#include "io/text/scanner.hpp"

namespace sunlift::cli {

std::vector<Option> scenario_options(const std::vector<Option>& own) {
  std::vector<Option> options{
      {"SCENARIO", "A site in TOML, without lat and lon (default: each district's usual farms)"},
      {"--store", "The store that `sunlift simulate` made", Option::Kind::required},
      {"-o,--output", "The folder for maps and tables (default: only print the totals)"},
      {"--region", "Limit the map and its pumps to this state or district. May be repeated", Option::Kind::repeated}};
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
  if (!arguments.has("--region")) return scenario;
  Settings regions = Settings::of_list("--region");
  for (const std::string& name : arguments.all("--region")) regions.add("", Settings::of_text(name, "--region"));
  scenario.set("region", regions);
  return scenario;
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
