// The sun, the coupled run and the national reliable-size map, on the store of India that SUNLIFT_STORE names.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <stdexcept>

#include "engine/supply/farm.hpp"
#include "io/store/store.hpp"
#include "io/studies/planner.hpp"
#include "io/studies/size.hpp"

namespace sunlift {
namespace {

std::shared_ptr<const DemandTable> opened_table() {
  const char* path = std::getenv("SUNLIFT_STORE");
  if (path == nullptr) throw std::runtime_error("set SUNLIFT_STORE to a store of India");
  return std::make_shared<const DemandTable>(open_store(path));
}

Settings three_plots(const std::string& more = "") {
  return Settings::from_toml(more + R"(
    sizing = "reliable"
    source.depth_m = 20
    plots = [{ crop = "wheat", area = "1 acre", planting = "11-15", method = "surface" },
             { crop = "paddy", area = "1 acre", planting = "07-01", method = "surface" },
             { crop = "tomato", area = "0.5 acre", planting = "02-01", method = "surface" }])",
                             "the benchmark");
}

Settings three_plots_in_bihar() { return three_plots("lat = 25.6\nlon = 85.1\n"); }

// From a closed store: every tile's weather is read and decompressed again.
void national_reliable_map(benchmark::State& state) {
  const Settings scenario = three_plots();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(Planner(opened_table()).map(scenario).nation.cost.subsidy);
  }
}

// With `warm`, the tile's sun is kept from one site to the next.
void one_site(benchmark::State& state, bool warm) {
  const auto table = opened_table();
  const SunTable sun(*table);
  const Settings site = three_plots_in_bihar();
  while (state.KeepRunning()) {
    const AssessedSite found(read_site(site, &table->study()), Inquiry::Scope::reliability, table.get(),
                             warm ? &sun : nullptr);
    benchmark::DoNotOptimize(found.assessment.sizing.baseline.pump.hp);
  }
}

// An item is one day of one cell.
void daily_energy(benchmark::State& state, bool tuned) {
  constexpr int days = 365;
  std::array<double, kernels::lane_count> lat_rad;
  lat_rad.fill(0.45);
  const kernels::SunPath path(lat_rad, {});
  std::vector<kernels::SunDay> suns;
  std::vector<std::int16_t> day_of_year;
  for (int day = 1; day <= days; ++day) {
    day_of_year.push_back(static_cast<std::int16_t>(day));
    suns.push_back(kernels::sun_day(lat_rad[0], day, {}));
  }
  const DailyLanes weather(days, kernels::Lanes::all(18));
  DailyLanes kwh(days);
  while (state.KeepRunning()) {
    if (tuned) {
      kernels::daily_energy(path, {day_of_year, weather, weather}, {}, {0.15, 0.75}, {{}, {}, kwh});
    } else {
      for (const auto& sun : suns) benchmark::DoNotOptimize(kernels::day_energy(sun, 18, 18, {}, {0.15, 0.75}));
    }
  }
  state.SetItemsProcessed(state.iterations() * days * (tuned ? kernels::lane_count : 1));
}

// An item is one pump over the whole record.
void coupled_run(benchmark::State& state, bool tuned) {
  const auto table = opened_table();
  const Study& study = table->study();
  const AssessedSite site(three_plots_in_bihar(), Inquiry::Scope::reliability, table.get());
  const kernels::Farm farm = lay_out_farm(site.input.site.plots, 20, study.agronomy.soils[3].traits, study.record);
  const int cell = site.assessment.sizing.demand.cell.value_or(0);
  const int lane = study.land.grid.lane_of(cell);
  const Forcing& forcing = table->forcing(study.land.grid.tile_of(cell));
  const DailyLanes kwh(study.record.days(), kernels::Lanes::all(4));
  const kernels::PumpLanes pumps{{{kwh, kernels::Lanes::all(15000)}}};
  std::vector<double> et0_mm;
  std::vector<double> rain_mm;
  for (size_t day = 0; day < kwh.size(); ++day) {
    et0_mm.push_back(forcing.et0_mm[day][lane]);
    rain_mm.push_back(forcing.rain_mm[day][lane]);
  }
  const std::vector<double> litres(kwh.size(), 60000);
  while (state.KeepRunning()) {
    if (tuned) {
      benchmark::DoNotOptimize(kernels::run_farm(farm, forcing.et0_mm, forcing.rain_mm, lane, pumps).pumped_litres);
    } else {
      benchmark::DoNotOptimize(kernels::run_farm(farm, et0_mm, rain_mm, litres, 0).pumped_litres);
    }
  }
  state.SetItemsProcessed(state.iterations() * (tuned ? kernels::lane_count : 1));
}

BENCHMARK(national_reliable_map)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime()->UseRealTime();
BENCHMARK_CAPTURE(one_site, cold_tile, false)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(one_site, warm_tile, true)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(daily_energy, scalar, false);
BENCHMARK_CAPTURE(daily_energy, tuned, true);
BENCHMARK_CAPTURE(coupled_run, scalar, false)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(coupled_run, tuned, true)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace sunlift
