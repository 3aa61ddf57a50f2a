#include "engine/land/regions.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace sunlift {
namespace {

// Enough points that most of them fall in a square whose answer is remembered.
TEST(RegionFinder, GivesTheHolderOrTheNearestWithinReach) {
  const std::vector<Box> boxes{{70, 20, 71, 21}, {71.6, 20.4, 72, 22}, {73.5, 23, 74, 24}, {70, 21, 70.4, 21.5}};
  std::vector<Region> regions;
  regions.reserve(boxes.size());
  for (const auto& [west, south, east, north] : boxes) {
    regions.push_back({"", {{{south, west}, {south, east}, {north, east}, {north, west}}}});
  }
  const RegionFinder finder(regions);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> degrees(-0.2, 4.2);
  for (int i = 0; i < 200'000; ++i) {
    const LatLon point{20 + degrees(random), 70 + degrees(random)};
    const auto distance = [&](const Box& box) {
      return std::hypot(
          point.lat - std::clamp(point.lat, box.south, box.north),
          (point.lon - std::clamp(point.lon, box.west, box.east)) * std::cos(point.lat * std::numbers::pi / 180));
    };
    const Box& nearest = *std::ranges::min_element(boxes, {}, distance);
    const std::optional<int> found = finder.find(point);
    ASSERT_EQ(found.has_value(), distance(nearest) < 0.75) << point.lat << ", " << point.lon;
    ASSERT_NEAR(distance(found ? boxes[*found] : nearest), distance(nearest), 1e-12) << point.lat << ", " << point.lon;
  }
}

}  // namespace
}  // namespace sunlift
