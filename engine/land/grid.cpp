#include "engine/land/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "kernels/fao56.hpp"

namespace sunlift {
namespace {

using kernels::fao56::radians;

// In cells. It keeps 25.7 / 0.1, which is 256.99999999999994, on the edge where it belongs.
constexpr double edge_slack = 1e-9;

}  // namespace

Box Box::widened(double km) const {
  const double angle = km / earth_radius_km;
  const double lat_margin = angle / radians(1);
  const double poleward = std::max(std::abs(south), std::abs(north));
  const double lon_margin =
      poleward + lat_margin >= 90 ? 360 : std::asin(std::sin(angle) / std::cos(radians(poleward))) / radians(1);
  return {std::max(west - lon_margin, -180.0), std::max(south - lat_margin, -90.0), std::min(east + lon_margin, 180.0),
          std::min(north + lat_margin, 90.0)};
}

double distance_km(LatLon a, LatLon b) {
  const double across = std::sin(radians(b.lon - a.lon) / 2);
  const double up = std::sin(radians(b.lat - a.lat) / 2);
  const double haversine = up * up + std::cos(radians(a.lat)) * std::cos(radians(b.lat)) * across * across;
  return 2 * earth_radius_km * std::asin(std::sqrt(std::min(haversine, 1.0)));
}

double area_km2(const Box& box) {
  return earth_radius_km * earth_radius_km * radians(box.east - box.west) *
         (std::sin(radians(box.north)) - std::sin(radians(box.south)));
}

Grid Grid::covering(const Box& box, double resolution_deg) {
  const double south = std::floor(box.south / resolution_deg + edge_slack);
  const double west = std::floor(box.west / resolution_deg + edge_slack);
  const double rows = std::max(std::ceil(box.north / resolution_deg - edge_slack) - south, 1.0);
  const double columns = std::max(std::ceil(box.east / resolution_deg - edge_slack) - west, 1.0);
  if (!(rows * columns <= max_grid_cells)) {
    throw InputError(fmt::format(
        "at {}° the area needs a grid of {:.0f} cells, and the limit is {}. Use a larger resolution_deg or a smaller "
        "boundary.",
        resolution_deg, rows * columns, max_grid_cells));
  }
  return {resolution_deg, static_cast<int>(south), static_cast<int>(west), static_cast<int>(rows),
          static_cast<int>(columns)};
}

Box Grid::box() const {
  return {first_column * resolution_deg, first_row * resolution_deg, (first_column + columns) * resolution_deg,
          (first_row + rows) * resolution_deg};
}

Box Grid::box(int cell) const {
  return Grid{resolution_deg, first_row + cell / columns, first_column + cell % columns, 1, 1}.box();
}

std::optional<int> Grid::cell_at(LatLon point) const {
  const double row = std::floor(point.lat / resolution_deg + edge_slack) - first_row;
  const double column = std::floor(point.lon / resolution_deg + edge_slack) - first_column;
  if (!(row >= 0 && row < rows && column >= 0 && column < columns)) return std::nullopt;
  return static_cast<int>(row) * columns + static_cast<int>(column);
}

std::optional<int> Grid::cell_in(int tile, int lane) const {
  const int row = tile / tile_columns() * tile_side + lane / tile_side;
  const int column = tile % tile_columns() * tile_side + lane % tile_side;
  if (row >= rows || column >= columns) return std::nullopt;
  return row * columns + column;
}

}  // namespace sunlift
