// How much of each cell of a grid lies inside an outline.
#pragma once

#include <span>
#include <vector>

#include "engine/land/regions.hpp"

namespace sunlift {

struct CellShare {
  int cell = 0;
  double share = 0;  // of the cell's area, above 0 and at most 1
};

/// The cells that `region` overlaps, in rising order. Takes time in proportion to its points and its box of cells.
std::vector<CellShare> overlap(const Region& region, const Grid& grid);

/// The smallest box around all of `regions`.
Box bounds(std::span<const Region> regions);

}  // namespace sunlift
