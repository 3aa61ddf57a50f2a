// What `map`, `compare` and `allocate` share: their options, and giving the results.
#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/report/programme/tables.hpp"
#include "io/studies/folder.hpp"

namespace sunlift::cli {

enum class Stores { one, several };

/// Those of all three, with the command's `own` among them.
std::vector<Option> scenario_options(const std::vector<Option>& own = {}, Stores stores = Stores::one);

inline const Option by_option{"--by", "Total by state (the default) or district"};

/// The file, if one is named, with the flags over it. --by sets `by_key`.
Settings scenario_of(const Arguments& arguments, std::string_view by_key = "by");

/// Those that --store names.
std::vector<std::string> stores_of(const Arguments& arguments);

FolderOptions folder_options(const Arguments& arguments);

/// The parts of "a, b,c". Commas within quotes or brackets do not count.
std::vector<std::string> split_commas(std::string_view text);

/// Calls `work` with a planner on the store. Writes the folder, if one was asked for, and prints the result and its
/// warnings.
template <class Work>
void deliver(const Arguments& arguments, Work work) {
  using Result = std::invoke_result_t<Work, const Planner&>;
  const Planner planner = Planner::of_stores(stores_of(arguments));
  const std::string folder = arguments.text("--output");
  if (!folder.empty()) check_folder<Result>(folder, folder_options(arguments));
  const Result result = work(planner);
  const size_t files = folder.empty() ? 0 : write_folder(result, folder, folder_options(arguments));
  if (arguments.has("--json")) {
    print_json(to_json(result));
  } else {
    fmt::print("{}", to_text(result));
  }
  for (const std::string& warning : result.remarks.warnings) warn(warning);
  fmt::print(
      stderr, "{}\n",
      folder.empty() ? "Add -o FOLDER for the maps and tables." : fmt::format("Wrote {} files to {}", files, folder));
}

}  // namespace sunlift::cli
