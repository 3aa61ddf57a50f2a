// sunlift bench: how fast this node is.
#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <array>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "io/studies/run/benchmark.hpp"

namespace sunlift::cli {
namespace {

void run_bench(const Arguments& arguments) {
  BenchmarkOptions options;
  if (const Settings size = arguments.setting("--size"))
    options.size = std::array{"small", "medium", "large"}[size.choice({"small", "medium", "large"})];
  if (arguments.has("--repeats")) options.repeats = arguments.setting("--repeats").integer({1, 100});
  const auto allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  options.most_threads = std::min(static_cast<int>(allowed), tbb::this_task_arena::max_concurrency());
  if (allowed > static_cast<size_t>(options.most_threads) && arguments.has("--threads"))
    warn(fmt::format("this process may use only {} processors, so the sweep stops there.", options.most_threads));
  const char* scratch = std::getenv("TMPDIR");
  options.folder = arguments.has("--folder") ? arguments.text("--folder") : scratch != nullptr ? scratch : "/tmp";
  options.progress = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
  const NodeBenchmark found = run_benchmark(options);
  arguments.has("--json") ? print_json(to_json(found)) : fmt::print("{}", to_text(found));
  if (found.is_verified()) return;
  throw std::runtime_error("the results are wrong, so the times mean nothing. Check the build, and then the hardware.");
}

const Registration bench_command{{
    105,
    "bench",
    "Benchmark this node, with no data: one figure of merit, verified",
    "  sunlift bench\n"
    "  sunlift bench --size large --folder /scratch --json > node.json",
    {{"--size", "small, medium (the default) or large. A node of over 32 cores needs large"},
     {"--repeats", "Runs with each count of threads (default: 5)"},
     {"--folder", "Where to write the store, which is then removed (default: TMPDIR, or /tmp)"},
     {threads_option.names, "The most threads to try (default: all cores)"},
     json_option},
    run_bench,
}};

}  // namespace
}  // namespace sunlift::cli
