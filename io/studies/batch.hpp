// Sizing a list of applicants in parallel.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/report/site/answer.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {

/// Further results for each site, such as an appraisal.
struct BatchExtension {
  std::vector<std::string> keys;  // top-level site keys that it reads, and that sizing then does not see
  std::vector<std::string> columns;

  /// Called on many threads, in the order of tiles. It may change the sizing, and returns the text of one cell for
  /// each of `columns`. `own` holds the site's `keys`. An InputError becomes that site's message.
  std::function<std::vector<std::string>(const Settings& own, const SiteInput& input, Sizing& sizing)> run;
};

struct BatchSummary {
  size_t sites = 0;
  size_t ok = 0;
  size_t redesign = 0;
  size_t errors = 0;
  double pv_wp = 0;  // the sums over the sites that are ok
  double cost = 0;
  double subsidy = 0;
  std::string currency;
  std::vector<std::string> warnings;  // about the list as a whole
};

struct BatchResult {
  TableWriter table;  // a row for each site, in the order of their first rows
  BatchSummary summary;
};

/// Pass these to Table::from_file() or from_text(), so that a title is not taken for the header.
TableOptions batch_table_options();

/// Rows with one `id` are plots of one site. `defaults` is a site, whose keys a row's own replace. `table` may be
/// null if no row has plots.
BatchResult size_batch(const Table& list, const Settings& defaults, const DemandTable* table,
                       const BatchExtension& extension = {});

}  // namespace sunlift
