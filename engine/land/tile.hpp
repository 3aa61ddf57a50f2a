// The cells of one tile, lane by lane.
#pragma once

#include <array>
#include <bitset>

#include "engine/land/land.hpp"
#include "kernels/lanes.hpp"

namespace sunlift {

using LaneSet = std::bitset<kernels::lane_count>;

struct Tile {
  Tile(const Land& land, int tile);

  int index;
  std::array<Cell, kernels::lane_count> cells{};  // outside the boundary where the tile overhangs the grid
  std::array<LatLon, kernels::lane_count> centres;
  double resolution_deg;

  [[nodiscard]] LaneSet inside() const;
  [[nodiscard]] LaneSet with_data() const;
  [[nodiscard]] kernels::Lanes lat_deg() const;
  [[nodiscard]] kernels::Lanes elevation_m() const;
  [[nodiscard]] Box box() const;
  [[nodiscard]] Box box(size_t lane) const;
};

}  // namespace sunlift
