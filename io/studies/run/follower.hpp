// Any rank of a run but the leader.
#pragma once

#include "io/studies/cluster.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// Simulates and writes this rank's share. A failure goes to the leader, so that it is reported once.
void follow_run(const Settings& config, const std::string& store, Cluster& cluster);

}  // namespace sunlift
