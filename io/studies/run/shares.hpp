// One rank's share of a run, and what it tells the leader of it.
#pragma once

#include <cstring>
#include <functional>
#include <string>
#include <string_view>

#include "engine/simulation/simulate.hpp"
#include "io/studies/cluster.hpp"
#include "io/studies/run_plan.hpp"

namespace sunlift {

/// The last message of a rank that has done its share.
struct RankReport {
  StageSeconds seconds{};
  std::uint64_t bytes_written = 0;
};

template <class T>
std::string as_message(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class T>
T from_message(std::string_view bytes) {
  T value{};
  std::memcpy(&value, bytes.data(), std::min(bytes.size(), sizeof value));
  return value;
}

/// Simulates this rank's part of the tiles that are marked in `to_do`. `accept` is called on many threads at once.
void simulate_share(const RunPlan& plan, std::string_view to_do, const Cluster* cluster,
                    std::function<void(TileResult)> accept, Profile& profile);

/// Waiting inside MPI would spin, and take a core from the tiles.
void pause_for_messages();

}  // namespace sunlift
