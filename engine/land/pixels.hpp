// A small raster in degrees, and its values by cell.
#pragma once

#include <vector>

#include "engine/land/grid.hpp"

namespace sunlift {

struct Pixels {
  double west = 0;
  double north = 0;
  double step_deg = 1;
  int rows = 0;
  int columns = 0;
  std::vector<float> values;  // row by row from the north, with NaN for no data

  // Each gives NaN for a cell that touches no pixel with a value.

  /// Weighted by the part of each pixel that lies in the cell.
  [[nodiscard]] std::vector<float> mean_by_cell(const Grid& grid) const;
  /// Of the pixels that the cell touches. A tie goes to the value that got there first.
  [[nodiscard]] std::vector<float> commonest_by_cell(const Grid& grid) const;
};

}  // namespace sunlift
