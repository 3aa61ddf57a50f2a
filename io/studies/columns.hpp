// Reliability and economics as the columns of a list and the layers of a map.
// They take far longer than sizing does, so they are worked out only if asked for: by appraise = true, by
// sizing = "reliable", or by any key under [solar], [reliability] or [economics].
#pragma once

#include "io/studies/batch.hpp"
#include "io/studies/extension.hpp"

namespace sunlift {

/// For size_batch() with the same arguments. It must not outlive `table`, which may be null.
BatchExtension appraisal_columns(const Table& list, const Settings& defaults, const DemandTable* table);

MapExtension appraisal_layers();

}  // namespace sunlift
