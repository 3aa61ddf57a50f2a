// sunlift batch: the pump, cost and subsidy for each applicant in a list.
#include "io/studies/batch.hpp"

#include <fmt/format.h>

#include "app/cli/command.hpp"
#include "io/text/files.hpp"

namespace sunlift::cli {
namespace {

std::string describe_batch(const BatchSummary& summary) {
  const auto count = [](size_t sites) { return in_lakhs(static_cast<double>(sites)); };
  std::string text = fmt::format("Sites: {}. Sized: {}. To redesign: {}. With errors: {}.\n", count(summary.sites),
                                 count(summary.ok), count(summary.redesign), count(summary.errors));
  if (summary.ok == 0) return text;
  return text + fmt::format("Those sized need {0} kWp and cost {1} {2}, of which {1} {3} is subsidy.\n",
                            in_lakhs(summary.pv_wp / 1000), summary.currency, in_lakhs(summary.cost),
                            in_lakhs(summary.subsidy));
}

void run_batch(const Arguments& arguments) {
  const std::string output = arguments.text("--output");
  const Settings defaults = arguments.config("--defaults");
  TableOptions options = batch_table_options();
  options.sheet = arguments.text("--sheet");
  const Table list = Table::from_file(arguments.text("SITES"), options);
  const auto store = arguments.store();
  if (!output.empty()) prepare_target(output);

  const BatchResult result =
      size_batch(list, defaults, store.get(), [](const std::string& account) { fmt::print(stderr, "{}", account); });
  if (output.empty()) {
    fmt::print("{}", result.table.csv());
  } else {
    result.table.save(output);
  }
  fmt::print(output.empty() ? stderr : stdout, "{}", describe_batch(result.summary));
  for (const std::string& warning : result.summary.warnings) warn(warning);
  if (result.summary.errors > 0) warn("the rows whose status is 'error' were not sized. Their messages say why.");
}

const Registration batch_command({
    40,
    "batch",
    "Size a pump for each applicant in a list",
    "  sunlift batch applicants.csv --store store.nc -o sized.csv\n"
    "  sunlift batch applicants.csv --store store.nc --set appraise=true -o with_reliability_and_economics.csv\n"
    "  sunlift batch applicants.xlsx --store store.nc --defaults programme.toml -o sized.xlsx",
    {{"SITES", "The list, as CSV or xlsx. `sunlift init sites` writes one", Option::Kind::required},
     {"--store", "The store that `sunlift simulate` made. Plots need one"},
     {"--defaults", "A site in TOML, for all that a row does not say"},
     {"--sheet", "The sheet of a workbook to read (default: the first list that is not hidden)"},
     {"-o,--output", "The results, as CSV or xlsx (default: CSV on standard output)"},
     set_option,
     threads_option},
    run_batch,
});

}  // namespace
}  // namespace sunlift::cli
