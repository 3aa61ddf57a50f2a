// The regular latitude-longitude grid of cells, and the 4 × 4 tiles in which they are simulated and stored.
#pragma once

#include <optional>

namespace sunlift {

struct LatLon {
  double lat = 0;
  double lon = 0;
  bool operator==(const LatLon&) const = default;
};

/// Edges in degrees, with longitude in -180..180.
struct Box {
  double west = 0;
  double south = 0;
  double east = 0;
  double north = 0;

  [[nodiscard]] bool contains(LatLon p) const {
    return p.lat >= south && p.lat <= north && p.lon >= west && p.lon <= east;
  }

  /// Grown to hold every point within `km` of it.
  [[nodiscard]] Box widened(double km) const;
};

inline constexpr double earth_radius_km = 6371.0088;

/// Great-circle distance.
double distance_km(LatLon a, LatLon b);

/// Area on the sphere.
double area_km2(const Box& box);

/// Cell edges lie on multiples of the resolution. A cell's index is row × columns + column, from the south-west.
struct Grid {
  static constexpr int tile_side = 4;

  double resolution_deg = 0.5;
  int first_row = 0;     // the southern edge, in cells north of the equator
  int first_column = 0;  // the western edge, in cells east of Greenwich
  int rows = 0;
  int columns = 0;

  /// The smallest grid that covers `box`. Refuses one of more than max_grid_cells.
  static Grid covering(const Box& box, double resolution_deg);

  [[nodiscard]] int size() const { return rows * columns; }
  [[nodiscard]] double lat(int row) const { return (first_row + row + 0.5) * resolution_deg; }
  [[nodiscard]] double lon(int column) const { return (first_column + column + 0.5) * resolution_deg; }
  [[nodiscard]] LatLon centre(int cell) const { return {lat(cell / columns), lon(cell % columns)}; }
  [[nodiscard]] Box box() const;
  [[nodiscard]] Box box(int cell) const;

  /// A point on an edge belongs to the cell north or east of it.
  [[nodiscard]] std::optional<int> cell_at(LatLon point) const;

  [[nodiscard]] int tile_rows() const { return (rows + tile_side - 1) / tile_side; }
  [[nodiscard]] int tile_columns() const { return (columns + tile_side - 1) / tile_side; }
  [[nodiscard]] int tiles() const { return tile_rows() * tile_columns(); }
  [[nodiscard]] int tile_of(int cell) const {
    return cell / columns / tile_side * tile_columns() + cell % columns / tile_side;
  }
  [[nodiscard]] int lane_of(int cell) const {
    return cell / columns % tile_side * tile_side + cell % columns % tile_side;
  }

  /// None where the tile overhangs the grid.
  [[nodiscard]] std::optional<int> cell_in(int tile, int lane) const;

  bool operator==(const Grid&) const = default;
};

/// A country of 30° by 30° has 2.3 million cells of 0.02°.
inline constexpr int max_grid_cells = 4'000'000;

}  // namespace sunlift
