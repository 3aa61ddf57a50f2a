// sunlift export: one crop's gross need, for GDAL, QGIS and CDO.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/store/store.hpp"
#include "io/studies/export_need.hpp"
#include "io/text/layout.hpp"

namespace sunlift::cli {
namespace {

void run_export(const Arguments& arguments) {
  const DemandTable table(open_store(arguments.text("STORE")));
  const std::string path = arguments.text("--output");
  const ExportSummary done = export_need(arguments.config(""), table, path);
  for (const std::string& warning : done.remarks.warnings) warn(warning);
  if (arguments.has("--json")) {
    return print_json({{"title", done.title},
                       {"path", path},
                       {"cells", done.cells},
                       {"cells_not_grown", done.not_grown},
                       {"mean_yearly_mm", done.mean_mm},
                       {"notes", done.remarks.notes},
                       {"warnings", done.remarks.warnings}});
  }
  fmt::print("{}: {:.0f} mm a year, on average over {} cells.\n", done.title, done.mean_mm, grouped(done.cells));
  if (done.not_grown > 0) fmt::print("It does not grow in {} more, which have no value.\n", grouped(done.not_grown));
  for (const std::string& note : done.remarks.notes) fmt::print("{}\n", note);
  fmt::print(stderr, "Wrote {}\n", path);
}

const Registration export_command{{
    25,
    "export",
    "Write one crop's gross need by month, for GDAL, QGIS and CDO",
    "  sunlift export store.nc --crop wheat --planting 11-15 --method drip -o wheat.nc\n"
    "  sunlift export store.nc --crop maize --planting 03-01 --method surface --set demand=etir -o maize.tif",
    {{"STORE", "The store that `sunlift simulate` made", Option::Kind::required},
     {"--crop", "The crop; see `sunlift list crops`", Option::Kind::required},
     {"--planting", "The planting date, as 11-15, or a season such as rabi", Option::Kind::required},
     {"--method", "The irrigation method; see `sunlift list methods`", Option::Kind::required},
     {"-o,--output", "The file to write: NAME.nc, NAME.tif or NAME.csv", Option::Kind::required},
     set_option,
     json_option,
     threads_option},
    run_export,
}};

}  // namespace
}  // namespace sunlift::cli
