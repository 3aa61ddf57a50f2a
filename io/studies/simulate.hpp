// The whole job: from a run's config to a finished store.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "engine/core/profile.hpp"
#include "io/studies/cluster.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct RunOptions {
  /// Keep the tiles that an interrupted run of the same inputs finished.
  bool resume = false;

  /// Called after each tile, on any thread but on one at a time. It may throw to stop the run.
  std::function<void(int done, int tiles)> progress;

  Cluster* cluster = nullptr;
};

struct RunSummary {
  int tiles = 0;
  int resumed_tiles = 0;
  std::int64_t crop_days = 0;  // of water balance, in the cells with data of the tiles that were not resumed
  std::int64_t lane_days = 0;  // the same with the idle lanes of those tiles
  double seconds = 0;
  StageSeconds stage_seconds{};              // summed over threads and ranks
  std::vector<std::uint64_t> bytes_by_rank;  // that each wrote
};

/// An earlier file at `store` stays whole until the new one is, and an input is refused. store_info() describes the
/// result. With a cluster, every rank calls this, and only the leader's summary is filled in.
RunSummary run_simulation(const Settings& config, const std::string& store, const RunOptions& options = {});

struct MemberRun {
  std::string name;
  std::string store;
  RunSummary summary;
};

/// Runs each member of the config's [ensemble] in turn, with its name in place of {member} in the weather and in
/// `store`. On resuming, a member whose store is finished from the same inputs is left alone. The leader reports each.
void run_ensemble(const Settings& config, const std::string& store, const RunOptions& options,
                  const std::function<void(const MemberRun&)>& report);

}  // namespace sunlift
