// The one process of a run, or its first rank.
#pragma once

#include "io/studies/simulate.hpp"

namespace sunlift {

/// Does its own share, gives the others room in the store, and finishes it. With `keeps_finished`, a store that these
/// very inputs gave is left as it is.
RunSummary lead_run(const Settings& config, const std::string& store, const RunOptions& options, bool keeps_finished);

}  // namespace sunlift
