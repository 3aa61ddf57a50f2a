// The runs of an ensemble.
#pragma once

#include <string>
#include <vector>

#include "io/text/settings.hpp"

namespace sunlift {

struct EnsembleMember {
  std::string name;
  Settings config;  // of an ordinary run
  std::string store;
};

/// Checks that each member's weather opens, so that a slip in the last is not found only after the others have run.
std::vector<EnsembleMember> read_members(const Settings& config, const std::string& store);

/// For a run that is no ensemble.
void refuse_member_mark(const Settings& config, const std::string& store);

}  // namespace sunlift
