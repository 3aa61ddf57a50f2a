// Downloading the files of a plan: patiently, in parallel, and keeping only what Sunlift can read.
#pragma once

#include <functional>
#include <string>

#include "io/fetch/plan.hpp"

namespace sunlift {

struct FetchOptions {
  int attempts = 6;         // for each file
  double first_wait_s = 2;  // doubled after each failure

  /// Is given a line of progress at a time, from one thread at a time.
  std::function<void(const std::string&)> report = [](const std::string&) {};
};

struct FetchSummary {
  int downloaded = 0;
  int already_there = 0;
  std::string run_config;  // its path: run.toml, unless a different one is there
};

/// Throws InputError if the service refuses the request, and another exception if it keeps failing. The files so far
/// stay, and a second call goes on from them.
FetchSummary fetch_weather(const FetchPlan& plan, const std::string& folder, const FetchOptions& options);

}  // namespace sunlift
