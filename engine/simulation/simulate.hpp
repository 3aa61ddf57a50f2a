// The parallel simulation: from weather sources to every calendar's needs, tile by tile.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "engine/core/profile.hpp"
#include "engine/land/tile.hpp"
#include "engine/simulation/results.hpp"
#include "engine/weather/quality.hpp"
#include "engine/weather/source.hpp"

namespace sunlift {

/// A finished tile.
struct TileResult {
  int tile = 0;
  std::array<Cell, kernels::lane_count> cells{};  // with the flags that the weather gave them
  Quality quality;
  std::string packed;  // what the ResultSink made of its arrays; empty if no cell has data
};

/// Where results go.
struct ResultSink {
  // These add to `packed`, and are called on many threads at once. Only the lanes `with_data` mean anything.
  std::function<void(const Atmosphere&, const Forcing&, LaneSet with_data, std::string& packed)> pack_weather;
  std::function<void(const SlabKey&, std::span<const kernels::MonthlyLanes>, LaneSet with_data, std::string& packed)>
      pack_slab;

  /// Called in no fixed order, and for one tile at a time unless `accepts_at_once`.
  std::function<void(TileResult)> accept;
  bool accepts_at_once = false;
};

/// The tiles that hold a cell inside the boundary, from the south-west.
std::vector<int> tiles_inside(const Land& land);

/// A tile's result depends on neither the other tiles nor the number of threads.
void simulate_tiles(const Study& study, const WeatherInputs& weather, std::vector<int> tiles, const ResultSink& sink,
                    Profile& profile);

/// The days of water balance that each cell with data takes.
std::int64_t crop_days_per_cell(const Study& study);

}  // namespace sunlift
