#include "engine/land/pixels.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

// Calls visit(value, share of the pixel) for each pixel with a value that `box` touches.
void for_each_pixel(const Pixels& pixels, const Box& box, auto visit) {
  constexpr double sliver = 1e-9;
  const double left = (box.west - pixels.west) / pixels.step_deg;
  const double right = (box.east - pixels.west) / pixels.step_deg;
  const double top = (pixels.north - box.north) / pixels.step_deg;
  const double bottom = (pixels.north - box.south) / pixels.step_deg;
  const auto first = [](double edge) { return static_cast<int>(std::max(edge + sliver, 0.0)); };
  const auto share = [](int pixel, double from, double to) {
    return std::min(pixel + 1.0, to) - std::max<double>(pixel, from);
  };
  for (int row = first(top); row < std::min<double>(bottom - sliver, pixels.rows); ++row) {
    for (int column = first(left); column < std::min<double>(right - sliver, pixels.columns); ++column) {
      const float value = pixels.values[row * pixels.columns + column];
      if (!std::isnan(value)) visit(value, share(row, top, bottom) * share(column, left, right));
    }
  }
}

}  // namespace

std::vector<float> Pixels::mean_by_cell(const Grid& grid) const {
  std::vector<float> means(grid.size(), std::nanf(""));
  for (int cell = 0; cell < grid.size(); ++cell) {
    double sum = 0;
    double shares = 0;
    for_each_pixel(*this, grid.box(cell), [&](float value, double share) {
      sum += share * value;
      shares += share;
    });
    if (shares > 0) means[cell] = static_cast<float>(sum / shares);
  }
  return means;
}

std::vector<float> Pixels::commonest_by_cell(const Grid& grid) const {
  std::vector<float> commonest(grid.size(), std::nanf(""));
  std::vector<float> seen;
  for (int cell = 0; cell < grid.size(); ++cell) {
    seen.clear();
    std::ptrdiff_t most = 0;
    for_each_pixel(*this, grid.box(cell), [&](float value, double /*share*/) {
      seen.push_back(value);
      if (std::ranges::count(seen, value) <= most) return;
      ++most;
      commonest[cell] = value;
    });
  }
  return commonest;
}

}  // namespace sunlift
