// sunlift info: what a store holds.
#include "io/store/info.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"

namespace sunlift::cli {
namespace {

void run_info(const Arguments& arguments) {
  const nlohmann::ordered_json info = store_info(arguments.text("STORE"), !arguments.has("--quick"));
  arguments.has("--json") ? print_json(info) : fmt::print("{}", info_text(info, true));
}

const Registration info_command{{
    15,
    "info",
    "Show a store's contents, provenance and data quality, and test its checksums",
    "  sunlift info store.nc",
    {{"STORE", "A store made by `sunlift simulate`", Option::Kind::required},
     {"--quick", "Do not read every chunk to test its checksum", Option::Kind::flag},
     json_option},
    run_info,
}};

}  // namespace
}  // namespace sunlift::cli
