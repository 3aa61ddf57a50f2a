// sunlift fieldtest: a pump's efficiency, yearly output and unit cost, from readings taken in the field.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/config/field_sheets.hpp"
#include "io/report/economics/field_test.hpp"

namespace sunlift::cli {
namespace {

void run_fieldtest(const Arguments& arguments) {
  const Settings test = arguments.config("TEST");
  arguments.check_targets({"--chart"});
  const auto result = evaluate(economics::fieldtest::read_field_test(test));
  if (arguments.has("--chart")) save_efficiency_chart(result, arguments.text("--chart"));
  if (arguments.has("--json")) {
    print_json(evaluation_json(result));
  } else {
    fmt::print("{}", evaluation_text(result));
  }
}

const Registration fieldtest_command({
    85,
    "fieldtest",
    "Reduce a pump's test sheet and site log to efficiency, output and unit cost",
    "  sunlift init fieldtest_solar -o test.toml    (or _diesel, _wind, _hand, _animal)\n"
    "  sunlift fieldtest test.toml --chart efficiency.png",
    {{"TEST", "The pump and its sheets, in TOML", Option::Kind::required},
     {"--chart", "Draw the efficiency of each test point, as .png, .svg or .pdf"},
     json_option,
     set_option},
    run_fieldtest,
});

}  // namespace
}  // namespace sunlift::cli
