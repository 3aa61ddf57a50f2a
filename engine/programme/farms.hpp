// Sizing a scenario's farm in many places at once, tile by tile.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/sizing/size_site.hpp"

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

struct Farm {
  int cell = 0;
  int type = 0;
  int state = 0;  // an index into the type's SizingTables::states
  double depth_m = 0;
  bool operator==(const Farm&) const = default;
};

/// Every plot of `crop` is planted on whichever of `dates` needs the smallest pump, and then the least water.
struct PlantingSearch {
  int crop = 0;
  std::vector<MonthDay> dates;
};

struct FarmJob {
  std::vector<FarmType> types;
  std::optional<PlantingSearch> search;
  size_t extra_layers = 0;
};

struct SizedFarms {
  std::vector<Sizing> sizings;
  std::vector<int> plantings;  // indices into the search's dates; -1 for a farm without the crop; empty with no search
  std::vector<double> extras;  // [farm × layers + layer]
};

/// Makes `site`, a copy of the farm's type, the farm's own.
void place_site(Site& site, const Farm& farm, const Grid& grid);
void plant(Site& site, int crop, MonthDay date);

/// In parallel. The farms of one tile must be next to each other, and are fastest in the order of their types.
SizedFarms size_farms(std::span<const Farm> farms, const FarmJob& job, const DemandTable& table);

}  // namespace sunlift
