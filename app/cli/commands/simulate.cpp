// sunlift simulate: from weather files to a store.
#include <fmt/format.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "app/cli/mpi.hpp"
#include "io/store/info.hpp"
#include "io/studies/simulate.hpp"
#include "kernels/balance.hpp"
#include "kernels/peak.hpp"

namespace sunlift::cli {
namespace {

// A bar that is redrawn on a terminal, and a line for each quarter in a log.
void show_tiles_done(int done, int tiles) {
  constexpr int width = 40;
  const bool is_terminal = ::isatty(STDERR_FILENO) != 0;
  const int steps = is_terminal ? 100 : 4;
  if (done * steps / tiles == (done - 1) * steps / tiles) return;
  fmt::print(stderr, "{}Simulating [{:<{}}] {:3}%{}", is_terminal ? "\r" : "", std::string(done * width / tiles, '#'),
             width, done * 100 / tiles, is_terminal && done < tiles ? "" : "\n");
}

nlohmann::ordered_json profile_of(const RunSummary& run) {
  nlohmann::ordered_json profile;
  for (size_t stage = 0; stage < stage_names.size(); ++stage) {
    profile["stage_seconds"][std::string(stage_names[stage])] = run.stage_seconds[stage];
  }
  const double seconds = run.stage_seconds[static_cast<size_t>(Stage::balance)];
  const double lane_rate = seconds > 0 ? static_cast<double>(run.lane_days) / seconds : 0;
  constexpr double measuring_seconds = 0.4;
  const kernels::BalanceAgainstPeak alone = kernels::measure_balance_against_peak(measuring_seconds);
  profile["vector_target"] = kernels::vector_targets().front();
  profile["balance_crop_days_per_second"] = seconds > 0 ? static_cast<double>(run.crop_days) / seconds : 0;
  profile["balance_operations_per_second"] = lane_rate * kernels::balance_operations_per_day;
  profile["peak_operations_per_second"] = alone.peak;
  profile["share_of_peak"] = alone.share();
  profile["share_of_peak_in_run"] = lane_rate * kernels::balance_operations_per_day / alone.peak;
  profile["seconds_measuring_peak"] = measuring_seconds;
  return profile;
}

void print_profile(const nlohmann::ordered_json& profile) {
  double total = 0;
  for (const auto& seconds : profile["stage_seconds"]) total += seconds.get<double>();
  fmt::print("\nTime by stage, summed over threads\n");
  for (const auto& [stage, seconds] : profile["stage_seconds"].items()) {
    fmt::print("  {:<9} {:8.3f} s {:5.1f}%\n", stage, seconds.get<double>(), 100 * seconds.get<double>() / total);
  }
  const auto giga = [&](const char* key) { return profile[key].get<double>() / 1e9; };
  fmt::print(
      "Timed by turns with the core's arithmetic limit of {:.1f} G operations/s, the balance ({}) reaches {:.0f}%.\n",
      giga("peak_operations_per_second"), profile["vector_target"].get<std::string>(),
      100 * profile["share_of_peak"].get<double>());
  fmt::print("In this run, with whatever else slowed the cores, it reached {:.0f}%: {:.2f} G crop-days/s on each.\n",
             100 * profile["share_of_peak_in_run"].get<double>(), giga("balance_crop_days_per_second"));
}

nlohmann::ordered_json run_json(const RunSummary& run, const std::string& store, const Arguments& arguments) {
  nlohmann::ordered_json info = store_info(store);
  info["run"] = {{"seconds", run.seconds},
                 {"tiles", run.tiles},
                 {"resumed_tiles", run.resumed_tiles},
                 {"crop_days", run.crop_days},
                 {"bytes_written_by_rank", run.bytes_by_rank}};
  if (arguments.has("--profile")) info["profile"] = profile_of(run);
  return info;
}

void print_run(const nlohmann::ordered_json& info, const RunSummary& run, const Arguments& arguments) {
  fmt::print("{}\nSimulated {:.1f} million crop-days in {:.2f} s.\n", info_text(info, false),
             static_cast<double>(run.crop_days) / 1e6, run.seconds);
  if (arguments.has("--resume")) fmt::print("Resumed with {} of {} tiles done.\n", run.resumed_tiles, run.tiles);
  if (arguments.has("--profile")) print_profile(info["profile"]);
}

void print_member(const nlohmann::ordered_json& info, const MemberRun& run) {
  fmt::print("Member {}: {} has {} cells with data, and {}.{}\n", run.name, run.store,
             info["cells_with_data"].get<int>(),
             run.summary.resumed_tiles == run.summary.tiles ? "was already simulated"
                                                            : fmt::format("took {:.2f} s", run.summary.seconds),
             info["sample"].get<bool>() ? " Sample data, not for planning." : "");
  if (info.contains("profile")) print_profile(info["profile"]);
}

void simulate_and_report(const Settings& config, const Arguments& arguments, Cluster* cluster) {
  const RunOptions options{arguments.has("--resume"), show_tiles_done, cluster};
  const std::string store = arguments.text("--output");
  const bool leads = cluster == nullptr || cluster->rank() == 0;
  nlohmann::ordered_json json;
  const auto report = [&](const MemberRun& run) {
    nlohmann::ordered_json info = run_json(run.summary, run.store, arguments);
    const std::string whose = run.name.empty() ? "" : run.name + ": ";
    for (const auto& warning : info["weather"]["warnings"]) warn(whose + warning.get<std::string>());
    if (!arguments.has("--json")) run.name.empty() ? print_run(info, run.summary, arguments) : print_member(info, run);
    std::fflush(stdout);
    (run.name.empty() ? json : json["members"][run.name]) = std::move(info);
  };
  if (config["ensemble"]) {
    run_ensemble(config, store, options, report);
  } else if (const RunSummary run = run_simulation(config, store, options); leads) {
    report({"", store, run});
  }
  if (leads && arguments.has("--json")) print_json(json);
}

void run_simulate(const Arguments& arguments) {
  const Settings config = arguments.config("RUN");
  if (arguments.has("--alone")) return simulate_and_report(config, arguments, nullptr);
  with_cluster([&](Cluster* cluster) { simulate_and_report(config, arguments, cluster); });
}

const Registration simulate_command{{
    10,
    "simulate",
    "Simulate every cell, crop, planting date and method, and write a store",
    "  sunlift simulate run.toml -o store.nc\n"
    "  sunlift simulate --set country=COUNTRY --set weather.sample=true -o sample.nc\n"
    "  mpirun -n 4 sunlift simulate run.toml -o store.nc --resume\n"
    "  sunlift simulate ensemble.toml -o 'stores/{member}.nc'",
    {{"RUN", "The run's config; `sunlift init run` writes one"},
     {"-o,--output", "The store to write, as NAME.nc. For an ensemble, put {member} in it", Option::Kind::required},
     {"--resume", "Go on from where an interrupted run stopped", Option::Kind::flag},
     {"--profile", "Show the time by stage, and the kernel's share of the core's limit", Option::Kind::flag},
     {"--alone", "Under srun or mpirun, make a store of its own and do not join the other copies", Option::Kind::flag},
     threads_option,
     set_option,
     json_option},
    run_simulate,
}};

}  // namespace
}  // namespace sunlift::cli
