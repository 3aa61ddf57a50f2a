// The store's large arrays and their chunks. A chunk never spans two tiles.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "engine/simulation/results.hpp"
#include "io/store/hdf5.hpp"

namespace sunlift {

/// Raise this, and keep reading the earlier ones, whenever a store would no longer be read as it was.
inline constexpr int store_format_version = 1;

/// The first three are in the order of Need.
enum class StoreArray { rzwb_net, etir_net, crop_et, et0, rain, tmax, tmin, vapour_pressure, wind, radiation };

struct ArrayMeaning {
  std::string_view name;
  std::string_view units;
  std::string_view long_name;
};

inline constexpr std::array<ArrayMeaning, 10> store_arrays{{
    {"rzwb_net", "mm", "mean net irrigation need by root-zone water balance"},
    {"etir_net", "mm", "mean net irrigation need as crop ET less effective rain"},
    {"crop_et", "mm", "mean crop evapotranspiration"},
    {"et0", "mm", "daily FAO-56 reference evapotranspiration"},
    {"rain", "mm", "daily rain"},
    {"tmax", "degC", "daily maximum air temperature"},
    {"tmin", "degC", "daily minimum air temperature"},
    {"vapour_pressure", "kPa", "actual vapour pressure"},
    {"wind", "m s-1", "wind speed at 2 m"},
    {"radiation", "MJ m-2", "daily solar radiation"},
}};

struct ChunkKey {
  StoreArray array = StoreArray::et0;
  int schedule = 0;  // these three as in SlabKey, and 0 for a daily array
  int crop = 0;
  int slab = 0;

  static ChunkKey of(const SlabKey& key) {
    return {static_cast<StoreArray>(key.need), key.schedule, key.crop, key.slab};
  }
};

struct ArrayLayout {
  ArrayLayout(StoreArray array, const Study& study);

  /// Where a chunk starts along each axis.
  [[nodiscard]] std::vector<hsize_t> offset(const ChunkKey& key, int tile, const Grid& grid) const;

  /// A chunk's values for each cell.
  [[nodiscard]] size_t rows() const;

  std::vector<std::string> axes;
  std::vector<hsize_t> shape;
  std::vector<hsize_t> chunk;
};

/// The keys of the chunks that one tile has in `array`.
std::vector<ChunkKey> chunks_of_tile(StoreArray array, const Study& study);

}  // namespace sunlift
