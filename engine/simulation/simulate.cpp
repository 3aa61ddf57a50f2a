#include "engine/simulation/simulate.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "engine/simulation/season.hpp"
#include "engine/simulation/tile_needs.hpp"
#include "engine/weather/evapotranspiration.hpp"
#include "engine/weather/repair.hpp"

namespace sunlift {
namespace {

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
    for (int crop = 0; crop < std::ssize(study_.crops); ++crop) {
      for (int schedule = 0; schedule < std::ssize(study_.schedules); ++schedule) {
        run_balance(tile, forcing, crop, schedule, result.packed);
      }
    }
    const MonthToDate sums = profile_.time(Stage::etir, [&] { return MonthToDate(forcing, month_starts_); });
    for (int crop = 0; crop < std::ssize(study_.crops); ++crop) run_etir(tile, sums, crop, result.packed);
    return result;
  }

 private:
  using SlabValues = std::array<kernels::MonthlyLanes, plantings_per_slab>;

  [[nodiscard]] TileNeeds needs_of(const Tile& tile, int crop, double depth_mm) const {
    const Agronomy& agronomy = study_.agronomy;
    const Calendar calendar{agronomy.crops[study_.crops[crop]].traits, {}, depth_mm, agronomy.management};
    return {calendar, tile, agronomy.soils, month_starts_};
  }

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

  void run_balance(const Tile& tile, const Forcing& forcing, int crop, int schedule, std::string& packed) const {
    const TileNeeds needs = needs_of(tile, crop, study_.schedules[schedule]);
    SlabValues need_mm;
    for (int slab = 0; slab < slabs(); ++slab) {
      profile_.time(Stage::balance, [&] {
        for (size_t i = 0; const auto& starts : starts_of(slab)) needs.rzwb(forcing, starts, need_mm[i++]);
      });
      pack(tile, {Need::rzwb, schedule, crop, slab, tile.index}, need_mm, packed);
    }
  }

  void run_etir(const Tile& tile, const MonthToDate& sums, int crop, std::string& packed) const {
    const TileNeeds needs = needs_of(tile, crop, 0);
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
  const size_t in_flight = 2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency());
  for (const std::vector<int>& block : regrid_blocks(weather, study.land, study.record, std::move(tiles))) {
    std::vector<RawWeather> raw = regrid(weather, study.land, study.record, block, profile);
    size_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
      if (next == raw.size()) flow.stop();
      return next++;
    };
    tbb::parallel_pipeline(
        in_flight, tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, take) &
                       tbb::make_filter<size_t, TileResult>(
                           tbb::filter_mode::parallel, [&](size_t i) { return simulator.run(std::move(raw[i])); }) &
                       tbb::make_filter<TileResult, void>(tbb::filter_mode::serial_out_of_order, sink.accept));
  }
}

std::int64_t crop_days_per_cell(const Study& study) {
  std::int64_t days = 0;
  for (const int crop : study.crops) days += study.agronomy.crops[crop].traits.season_days();
  return days * study.record.years() * std::ssize(study.plantings) * std::ssize(study.schedules);
}

}  // namespace sunlift
