// Where a weather file has values: on a grid, or at stations.
#pragma once

#include <optional>
#include <vector>

#include "engine/weather/source.hpp"

namespace sunlift {

inline constexpr Box whole_earth{-180, -90, 180, 90};

/// Positions in a file's own arrays, south to north and west to east. Stations are the columns of one row.
struct Selection {
  std::vector<size_t> rows;
  std::vector<size_t> columns;

  [[nodiscard]] size_t size() const { return rows.size() * columns.size(); }
};

struct Layout {
  bool is_grid = true;
  std::vector<double> lats;                         // of each row, or of each station
  std::vector<double> lons;                         // of each column, in -180..180
  std::vector<std::optional<double>> elevations_m;  // [row][column], or empty

  [[nodiscard]] Selection select(const Box& box) const;
  [[nodiscard]] SourcePoint point(const Selection& selection, size_t index) const;
  [[nodiscard]] std::optional<LatLon> spacing() const;

  /// Some tens of thousands of points at most, to judge what a file holds.
  [[nodiscard]] Selection middle() const;

  bool operator==(const Layout&) const = default;
};

}  // namespace sunlift
