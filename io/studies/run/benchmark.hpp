// The job of `bench`: timing whole runs on this node, with no data.
#pragma once

#include <functional>
#include <string>

#include "io/report/benchmark.hpp"

namespace sunlift {

struct BenchmarkOptions {
  std::string size = "medium";  // the name of a file in configs/bench
  int repeats = 5;
  int most_threads = 1;
  std::string folder;  // where the store is written, and removed again
  std::function<void(const std::string&)> progress;
};

/// Takes 1, 2, 4 … and `most_threads` threads. The counts take turns, so that a slow spell falls on all alike.
NodeBenchmark run_benchmark(const BenchmarkOptions& options);

}  // namespace sunlift
