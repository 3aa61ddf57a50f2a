// The water balance and ET0 on one core, readable and tuned, on the weather of the store that SUNLIFT_STORE names.
// Rates count only the days that cells with data really take.
#include <benchmark/benchmark.h>

#include <cstdlib>

#include "engine/land/tile.hpp"
#include "engine/simulation/season.hpp"
#include "engine/simulation/simulate.hpp"
#include "engine/simulation/tile_needs.hpp"
#include "io/store/store.hpp"
#include "kernels/reference_et.hpp"

namespace sunlift {
namespace {

using kernels::lane_count;
using kernels::Lanes;

const Results& store() {
  static const auto results = open_store(std::getenv("SUNLIFT_STORE") != nullptr ? std::getenv("SUNLIFT_STORE") : "");
  return *results;
}

Tile first_full_tile() {
  const Land& land = store().study().land;
  for (const int tile : tiles_inside(land)) {
    if (Tile(land, tile).with_data().all()) return {land, tile};
  }
  throw std::runtime_error("the store has no tile with sixteen cells of data");
}

std::vector<double> lane_of(const DailyLanes& days, size_t lane) {
  std::vector<double> values(days.size());
  for (size_t day = 0; day < days.size(); ++day) values[day] = days[day][lane];
  return values;
}

// Every calendar of the store in one tile, with all that the kernels take made beforehand.
class TileWork {
 public:
  explicit TileWork(const Tile& tile) : tile_(tile), forcing_(store().read_forcing(tile.index)) {
    for (const MonthDay planting : study_.plantings) starts_.push_back(season_starts(study_.record, planting));
    for (const int crop : study_.crops) {
      for (const double depth_mm : study_.schedules) {
        calendars_.push_back({study_.agronomy.crops[crop].traits, {}, depth_mm, study_.agronomy.management});
        kc_.push_back(daily_kc(calendars_.back().crop));
      }
    }
    for (size_t lane = 0; lane < lane_count; ++lane) {
      et0_mm_[lane] = lane_of(forcing_.et0_mm, lane);
      rain_mm_[lane] = lane_of(forcing_.rain_mm, lane);
    }
  }

  [[nodiscard]] std::int64_t crop_days() const {
    return crop_days_per_cell(study_) * static_cast<std::int64_t>(tile_.with_data().count());
  }

  void run_scalar() const {
    for (size_t lane = 0; lane < lane_count; ++lane) {
      for (size_t i = 0; i < calendars_.size() && tile_.cells[lane].has_data(); ++i) {
        const kernels::Bucket bucket = make_bucket(calendars_[i], study_.agronomy.soils[tile_.cells[lane].soil].traits);
        for (const auto& starts : starts_) {
          Monthly mm{};
          kernels::root_zone_balance(bucket, {months_, starts, kc_[i]}, et0_mm_[lane], rain_mm_[lane], mm);
          benchmark::DoNotOptimize(mm);
        }
      }
    }
  }

  void run_tuned() const {
    std::array<kernels::MonthlyLanes, kernels::crops_at_once> mm;
    std::array<std::span<Lanes>, kernels::crops_at_once> outputs;
    std::ranges::copy(mm, outputs.begin());
    const Lanes most_et0_mm = highest_of(forcing_.et0_mm);
    for (size_t next = 0; next < calendars_.size();) {
      std::vector<TileNeeds> crops;
      while (next < calendars_.size() && crops.size() < mm.size())
        crops.emplace_back(calendars_[next++], tile_, study_.agronomy.soils, months_, most_et0_mm);
      for (const auto& starts : starts_) TileNeeds::rzwb(crops, forcing_, starts, outputs);
      benchmark::DoNotOptimize(mm);
    }
  }

 private:
  const Study& study_ = store().study();
  Tile tile_;
  Forcing forcing_;
  std::vector<int> months_ = month_starts(study_.record);
  std::vector<std::vector<kernels::SeasonStart>> starts_;
  std::vector<Calendar> calendars_;
  std::vector<std::vector<double>> kc_;
  std::array<std::vector<double>, lane_count> et0_mm_;
  std::array<std::vector<double>, lane_count> rain_mm_;
};

// An empty `target` means the readable version.
void balance(benchmark::State& state, const std::string& target) {
  kernels::use_vector_target(target);
  const TileWork work(first_full_tile());
  while (state.KeepRunning()) target.empty() ? work.run_scalar() : work.run_tuned();
  state.SetItemsProcessed(state.iterations() * work.crop_days());
}

void balance_of_the_whole_store(benchmark::State& state) {
  std::int64_t crop_days = 0;
  while (state.KeepRunning()) {
    for (const int index : tiles_inside(store().study().land)) {
      const Tile tile(store().study().land, index);
      if (tile.with_data().none()) continue;
      state.PauseTiming();
      const TileWork work(tile);
      state.ResumeTiming();
      work.run_scalar();
      crop_days += work.crop_days();
    }
  }
  state.SetItemsProcessed(crop_days);
}

// Both versions are given the extraterrestrial radiation.
void et0(benchmark::State& state, const std::string& target) {
  kernels::use_vector_target(target);
  const Tile tile = first_full_tile();
  const Atmosphere air = store().read_atmosphere(tile.index);
  const Lanes elevation_m = tile.elevation_m();
  const DailyLanes year_of_ra = kernels::extraterrestrial_radiation(tile.lat_deg());
  DailyLanes ra_mj(air.tmax_c.size());
  for (int day = 0; day < std::ssize(ra_mj); ++day)
    ra_mj[day] = year_of_ra[day_of_year(store().study().record.date(day)) - 1];
  DailyLanes mm(ra_mj.size());
  while (state.KeepRunning()) {
    if (!target.empty()) kernels::reference_et({air.tmax_c, air.tmin_c}, ra_mj, elevation_m, mm);
    for (size_t lane = 0; lane < lane_count && target.empty(); ++lane) {
      for (size_t day = 0; day < mm.size(); ++day) {
        const kernels::DayWeather weather{air.tmax_c[day][lane], air.tmin_c[day][lane]};
        mm[day][lane] = static_cast<float>(kernels::reference_et_mm(weather, ra_mj[day][lane], elevation_m[lane]));
      }
    }
    benchmark::DoNotOptimize(mm.data());
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(mm) * static_cast<std::int64_t>(lane_count));
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [name, function] : {std::pair{"balance/", &balance}, std::pair{"et0/", &et0}}) {
    benchmark::RegisterBenchmark((name + std::string("readable")).c_str(), function, "");
    for (const std::string& target : kernels::vector_targets())
      benchmark::RegisterBenchmark((name + target).c_str(), function, target);
  }
  benchmark::RegisterBenchmark("whole_store/readable", balance_of_the_whole_store)->Iterations(1);
  return true;
}();

}  // namespace
}  // namespace sunlift
