#include "engine/land/overlap.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

// Smaller shares are rounding errors.
constexpr double least_share = 1e-9;

// Sums, for each cell of a window, the signed area between every edge and the window's western side. Around a closed
// ring that leaves the area inside it. Coordinates are in cells from the window's south-west corner.
class AreaSums {
 public:
  AreaSums(int rows, int columns) : rows_(rows), columns_(columns), steps_(static_cast<size_t>(rows) * (columns + 1)) {}

  void add_edge(double x0, double y0, double x1, double y1) {
    if (y0 == y1) return;
    const double sign = y1 > y0 ? 1 : -1;
    const double low = std::max(std::min(y0, y1), 0.0);
    const double high = std::min<double>(std::max(y0, y1), rows_);
    const auto x_at = [&](double y) { return x0 + (x1 - x0) * (y - y0) / (y1 - y0); };
    for (int row = static_cast<int>(std::min<double>(low, rows_)); row < high; ++row) {
      const double from = std::max<double>(low, row);
      const double to = std::min<double>(high, row + 1);
      add_in_row(row, std::min(x_at(from), x_at(to)), std::max(x_at(from), x_at(to)), sign * (to - from));
    }
  }

  // Calls visit(row, column, share) from the south-west.
  template <class Visit>
  void for_each(Visit visit) const {
    for (int row = 0; row < rows_; ++row) {
      double share = 0;
      for (int column = 0; column < columns_; ++column) visit(row, column, share += step(row, column));
    }
  }

 private:
  [[nodiscard]] double step(int row, int column) const { return steps_[row * (columns_ + 1) + column]; }

  void add_in_row(int row, double west, double east, double height) {
    if (east - west < least_share) return add_upright(row, west, height);
    for (double x = west; x < east;) {
      const double next = std::min(east, x < 0 ? 0 : x >= columns_ ? east : std::floor(x) + 1);
      add_upright(row, (x + next) / 2, height * (next - x) / (east - west));
      x = next;
    }
  }

  // Every cell to the west of x gains `height`, and x's own cell a part of it.
  void add_upright(int row, double x, double height) {
    x = std::clamp<double>(x, 0, columns_);
    const int column = std::min(static_cast<int>(x), columns_ - 1);
    double* steps = &steps_[row * (columns_ + 1)];
    steps[0] += height;
    steps[column] -= height * (1 - (x - column));
    steps[column + 1] -= height * (x - column);
  }

  int rows_;
  int columns_;
  std::vector<double> steps_;  // from each cell's area to the next one's
};

}  // namespace

Box bounds(std::span<const Region> regions) {
  Box box{180, 90, -180, -90};
  for (const Region& region : regions) {
    for (const Ring& ring : region.rings) {
      for (const LatLon point : ring) {
        box = {std::min(box.west, point.lon), std::min(box.south, point.lat), std::max(box.east, point.lon),
               std::max(box.north, point.lat)};
      }
    }
  }
  return box;
}

std::vector<CellShare> overlap(const Region& region, const Grid& grid) {
  const Box box = bounds({&region, 1});
  const auto x = [&](double lon) { return lon / grid.resolution_deg - grid.first_column; };
  const auto y = [&](double lat) { return lat / grid.resolution_deg - grid.first_row; };
  const auto held = [](double cells, int limit) { return static_cast<int>(std::clamp<double>(cells, 0, limit)); };
  const int west = held(std::floor(x(box.west)), grid.columns);
  const int south = held(std::floor(y(box.south)), grid.rows);
  const int columns = held(std::ceil(x(box.east)), grid.columns) - west;
  const int rows = held(std::ceil(y(box.north)), grid.rows) - south;
  if (rows <= 0 || columns <= 0) return {};

  AreaSums sums(rows, columns);
  for (const Ring& ring : region.rings) {
    for (size_t i = 0; i < ring.size(); ++i) {
      const LatLon from = ring[i];
      const LatLon to = ring[(i + 1) % ring.size()];
      sums.add_edge(x(from.lon) - west, y(from.lat) - south, x(to.lon) - west, y(to.lat) - south);
    }
  }
  std::vector<CellShare> shares;
  sums.for_each([&](int row, int column, double share) {
    if (share > least_share) shares.push_back({(south + row) * grid.columns + west + column, std::min(share, 1.0)});
  });
  return shares;
}

}  // namespace sunlift
