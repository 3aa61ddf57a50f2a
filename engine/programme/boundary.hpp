// Which regions a store's boundary holds. A store keeps no outline, only the share of each cell that is inside it.
#pragma once

#include <span>
#include <string>

#include "engine/land/land.hpp"
#include "engine/land/overlap.hpp"

namespace sunlift {

/// Cuts each region's shares of cells down to what is inside. A region that the boundary holds keeps its own outline
/// in those cells, since two outlines of one coast never quite agree. The others share what room it leaves.
void keep_within_boundary(std::span<std::vector<CellShare>> overlaps, std::span<const std::string> parents,
                          const Land& land);

}  // namespace sunlift
