#include "engine/land/tile.hpp"

namespace sunlift {

using kernels::lane_count;

static_assert(Grid::tile_side * Grid::tile_side == static_cast<int>(lane_count));

Tile::Tile(const Land& land, int tile) : index(tile), resolution_deg(land.grid.resolution_deg) {
  const Grid& grid = land.grid;
  for (int lane = 0; lane < static_cast<int>(lane_count); ++lane) {
    if (const std::optional<int> cell = grid.cell_in(tile, lane)) cells[lane] = land.cells[*cell];
    centres[lane] = {grid.lat(tile / grid.tile_columns() * Grid::tile_side + lane / Grid::tile_side),
                     grid.lon(tile % grid.tile_columns() * Grid::tile_side + lane % Grid::tile_side)};
  }
}

LaneSet Tile::inside() const {
  LaneSet lanes;
  for (size_t lane = 0; lane < lane_count; ++lane) lanes[lane] = cells[lane].inside();
  return lanes;
}

LaneSet Tile::with_data() const {
  LaneSet lanes;
  for (size_t lane = 0; lane < lane_count; ++lane) lanes[lane] = cells[lane].has_data();
  return lanes;
}

kernels::Lanes Tile::lat_deg() const {
  kernels::Lanes lanes;
  for (size_t lane = 0; lane < lane_count; ++lane) lanes[lane] = static_cast<float>(centres[lane].lat);
  return lanes;
}

kernels::Lanes Tile::elevation_m() const {
  kernels::Lanes lanes;
  for (size_t lane = 0; lane < lane_count; ++lane) lanes[lane] = cells[lane].inside() ? cells[lane].elevation_m : 0;
  return lanes;
}

Box Tile::box(size_t lane) const {
  const double half = resolution_deg / 2;
  return {centres[lane].lon - half, centres[lane].lat - half, centres[lane].lon + half, centres[lane].lat + half};
}

Box Tile::box() const {
  const Box first = box(0);
  const Box last = box(lane_count - 1);
  return {first.west, first.south, last.east, last.north};
}

}  // namespace sunlift
