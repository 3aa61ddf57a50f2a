#include "engine/weather/regrid.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/weather/source_year.hpp"

namespace sunlift {
namespace {

constexpr double far_share_of_days = 0.05;
constexpr double max_block_bytes = 128 << 20;
constexpr double max_source_year_bytes = 32 << 20;

using TileUsage = std::array<Usage, kernels::lane_count>;

Box box_of(const Land& land, std::span<const int> tiles) {
  Box box{180, 90, -180, -90};
  for (const int tile : tiles) {
    const Box own = Tile(land, tile).box();
    box = {std::min(box.west, own.west), std::min(box.south, own.south), std::max(box.east, own.east),
           std::max(box.north, own.north)};
  }
  return box;
}

// One variable's share of the work. Different years may be filled at once.
struct Layer {
  Layer(const WeatherInputs& inputs, Variable of, const Box& cells, Record years, std::span<RawWeather> targets)
      : variable(of),
        source(*inputs.source(of)),
        box(reach_of(cells, source, inputs)),
        points(source.points(box)),
        record(years),
        tiles(targets),
        stencils(tiles.size()),
        usage(record.years(), std::vector<TileUsage>(tiles.size())) {}

  [[nodiscard]] SourceYear read(int year) const { return {source, box, record.first_year + year, points.size()}; }

  void fill(int year, const SourceYear& values, Profile& profile) {
    const int first_day = record.index({record.first_year + year, 1, 1});
    tbb::parallel_for(size_t{0}, tiles.size(), [&](size_t i) {
      profile.time(Stage::regrid, [&] {
        usage[year][i] =
            values.fill(stencils[i], tiles[i].tile.inside(), std::span(tiles[i][variable]).subspan(first_day));
      });
    });
  }

  // Calls visit(weather, cell, year, usage) for every year of every cell.
  template <class Visit>
  void for_each_usage(Visit visit) const {
    for (int year = 0; year < record.years(); ++year) {
      for (size_t i = 0; i < tiles.size(); ++i) {
        for (size_t lane = 0; lane < kernels::lane_count; ++lane) visit(tiles[i], lane, year, usage[year][i][lane]);
      }
    }
  }

  void flag_distances() const {
    for (size_t i = 0; i < tiles.size(); ++i) {
      for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
        Cell& cell = tiles[i].tile.cells[lane];
        int far_days = 0;
        for (const std::vector<TileUsage>& year : usage) {
          far_days += year[i][lane].far_days;
          cell.weather_distance_km = std::max(cell.weather_distance_km, year[i][lane].farthest_km);
        }
        if (far_days > 0 && far_days > far_share_of_days * record.days()) cell.flags |= flag_far_weather;
      }
    }
  }

  // A point that has no value in any year, as at sea, is no cell's own.
  [[nodiscard]] std::pair<int, int> borrowed_and_false_zero_days(size_t tile, size_t lane) const {
    int own_rank = std::numeric_limits<int>::max();
    for (const std::vector<TileUsage>& year : usage) own_rank = std::min(own_rank, year[tile][lane].own_rank);
    std::pair<int, int> days;
    for (const std::vector<TileUsage>& year : usage) {
      const Usage& used = year[tile][lane];
      days.first += used.own_rank == own_rank ? used.borrowed_days : used.given_days;
      days.second += used.false_zero_days;
    }
    return days;
  }

  Variable variable;
  const WeatherSource& source;
  Box box;
  std::vector<SourcePoint> points;
  Record record;
  std::span<RawWeather> tiles;
  std::vector<TileStencils> stencils;
  std::vector<std::vector<TileUsage>> usage;  // by year, then tile
};

void fill_temperatures(Layer& tmax, Layer& tmin, int year, const WeatherInputs& inputs, Profile& profile) {
  SourceYear high = profile.time(Stage::read, [&] { return tmax.read(year); });
  SourceYear low = profile.time(Stage::read, [&] { return tmin.read(year); });
  profile.time(Stage::regrid, [&] {
    const bool are_paired =
        std::ranges::equal(tmax.points, tmin.points, {}, &SourcePoint::position, &SourcePoint::position);
    if (are_paired) SourceYear::reject_false_zeros(high, low);
    high.reject_false_zeros(Variable::tmax, !tmax.source.spacing());
    low.reject_false_zeros(Variable::tmin, !tmin.source.spacing());
    if (are_paired) {
      const double crossed_share = SourceYear::reject_crossed(high, low);
      if (crossed_share > 0.5) refuse_swapped_temperatures(inputs, crossed_share);
    }
  });
  tmax.fill(year, high, profile);
  tmin.fill(year, low, profile);
}

// A year without rain is rejected as it is read. One that is only nearly so shows against the others, and is redone.
class RainScreen {
 public:
  explicit RainScreen(Layer& rain) : rain_(rain), totals_mm_(rain.record.years()), dry_(rain.points.size()) {}

  void screen(int year, SourceYear& values) {
    totals_mm_[year] = values.totals();
    for (size_t point = 0; point < dry_.size(); ++point) {
      const DryYear* dry = dry_year(point, year);
      if (totals_mm_[year][point] == 0 || (dry != nullptr && dry->is_replaced != 0)) values.reject_point(point);
    }
  }

  std::vector<int> years_to_redo() {
    std::set<int> years;
    std::vector<double> totals_mm(totals_mm_.size());
    for (size_t point = 0; point < dry_.size(); ++point) {
      for (size_t year = 0; year < totals_mm.size(); ++year) totals_mm[year] = totals_mm_[year][point];
      dry_[point] = find_dry_years(rain_.points[point].position, rain_.record.first_year, totals_mm);
      for (const DryYear& dry : dry_[point]) {
        if (dry.is_replaced != 0 && dry.total_mm > 0) years.insert(dry.year - rain_.record.first_year);
      }
    }
    return {years.begin(), years.end()};
  }

  void report() const {
    rain_.for_each_usage([&](RawWeather& weather, size_t lane, int year, const Usage& usage) {
      for (const int point : usage.points) {
        const DryYear* dry = dry_year(point, year);
        if (dry == nullptr) continue;
        weather.quality.dry_years.insert(*dry);
        weather.tile.cells[lane].flags |= dry->is_replaced != 0 ? flag_zero_rain_year_replaced : flag_suspect_rain_year;
      }
    });
  }

 private:
  [[nodiscard]] const DryYear* dry_year(size_t point, int year) const {
    const auto found = std::ranges::find(dry_[point], rain_.record.first_year + year, &DryYear::year);
    return found == dry_[point].end() ? nullptr : &*found;
  }

  Layer& rain_;
  std::vector<std::vector<double>> totals_mm_;  // by year, then point
  std::vector<std::vector<DryYear>> dry_;       // by point
};

// The two temperatures are mostly missing together, and count as one. So do the inputs of ET0.
void count_borrowed(std::span<const Layer> layers, std::span<RawWeather> weather) {
  constexpr std::array<Repair, 3> kinds{Repair::temperature_borrowed, Repair::rain_borrowed, Repair::input_borrowed};
  for (size_t tile = 0; tile < weather.size(); ++tile) {
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
      std::array<std::pair<int, int>, kinds.size()> most{};
      for (const Layer& layer : layers) {
        const auto [borrowed, zeros] = layer.borrowed_and_false_zero_days(tile, lane);
        auto& own = most.at(layer.variable < Variable::rain ? 0 : layer.variable == Variable::rain ? 1 : 2);
        own = {std::max(own.first, borrowed), std::max(own.second, zeros)};
      }
      for (size_t kind = 0; kind < kinds.size(); ++kind) {
        weather[tile].quality[kinds[kind]] += most[kind].first;
        weather[tile].quality[Repair::false_zero] += most[kind].second;
      }
    }
  }
}

bool fits_one_block(const WeatherInputs& inputs, const Land& land, Record record, std::span<const int> tiles) {
  const Box cells = box_of(land, tiles);
  double bytes = 0;
  for (const auto& source : inputs.sources) {
    if (!source) continue;
    const auto points = static_cast<double>(source->points(reach_of(cells, *source, inputs)).size());
    if (points * 366 * sizeof(float) > max_source_year_bytes) return false;
    const Box around_tile = reach_of(Tile(land, tiles[0]).box(), *source, inputs);
    const size_t stencil_bytes = source->points(around_tile).size() * kernels::lane_count * sizeof(Neighbour);
    bytes += static_cast<double>(tiles.size() * (record.days() * sizeof(kernels::Lanes) + stencil_bytes));
  }
  return bytes <= max_block_bytes;
}

}  // namespace

void refuse_swapped_temperatures(const WeatherInputs& inputs, double crossed_share) {
  throw InputError(inputs.source(Variable::tmin)->origin(),
                   fmt::format("Tmin is above the Tmax of {} on {:.0f}% of days, so the two look swapped. Exchange "
                               "tmax and tmin under [weather].",
                               inputs.source(Variable::tmax)->origin(), 100 * crossed_share));
}

std::vector<RawWeather> regrid(const WeatherInputs& inputs, const Land& land, Record record, std::span<const int> tiles,
                               Profile& profile) {
  std::vector<RawWeather> weather;
  for (const int tile : tiles) weather.push_back({.tile = Tile(land, tile), .record = record});
  std::vector<Layer> layers;
  for (size_t variable = 0; variable < inputs.sources.size(); ++variable) {
    if (!inputs.sources[variable]) continue;
    layers.emplace_back(inputs, static_cast<Variable>(variable), box_of(land, tiles), record, weather);
  }
  tbb::parallel_for(size_t{0}, tiles.size(), [&](size_t i) {
    profile.time(Stage::regrid, [&] {
      for (Layer& layer : layers) {
        layer.stencils[i] = make_stencils(weather[i].tile, layer.points, layer.variable, inputs);
        weather[i][layer.variable].resize(record.days());
      }
    });
  });

  Layer& tmax = layers[0];
  Layer& tmin = layers[1];
  Layer& rain = layers[2];
  RainScreen rain_screen(rain);
  const auto fill = [&](Layer& layer, int year) {
    SourceYear values = profile.time(Stage::read, [&] { return layer.read(year); });
    profile.time(Stage::regrid, [&] {
      if (&layer == &rain && inputs.repair_zero_rain_years) rain_screen.screen(year, values);
      values.reject_false_zeros(layer.variable, !layer.source.spacing());
    });
    layer.fill(year, values, profile);
  };
  // Tmax is filled with Tmin.
  const int jobs_a_year = static_cast<int>(layers.size()) - 1;
  tbb::parallel_for(0, record.years() * jobs_a_year, [&](int job) {
    Layer& layer = layers[1 + job % jobs_a_year];
    &layer == &tmin ? fill_temperatures(tmax, tmin, job / jobs_a_year, inputs, profile)
                    : fill(layer, job / jobs_a_year);
  });
  if (inputs.repair_zero_rain_years) {
    const std::vector<int> years = rain_screen.years_to_redo();
    tbb::parallel_for(size_t{0}, years.size(), [&](size_t i) { fill(rain, years[i]); });
    rain_screen.report();
  }

  for (const Layer* layer : {&tmax, &tmin, &rain}) layer->flag_distances();
  count_borrowed(layers, weather);
  tmin.for_each_usage([](RawWeather& tile, size_t lane, int /*year*/, const Usage& usage) {
    tile.quality[Repair::crossed] += usage.rejected_days;
    if (usage.rejected_days > 0) tile.tile.cells[lane].flags |= flag_temperatures_crossed;
  });
  return weather;
}

std::vector<std::vector<int>> regrid_blocks(const WeatherInputs& inputs, const Land& land, Record record,
                                            std::vector<int> tiles) {
  if (tiles.empty()) return {};
  if (tiles.size() == 1 || fits_one_block(inputs, land, record, tiles)) return {std::move(tiles)};
  const Box box = box_of(land, tiles);
  const int columns = land.grid.tile_columns();
  const bool is_wide = box.east - box.west > box.north - box.south;
  std::ranges::sort(tiles, {}, [&](int tile) { return std::pair(is_wide ? tile % columns : 0, tile); });
  const auto middle = tiles.begin() + std::ssize(tiles) / 2;
  std::vector<std::vector<int>> blocks = regrid_blocks(inputs, land, record, {tiles.begin(), middle});
  std::ranges::move(regrid_blocks(inputs, land, record, {middle, tiles.end()}), std::back_inserter(blocks));
  return blocks;
}

}  // namespace sunlift
