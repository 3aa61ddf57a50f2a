#include "io/store/layout.hpp"

#include <algorithm>

namespace sunlift {

ArrayLayout::ArrayLayout(StoreArray array, const Study& study) {
  const auto add = [&](const std::string& axis, hsize_t length, hsize_t in_chunk) {
    axes.push_back(axis);
    shape.push_back(length);
    chunk.push_back(in_chunk);
  };
  if (array == StoreArray::rzwb_net) add("schedule", study.schedules.size(), 1);
  if (array < StoreArray::et0) {
    add("crop", study.crops.size(), 1);
    add("planting", study.plantings.size(), std::min<size_t>(study.plantings.size(), plantings_per_slab));
    add("month", 12, 12);
  } else {
    add("time", study.record.days(), study.record.days());
  }
  add("lat", study.land.grid.rows, Grid::tile_side);
  add("lon", study.land.grid.columns, Grid::tile_side);
}

std::vector<hsize_t> ArrayLayout::offset(const ChunkKey& key, int tile, const Grid& grid) const {
  const std::array<int, 6> all{key.schedule,
                               key.crop,
                               key.slab * plantings_per_slab,
                               0,
                               tile / grid.tile_columns() * Grid::tile_side,
                               tile % grid.tile_columns() * Grid::tile_side};
  return {all.end() - axes.size(), all.end()};
}

size_t ArrayLayout::rows() const {
  size_t values = 1;
  for (const hsize_t length : chunk) values *= length;
  return values / kernels::lane_count;
}

std::vector<ChunkKey> chunks_of_tile(StoreArray array, const Study& study) {
  if (array >= StoreArray::et0) return {{array}};
  std::vector<ChunkKey> keys;
  for (int schedule = 0; schedule < (array == StoreArray::rzwb_net ? std::ssize(study.schedules) : 1); ++schedule) {
    for (int crop = 0; crop < std::ssize(study.crops); ++crop) {
      for (int slab = 0; slab * plantings_per_slab < std::ssize(study.plantings); ++slab) {
        keys.push_back({array, schedule, crop, slab});
      }
    }
  }
  return keys;
}

}  // namespace sunlift
