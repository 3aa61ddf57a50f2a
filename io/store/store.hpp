// Opening a finished store.
#pragma once

#include <memory>
#include <string>

#include "engine/simulation/results.hpp"

namespace sunlift {

/// Reads the description at once and the arrays on demand. Throws InputError, then or later, if the file is no
/// store, or is truncated, damaged, unfinished or of a newer format.
std::shared_ptr<const Results> open_store(const std::string& path);

}  // namespace sunlift
