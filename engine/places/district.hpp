// What is usual in one district: its farmland, its crops, its holdings and its water.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/sizing/site.hpp"

namespace sunlift {

struct District {
  struct CropShare {
    int cropping = 0;  // an index into the country's list of crops with their dates
    double share = 0;  // of the holding
  };
  struct SizeClass {
    double area_m2 = 0;
    double share = 0;  // of the pumps
  };
  static constexpr size_t most_crops = 32;

  std::string name;
  std::string state;
  double cropped_ha = 0;
  double pumped_ha = 0;
  LatLon centre;  // of its farmland
  std::string soil;

  SourceType source = SourceType::tube_well;
  double water_table_m = 0;
  double drawdown_m = 0;
  double floor_m = 0;  // a tube well in hard rock draws from at least this depth
  double lift_m = 0;

  std::vector<CropShare> crops;
  std::vector<SizeClass> holdings;

  /// The depth that a source of this type is pumped from. None if the district's figure is for another kind of water.
  [[nodiscard]] std::optional<double> depth_m(SourceType type) const {
    if (type != source && !(is_well(type) && is_well(source))) return std::nullopt;
    return std::max(water_table_m + drawdown_m, type == SourceType::open_well ? 0 : floor_m);
  }
};

}  // namespace sunlift
