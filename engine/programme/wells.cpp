#include "engine/programme/wells.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace sunlift {
namespace {

// On the unit sphere, where the nearest by chord is the nearest by great circle.
using UnitVector = std::array<double, 3>;

UnitVector unit_vector(LatLon point) {
  const double lat = point.lat * std::numbers::pi / 180;
  const double lon = point.lon * std::numbers::pi / 180;
  return {std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)};
}

// A k-d tree in an array: the middle of each range splits it.
class WellTree {
 public:
  struct Neighbour {
    double chord_squared;
    const Well* well;
    auto operator<=>(const Neighbour&) const = default;
  };

  explicit WellTree(std::span<const Well> wells) {
    nodes_.reserve(wells.size());
    for (const Well& well : wells) nodes_.push_back({unit_vector(well.location), &well});
    build(nodes_, 0);
  }

  /// The nearest first.
  [[nodiscard]] std::vector<Neighbour> nearest(LatLon point, size_t count) const {
    std::vector<Neighbour> found;
    found.reserve(count + 1);
    search(nodes_, 0, unit_vector(point), count, found);
    return found;
  }

 private:
  struct Node {
    UnitVector position;
    const Well* well;
  };

  static void build(std::span<Node> nodes, size_t axis) {
    if (nodes.size() < 2) return;
    const size_t middle = nodes.size() / 2;
    std::ranges::nth_element(nodes, nodes.begin() + middle, {}, [&](const Node& node) { return node.position[axis]; });
    build(nodes.first(middle), (axis + 1) % 3);
    build(nodes.subspan(middle + 1), (axis + 1) % 3);
  }

  static void search(std::span<const Node> nodes, size_t axis, const UnitVector& point, size_t count,
                     std::vector<Neighbour>& found) {
    if (nodes.empty()) return;
    const size_t middle = nodes.size() / 2;
    const Node& node = nodes[middle];
    Neighbour here{0, node.well};
    for (size_t i = 0; i < 3; ++i) here.chord_squared += (point[i] - node.position[i]) * (point[i] - node.position[i]);
    found.insert(std::ranges::upper_bound(found, here), here);
    if (found.size() > count) found.pop_back();

    const double across = point[axis] - node.position[axis];
    const std::array halves{nodes.first(middle), nodes.subspan(middle + 1)};
    search(halves[across < 0 ? 0 : 1], (axis + 1) % 3, point, count, found);
    if (found.size() < count || across * across < found.back().chord_squared) {
      search(halves[across < 0 ? 1 : 0], (axis + 1) % 3, point, count, found);
    }
  }

  std::vector<Node> nodes_;
};

}  // namespace

WellDepths interpolate_wells(std::span<const Well> wells, const Land& land, WellSearch search) {
  constexpr double closest_km = 0.001;  // keeps the weight of a well at the very centre finite
  const std::vector<double> none(land.cells.size(), std::numeric_limits<double>::quiet_NaN());
  WellDepths depths{none, none};
  const WellTree tree(wells);
  tbb::parallel_for(0, land.grid.size(), [&](int cell) {
    if (!land.cells[cell].inside()) return;
    const LatLon centre = land.grid.centre(cell);
    double weights = 0;
    double weighted_m = 0;
    for (const WellTree::Neighbour& neighbour : tree.nearest(centre, search.nearest)) {
      const double km = distance_km(centre, neighbour.well->location);
      depths.distance_km[cell] = std::fmin(depths.distance_km[cell], km);
      if (km > search.max_distance_km) break;
      const double weight = std::pow(std::max(km, closest_km), -2);
      weights += weight;
      weighted_m += weight * neighbour.well->depth_m;
    }
    if (weights > 0) depths.depth_m[cell] = weighted_m / weights;
  });
  return depths;
}

}  // namespace sunlift
