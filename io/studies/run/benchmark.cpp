#include "io/studies/run/benchmark.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "engine/benchmark/node_limit.hpp"
#include "io/store/store_reader.hpp"
#include "io/studies/simulate.hpp"
#include "io/text/embedded.hpp"
#include "io/text/files.hpp"
#include "io/text/job.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

// Arm's kernels give no name, but only the maker's code and the part's.
std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  std::string name;
  for (std::string line; std::getline(info, line) && !line.empty();) {
    std::string value(trimmed(std::string_view(line).substr(line.find(':') + 1)));
    if (line.starts_with("model name")) return value;
    if (line.starts_with("CPU implementer")) name += "Arm implementer " + value;
    if (line.starts_with("CPU part")) name += ", part " + value;
  }
  return name.empty() ? "An unknown processor" : name;
}

NodeBenchmark::Machine this_machine(int threads) {
  utsname system{};
  ::uname(&system);
#ifdef __clang__
  const std::string compiler = "Clang " __clang_version__;
#else
  const std::string compiler = "GCC " __VERSION__;
#endif
  const double bytes = static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGE_SIZE));
  return {cpu_name(), fmt::format("{} {} {}", system.sysname, system.release, system.machine),
          compiler,   kernels::vector_targets().front(),
          threads,    std::round(bytes / 1e9)};
}

// A name of its own, so that nodes that share a disk can be measured at once.
struct ScratchStore {
  explicit ScratchStore(const std::string& folder)
      : path(std::filesystem::path(folder) / fmt::format("sunlift-bench-{}.nc", unique_word())) {
    if (std::error_code absent; !std::filesystem::is_directory(folder, absent))
      throw InputError(folder, "there is no such folder. Name one on a fast disk with --folder.");
  }
  ScratchStore(const ScratchStore&) = delete;
  ScratchStore& operator=(const ScratchStore&) = delete;
  ~ScratchStore() { remove(); }

  void remove() const {
    for (const std::string& name : {path, path + ".partial"}) std::remove(name.c_str());
  }

  std::string path;
};

Settings problem_named(const std::string& size) {
  const std::string file = "bench/" + size + ".toml";
  return Settings::from_toml(embedded_config(file), "configs/" + file);
}

}  // namespace

NodeBenchmark run_benchmark(const BenchmarkOptions& options) {
  const Settings problem = problem_named(options.size);
  NodeBenchmark found{.machine = this_machine(options.most_threads), .size = options.size};
  for (int threads = 1; threads < options.most_threads; threads *= 2) found.sweep.push_back({threads});
  found.sweep.push_back({options.most_threads});
  const ScratchStore store(options.folder);
  // Loading the libraries is no part of the figure.
  run_simulation(problem_named("small"), store.path);

  for (int repeat = 0; repeat < options.repeats; ++repeat) {
    for (NodeBenchmark::Runs& runs : found.sweep) {
      store.remove();
      // The store of one run is read, and that must not stop the next run replacing it.
      const Job job;
      RunSummary run;
      tbb::task_arena(runs.threads).execute([&] { run = run_simulation(problem, store.path); });
      runs.seconds.push_back(run.seconds);
      for (size_t stage = 0; stage < stage_names.size(); ++stage)
        runs.stage_seconds[stage] += run.stage_seconds[stage] / options.repeats;
      found.crop_days = run.crop_days;
      if (options.progress) {
        options.progress(fmt::format("Round {} of {}, {} {}: {:.2f} s", repeat + 1, options.repeats, runs.threads,
                                     runs.threads == 1 ? "thread" : "threads", run.seconds));
      }
      if (repeat > 0) continue;
      const StoreReader reader(store.path);
      runs.checksum = reader.checksum_of_arrays();
      if (&runs != &found.sweep.back()) continue;
      found.recheck = recheck(reader, 16);
      found.cells = static_cast<int>(std::ranges::count_if(reader.study().land.cells, &Cell::has_data));
      found.store_bytes = std::filesystem::file_size(store.path);
    }
    found.at_limit.push_back(measure_node(options.most_threads, 100));
  }
  return found;
}

}  // namespace sunlift
