#include "engine/programme/wells.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace sunlift {
namespace {

TEST(Wells, MatchASearchOfEveryWell) {
  Land land{Grid::covering({70, 10, 80, 20}, 0.5)};
  land.cells.assign(land.grid.size(), Cell{.inside_share = 1});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  std::vector<Well> wells(150);
  for (Well& well : wells) well = {{10 + 10 * unit(random), 70 + 7 * unit(random)}, 100 * unit(random)};
  const WellSearch search{4, 90};
  const WellDepths depths = interpolate_wells(wells, land, search);

  int out_of_reach = 0;
  for (int cell = 0; cell < land.grid.size(); ++cell) {
    std::vector<std::pair<double, double>> by_distance;
    by_distance.reserve(wells.size());
    for (const Well& well : wells)
      by_distance.emplace_back(distance_km(land.grid.centre(cell), well.location), well.depth_m);
    std::ranges::sort(by_distance);
    ASSERT_DOUBLE_EQ(depths.distance_km[cell], by_distance[0].first);
    double weights = 0;
    double sum = 0;
    for (const auto& [km, depth_m] : std::span(by_distance).first(search.nearest)) {
      if (km > search.max_distance_km) break;
      weights += 1 / (km * km);
      sum += depth_m / (km * km);
    }
    if (weights > 0) {
      ASSERT_NEAR(depths.depth_m[cell], sum / weights, 1e-9);
    } else {
      ASSERT_TRUE(std::isnan(depths.depth_m[cell]));
      ++out_of_reach;
    }
  }
  EXPECT_GT(out_of_reach, 0);
}

}  // namespace
}  // namespace sunlift
