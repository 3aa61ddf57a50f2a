// What-ifs, sweeps and pictures of the India example and of the usual farms, on the open store that SUNLIFT_STORE
// names.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <stdexcept>

#include "io/report/maps/pictures.hpp"
#include "io/store/store.hpp"
#include "io/studies/allocate.hpp"
#include "io/studies/compare.hpp"
#include "io/text/embedded.hpp"

namespace sunlift {
namespace {

Planner fresh_planner() {
  const char* path = std::getenv("SUNLIFT_STORE");
  if (path == nullptr) throw std::runtime_error("set SUNLIFT_STORE to a store of India");
  return Planner(std::make_shared<const DemandTable>(open_store(path)));
}

// Three crops on one farm.
Settings example_scenario() {
  Settings scenario = Settings::from_toml(embedded_config("examples/india_scenario.toml"), "the example");
  scenario.erase("what_if");
  scenario.erase("preset");  // so that it is the store's
  return scenario;
}

Settings usual_farms() { return Settings::from_toml("by = 'district'", "the benchmark"); }

// The first map, which also reads the needs and lays the regions over the cells.
void first_map(benchmark::State& state) {
  const Settings scenario = example_scenario();
  while (state.KeepRunning()) {
    state.PauseTiming();
    const Planner planner = fresh_planner();
    state.ResumeTiming();
    benchmark::DoNotOptimize(planner.map(scenario).nation.cost.subsidy);
  }
}

// `value` gives each run another one, so that none is answered from an earlier run's results.
void vary(benchmark::State& state, const Settings& scenario, const char* key, std::string (*value)(int)) {
  const Planner planner = fresh_planner();
  int run = 0;
  const auto map = [&] {
    const Change change{key, Settings::of_text(value(run++), "the benchmark")};
    benchmark::DoNotOptimize(planner.map(scenario, {&change, 1}).nation.cost.subsidy);
  };
  map();
  while (state.KeepRunning()) map();
}

void what_if(benchmark::State& state, const char* key, std::string (*value)(int)) {
  vary(state, example_scenario(), key, value);
}
void districts(benchmark::State& state, const char* key, std::string (*value)(int)) {
  vary(state, usual_farms(), key, value);
}

std::string some_method(int run) { return run % 2 == 0 ? "drip" : "sprinkler"; }
std::string some_size(int run) { return run % 2 == 0 ? "5" : "by_holding"; }
std::string some_percent(int run) { return std::to_string(run % 100); }
std::string some_fraction(int run) { return std::to_string(1 + run % 100 / 100.0); }
std::string some_date(int run) { return to_string(MonthDay{run / 27 % 12 + 1, run % 27 + 2}); }

void compare_with(benchmark::State& state, const char* section) {
  const Planner planner = fresh_planner();
  Settings scenario = example_scenario();
  scenario.merge(Settings::from_toml(section, "the benchmark"));
  while (state.KeepRunning()) benchmark::DoNotOptimize(compare(planner, scenario).cases.size());
}

void allocate_by_cells(benchmark::State& state) {
  const Planner planner = fresh_planner();
  Settings scenario = example_scenario();
  scenario.assign("allocate.by=cells");
  while (state.KeepRunning()) benchmark::DoNotOptimize(allocate(planner, scenario).value);
}

void draw_png(benchmark::State& state) {
  const ScenarioMap map = fresh_planner().map(example_scenario());
  const Layer subsidy = find_layer(layers_of(map), "subsidy");
  while (state.KeepRunning()) benchmark::DoNotOptimize(draw_layer(map, subsidy, draw::Format::png).size());
}

void in_milliseconds(benchmark::internal::Benchmark* benchmark) {
  benchmark->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime()->UseRealTime();
}

BENCHMARK(first_map)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(what_if, deeper_water, "source.deeper_percent", some_percent)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(what_if, dates_not_in_the_store, "plots.*.planting", some_date)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(what_if, more_rain, "climate.rain_factor", some_fraction)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(what_if, warmer, "climate.warming_c", some_fraction)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(districts, deeper_water, "source.deeper_percent", some_percent)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(districts, state_share, "subsidy.state_percent", [](int run) {
  return std::to_string(run % 50);
})->Apply(in_milliseconds);
BENCHMARK_CAPTURE(districts, method, "plots.*.method", some_method)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(districts, fixed_size, "hp", some_size)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(districts, warmer, "climate.warming_c", some_fraction)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(compare_with, sweep_of_1000, "sweep = { key = 'depth_m', from = 0.1, to = 100, step = 0.1 }")
    ->Apply(in_milliseconds);
BENCHMARK_CAPTURE(compare_with, best_of_62_dates, "what_if.best.best_planting = { from = '10-15', to = '12-15' }")
    ->Apply(in_milliseconds);
BENCHMARK(allocate_by_cells)->Apply(in_milliseconds);
BENCHMARK(draw_png)->Apply(in_milliseconds);

}  // namespace
}  // namespace sunlift
