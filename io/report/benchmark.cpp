#include "io/report/benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/version.hpp"
#include "engine/programme/figures.hpp"
#include "io/text/json.hpp"
#include "io/text/layout.hpp"
#include "kernels/balance.hpp"

namespace sunlift {
namespace {

constexpr int benchmark_format = 1;

Spread spread_over(const auto& items, auto value) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(std::invoke(value, item));
  return spread_of(std::move(values));
}

// The figures that are worked out from the times.
struct Merits {
  explicit Merits(const NodeBenchmark& found) : benchmark(found) {}

  [[nodiscard]] Spread rate(const NodeBenchmark::Runs& runs, double factor = 1) const {
    return spread_over(runs.seconds,
                       [&](double seconds) { return factor * static_cast<double>(benchmark.crop_days) / seconds; });
  }
  [[nodiscard]] Spread speed_up(const NodeBenchmark::Runs& runs) const {
    return rate(runs, 1 / rate(benchmark.sweep.front()).median);
  }

  const NodeBenchmark& benchmark;
  const NodeBenchmark::Runs& best = *std::ranges::max_element(
      benchmark.sweep, {}, [&](const NodeBenchmark::Runs& runs) { return rate(runs).median; });
  Spread limit = spread_over(benchmark.at_limit, &kernels::BalanceAgainstPeak::peak);
  Spread balance_share = spread_over(benchmark.at_limit, &kernels::BalanceAgainstPeak::share);
  Spread run_share = rate(best, kernels::balance_operations_per_day / limit.median);
};

Json spread_json(const Spread& spread) {
  return {{"median", spread.median}, {"low", spread.low}, {"high", spread.high}};
}

std::string spread_text(const Spread& spread, double factor, int decimals, std::string_view unit = "") {
  return fmt::format("{:.{}f}{} ({:.{}f} to {:.{}f})", factor * spread.median, decimals, unit, factor * spread.low,
                     decimals, factor * spread.high, decimals);
}

}  // namespace

bool NodeBenchmark::is_same_for_any_threads() const {
  return std::ranges::all_of(sweep, [&](const Runs& runs) { return runs.checksum == sweep.front().checksum; });
}

Json to_json(const NodeBenchmark& benchmark) {
  const Merits merits(benchmark);
  const auto& [cpu, system, compiler, vector_target, threads, memory_gb] = benchmark.machine;
  Json json{{"benchmark_format", benchmark_format}, {"sunlift", version()}, {"verified", benchmark.is_verified()}};
  // A wrong answer has no merit.
  json["figure_of_merit"] = benchmark.is_verified() ? spread_json(merits.rate(merits.best)) : Json::object();
  json["figure_of_merit"]["unit"] = "crop-days a second";
  json["figure_of_merit"]["threads"] = merits.best.threads;
  json["limit_operations_per_second"] = spread_json(merits.limit);
  json["share_of_limit"] = {{"balance", spread_json(merits.balance_share)},
                            {"whole_run", spread_json(merits.run_share)}};
  json["machine"] = {
      {"cpu", cpu},       {"threads", threads},  {"vector_target", vector_target}, {"memory_gb", memory_gb},
      {"system", system}, {"compiler", compiler}};
  json["problem"] = {{"size", benchmark.size},
                     {"weather", "synthetic"},
                     {"cells", benchmark.cells},
                     {"crop_days", benchmark.crop_days},
                     {"store_bytes", benchmark.store_bytes}};
  for (const NodeBenchmark::Runs& runs : benchmark.sweep) {
    Json entry{{"threads", runs.threads},
               {"repeats", runs.seconds.size()},
               {"seconds", spread_json(spread_of(runs.seconds))},
               {"crop_days_per_second", spread_json(merits.rate(runs))},
               {"speed_up", spread_json(merits.speed_up(runs))}};
    for (size_t stage = 0; stage < stage_names.size(); ++stage)
      entry["stage_seconds"][std::string(stage_names[stage])] = runs.stage_seconds[stage];
    json["sweep"].push_back(std::move(entry));
  }
  json["checks"] = {{"same_for_any_threads", benchmark.is_same_for_any_threads()},
                    {"checksum", benchmark.sweep.front().checksum},
                    {"cells_rechecked", benchmark.recheck.cells},
                    {"worst_et0_mm", benchmark.recheck.worst_et0_mm},
                    {"worst_etir_mm", benchmark.recheck.worst_etir_mm},
                    {"moved_share", benchmark.recheck.moved_share}};
  return json;
}

std::string to_text(const NodeBenchmark& benchmark) {
  const Merits merits(benchmark);
  const NodeBenchmark::Machine& machine = benchmark.machine;
  std::string text = fmt::format(
      "{}. Threads: {}. Vectors: {}.\nThe {} problem: {} cells of synthetic weather, {:.2f} G crop-days, a store of "
      "{:.0f} MB\n\n",
      machine.cpu, machine.threads, machine.vector_target, benchmark.size, grouped(benchmark.cells),
      static_cast<double>(benchmark.crop_days) / 1e9, static_cast<double>(benchmark.store_bytes) / 1e6);
  Rows rows{{"Threads", "Seconds", "G crop-days/s", "Speed-up"}};
  for (const NodeBenchmark::Runs& runs : benchmark.sweep) {
    rows.push_back({std::to_string(runs.threads), spread_text(spread_of(runs.seconds), 1, 2),
                    spread_text(merits.rate(runs), 1e-9, 2), spread_text(merits.speed_up(runs), 1, 2)});
  }
  text += aligned(rows, 0, 0);
  text += fmt::format("Each figure is the median of {}, with the lowest and the highest in brackets.\n\n",
                      benchmark.sweep.front().seconds.size());
  const Recheck& check = benchmark.recheck;
  text += fmt::format(
      "{}: the store is {} for every count of threads. In {} cells worked out again in double precision,\n"
      "ET0 is within {:.1g} mm, ETIR is within {:.1g} mm, and {:.2f}% of the monthly balances differ by over 0.1 mm.\n",
      benchmark.is_verified() ? "Verified" : "WRONG RESULTS",
      benchmark.is_same_for_any_threads() ? "the same" : "NOT the same", check.cells, check.worst_et0_mm,
      check.worst_etir_mm, 100 * check.moved_share);
  if (!benchmark.is_verified()) return text;
  return text + fmt::format(
                    "The node's arithmetic limit is {}.\nThe water balance reaches {} of it, and the whole run {}.\n\n"
                    "Figure of merit: {}, on {} {}\n",
                    spread_text(merits.limit, 1e-9, 0, " G operations/s"),
                    spread_text(merits.balance_share, 100, 0, "%"), spread_text(merits.run_share, 100, 0, "%"),
                    spread_text(merits.rate(merits.best), 1e-9, 2, " G crop-days/s"), merits.best.threads,
                    merits.best.threads == 1 ? "thread" : "threads");
}

}  // namespace sunlift
