#include "io/weather/layout.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

std::vector<size_t> ascending_between(const std::vector<double>& axis, double low, double high) {
  std::vector<size_t> inside;
  for (size_t i = 0; i < axis.size(); ++i) {
    if (axis[i] >= low && axis[i] <= high) inside.push_back(i);
  }
  std::ranges::stable_sort(inside, {}, [&](size_t i) { return axis[i]; });
  return inside;
}

// The median, because longitudes jump where they were wrapped. 0 for a single value.
double axis_step(const std::vector<double>& axis) {
  std::vector<double> steps;
  for (size_t i = 1; i < axis.size(); ++i) steps.push_back(std::abs(axis[i] - axis[i - 1]));
  std::ranges::sort(steps);
  return steps.empty() ? 0 : steps[(steps.size() - 1) / 2];
}

void keep_middle(std::vector<size_t>& indices, size_t most) {
  if (indices.size() <= most) return;
  indices.erase(indices.begin(), indices.begin() + static_cast<std::ptrdiff_t>((indices.size() - most) / 2));
  indices.resize(most);
}

}  // namespace

Selection Layout::select(const Box& box) const {
  Selection selection{{0}, ascending_between(lons, box.west, box.east)};
  if (is_grid) {
    selection.rows = ascending_between(lats, box.south, box.north);
  } else {
    std::erase_if(selection.columns, [&](size_t i) { return !box.contains({lats[i], lons[i]}); });
    std::ranges::stable_sort(selection.columns, {}, [&](size_t i) { return lats[i]; });
  }
  return selection;
}

SourcePoint Layout::point(const Selection& selection, size_t index) const {
  const size_t row = selection.rows[index / selection.columns.size()];
  const size_t column = selection.columns[index % selection.columns.size()];
  return {{lats[is_grid ? row : column], lons[column]},
          elevations_m.empty() ? std::nullopt : elevations_m[row * lons.size() + column]};
}

std::optional<LatLon> Layout::spacing() const {
  const LatLon step{axis_step(lats), axis_step(lons)};
  if (!is_grid || step == LatLon{}) return std::nullopt;
  return LatLon{step.lat > 0 ? step.lat : step.lon, step.lon > 0 ? step.lon : step.lat};
}

Selection Layout::middle() const {
  constexpr size_t side = 160;
  Selection selection = select(whole_earth);
  keep_middle(selection.rows, side);
  keep_middle(selection.columns, is_grid ? side : side * side);
  return selection;
}

}  // namespace sunlift
