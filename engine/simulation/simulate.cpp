#include "engine/simulation/simulate.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <mutex>

#include "engine/simulation/season.hpp"
#include "engine/simulation/tile_needs.hpp"
#include "engine/weather/evapotranspiration.hpp"
#include "engine/weather/repair.hpp"

namespace sunlift {
namespace {

// A block of weather has work for about this many threads.
constexpr size_t threads_per_block = 8;

class TileSimulator {
 public:
  TileSimulator(const Study& study, const WeatherInputs& weather, const ResultSink& sink, Profile& profile)
      : study_(study), weather_(weather), sink_(sink), profile_(profile), month_starts_(month_starts(study.record)) {
    for (const MonthDay planting : study.plantings) starts_.push_back(season_starts(study.record, planting));
  }

  [[nodiscard]] TileResult run(RawWeather raw) const {
    const Atmosphere atmosphere = profile_.time(Stage::repair, [&] {
      repair_required(raw, weather_);
      return take_atmosphere(raw, weather_, study_.record);
    });
    const Tile& tile = raw.tile;
    TileResult result{tile.index, tile.cells, std::move(raw.quality)};
    if (tile.with_data().none()) return result;

    const Forcing forcing{profile_.time(Stage::et0, [&] { return reference_et_mm(atmosphere, tile, study_.record); }),
                          std::move(raw[Variable::rain])};
    profile_.time(Stage::compress, [&] { sink_.pack_weather(atmosphere, forcing, tile.with_data(), result.packed); });
    // One table after the other, so that only one of the two sets of daily arrays has to stay in the cache.
    const kernels::Lanes most_et0_mm = profile_.time(Stage::balance, [&] { return highest_of(forcing.et0_mm); });
    for (int schedule = 0; schedule < std::ssize(study_.schedules); ++schedule) {
      for (size_t first = 0; first < study_.crops.size(); first += kernels::crops_at_once)
        run_balance(tile, forcing, most_et0_mm, static_cast<int>(first), schedule, result.packed);
    }
    const MonthToDate sums = profile_.time(Stage::etir, [&] { return MonthToDate(forcing, month_starts_); });
    for (int crop = 0; crop < std::ssize(study_.crops); ++crop) run_etir(tile, sums, crop, result.packed);
    return result;
  }

 private:
  using SlabValues = std::array<kernels::MonthlyLanes, plantings_per_slab>;

  [[nodiscard]] Calendar calendar_of(int crop, double depth_mm) const {
    return {study_.agronomy.crops[study_.crops[crop]].traits, {}, depth_mm, study_.agronomy.management};
  }

  [[nodiscard]] std::span<const Soil> soils() const { return study_.agronomy.soils; }

  [[nodiscard]] int slabs() const { return (static_cast<int>(starts_.size()) - 1) / plantings_per_slab + 1; }

  [[nodiscard]] std::span<const std::vector<kernels::SeasonStart>> starts_of(int slab) const {
    const auto rest = std::span(starts_).subspan(slab * plantings_per_slab);
    return rest.first(std::min<size_t>(rest.size(), plantings_per_slab));
  }

  void pack(const Tile& tile, const SlabKey& key, const SlabValues& values, std::string& packed) const {
    profile_.time(Stage::compress, [&] {
      sink_.pack_slab(key, std::span(values).first(starts_of(key.slab).size()), tile.with_data(), packed);
    });
  }

  void run_balance(const Tile& tile, const Forcing& forcing, const kernels::Lanes& most_et0_mm, int first_crop,
                   int schedule, std::string& packed) const {
    std::vector<TileNeeds> crops;
    profile_.time(Stage::balance, [&] {
      for (int crop = first_crop; crop < std::ssize(study_.crops) && crops.size() < kernels::crops_at_once; ++crop)
        crops.emplace_back(calendar_of(crop, study_.schedules[schedule]), tile, soils(), month_starts_, most_et0_mm);
    });
    std::array<SlabValues, kernels::crops_at_once> need_mm;
    for (int slab = 0; slab < slabs(); ++slab) {
      profile_.time(Stage::balance, [&] {
        std::array<std::span<kernels::Lanes>, kernels::crops_at_once> of_date;
        for (size_t date = 0; date < starts_of(slab).size(); ++date) {
          for (size_t i = 0; i < crops.size(); ++i) of_date[i] = need_mm[i][date];
          TileNeeds::rzwb(crops, forcing, starts_of(slab)[date], of_date);
        }
      });
      for (int i = 0; i < std::ssize(crops); ++i)
        pack(tile, {Need::rzwb, schedule, first_crop + i, slab, tile.index}, need_mm[i], packed);
    }
  }

  void run_etir(const Tile& tile, const MonthToDate& sums, int crop, std::string& packed) const {
    const TileNeeds needs(calendar_of(crop, 0), tile, soils(), month_starts_);
    SlabValues need_mm;
    SlabValues crop_et_mm;
    for (int slab = 0; slab < slabs(); ++slab) {
      profile_.time(Stage::etir, [&] {
        const auto starts = starts_of(slab);
        for (size_t i = 0; i < starts.size(); ++i) needs.etir(sums, starts[i], need_mm[i], crop_et_mm[i]);
      });
      pack(tile, {Need::etir, 0, crop, slab, tile.index}, need_mm, packed);
      pack(tile, {Need::crop_et, 0, crop, slab, tile.index}, crop_et_mm, packed);
    }
  }

  const Study& study_;
  const WeatherInputs& weather_;
  const ResultSink& sink_;
  Profile& profile_;
  std::vector<int> month_starts_;
  std::vector<std::vector<kernels::SeasonStart>> starts_;  // for each planting date
};

}  // namespace

std::vector<int> tiles_inside(const Land& land) {
  std::vector<int> tiles;
  for (int tile = 0; tile < land.grid.tiles(); ++tile) {
    if (Tile(land, tile).inside().any()) tiles.push_back(tile);
  }
  return tiles;
}

void simulate_tiles(const Study& study, const WeatherInputs& weather, std::vector<int> tiles, const ResultSink& sink,
                    Profile& profile) {
  const TileSimulator simulator(study, weather, sink, profile);
  const std::vector<std::vector<int>> blocks =
      profile.time(Stage::prepare, [&] { return regrid_blocks(weather, study.land, study.record, std::move(tiles)); });
  std::mutex accepting;
  const auto run_tile = [&](RawWeather& raw) {
    TileResult result = simulator.run(std::move(raw));
    const auto lock = sink.accepts_at_once ? std::unique_lock<std::mutex>() : std::unique_lock(accepting);
    sink.accept(std::move(result));
  };
  const auto run_block = [&](size_t block) {
    // When another block fails, loops return with their work undone, and regrid() would go on to use it.
    tbb::task_group_context unbroken(tbb::task_group_context::isolated);
    std::vector<RawWeather> raw;
    const auto read = [&](int /*once*/) { raw = regrid(weather, study.land, study.record, blocks[block], profile); };
    tbb::parallel_for(0, 1, read, unbroken);
    tbb::parallel_for(
        size_t{0}, raw.size(), [&](size_t i) { run_tile(raw[i]); }, tbb::simple_partitioner());
  };
  size_t next = 0;
  const auto take = [&](tbb::flow_control& flow) {
    if (next == blocks.size()) flow.stop();
    return next++;
  };
  // Some blocks are read while others are simulated, so that no thread waits for the end of one.
  const size_t in_flight = 2 + static_cast<size_t>(tbb::this_task_arena::max_concurrency()) / threads_per_block;
  tbb::parallel_pipeline(in_flight, tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, take) &
                                        tbb::make_filter<size_t, void>(tbb::filter_mode::parallel, run_block));
}

std::int64_t crop_days_per_cell(const Study& study) {
  std::int64_t days = 0;
  for (const int crop : study.crops) days += study.agronomy.crops[crop].traits.season_days();
  return days * study.record.years() * std::ssize(study.plantings) * std::ssize(study.schedules);
}

}  // namespace sunlift
