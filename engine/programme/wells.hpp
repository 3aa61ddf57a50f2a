// The depth to water in each cell, from the wells around it.
#pragma once

#include <span>
#include <vector>

#include "engine/land/land.hpp"

namespace sunlift {

struct Well {
  LatLon location;
  double depth_m = 0;
};

struct WellSearch {
  int nearest = 5;
  double max_distance_km = 100;
};

/// One value for each cell of the grid, with NaN outside the boundary.
struct WellDepths {
  std::vector<double> depth_m;      // NaN too where no well is within reach
  std::vector<double> distance_km;  // to the nearest well, however far
};

/// At each cell's centre, the mean of the nearest wells within reach, weighted by the inverse square of distance.
WellDepths interpolate_wells(std::span<const Well> wells, const Land& land, WellSearch search);

}  // namespace sunlift
