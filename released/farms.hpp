// Released names of sizing many farms.
#pragma once

#include "engine/programme/farms.hpp"

namespace sunlift {

/// The farms of one type in one tile, just sized. A cell on a border may have a farm for each side.
struct TileFarms {
  const DemandTable& table;  // with the scenario's climate
  const SizingTables& tables;
  int tile = 0;
  std::span<const int> cells;   // each has data
  std::span<const Site> sites;  // with their location, state, depth and planting dates
  std::span<Sizing> sizings;    // `baseline` is what is mapped and totalled
  std::span<double> extras;     // [farm × layers + layer], all NaN at first
};

/// May change the sizings and fill the extras. Called on many threads.
using TileHook = std::function<void(const TileFarms&)>;

/// The farm as it is in some regions.
struct FarmType {
  const Site* site = nullptr;
  const SizingTables* tables = nullptr;
  TileHook hook;  // may be empty
};

struct FarmJob {
  std::vector<FarmType> types;
  std::optional<PlantingSearch> search;
  size_t extra_layers = 0;
};

/// In parallel. The farms of one tile must be next to each other.
[[deprecated("use assess_farms()")]] SizedFarms size_farms(std::span<const Farm> farms, const FarmJob& job,
                                                           const DemandTable& table);

}  // namespace sunlift
