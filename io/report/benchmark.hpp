// What `sunlift bench` found, as JSON that two sites can compare and as text.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "engine/benchmark/recheck.hpp"
#include "engine/core/profile.hpp"
#include "kernels/peak.hpp"

namespace sunlift {

struct NodeBenchmark {
  struct Machine {
    std::string cpu;
    std::string system;
    std::string compiler;
    std::string vector_target;
    int threads = 0;  // that this process may use
    double memory_gb = 0;
  };

  /// With one count of threads.
  struct Runs {
    int threads = 0;
    std::vector<double> seconds;
    StageSeconds stage_seconds{};  // the mean, summed over threads
    std::string checksum;          // of the store's arrays
  };

  Machine machine;
  std::string size;
  int cells = 0;
  std::int64_t crop_days = 0;
  std::uint64_t store_bytes = 0;
  std::vector<Runs> sweep;                            // by rising count of threads
  std::vector<kernels::BalanceAgainstPeak> at_limit;  // rounds with all the threads
  Recheck recheck;

  [[nodiscard]] bool is_same_for_any_threads() const;
  [[nodiscard]] bool is_verified() const { return recheck.passes() && is_same_for_any_threads(); }
};

nlohmann::ordered_json to_json(const NodeBenchmark& benchmark);
std::string to_text(const NodeBenchmark& benchmark);

}  // namespace sunlift
