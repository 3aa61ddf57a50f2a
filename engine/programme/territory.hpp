// A country cut along the edges of both its cells and its regions, and spreading amounts over the pieces.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/land/land.hpp"
#include "engine/land/regions.hpp"

namespace sunlift {

inline constexpr int no_cell = -1;

/// The part of one region in one cell. With `no_cell`, the part that the store does not cover.
struct Piece {
  int cell = no_cell;
  int region = 0;
  double area_km2 = 0;
};

struct Territory {
  Territory(std::vector<Region> outlines, const Land& land);

  std::vector<Region> regions;
  std::vector<std::string> parents;  // for each region, the one it lies within, such as a district's state, or ""
  std::string origin;                // in words for the user

  /// In the order of tiles, with those of a cell together. Those with `no_cell` come last, and the very last is in
  /// no region: it has no area, and takes amounts that cannot be placed.
  std::vector<Piece> pieces;

  /// For each cell, the region at its centre, or else the one with most of it.
  std::vector<int> cell_regions;

  std::vector<bool> inside;  // for each cell, whether it has pieces

  /// The index that stands for land in none of the regions.
  [[nodiscard]] int elsewhere() const { return static_cast<int>(regions.size()); }
};

/// For each piece, its part of its cell's amount, by area. NaN counts as nothing.
std::vector<double> split_cells(const Territory& territory, std::span<const double> cell_amounts);

/// For each cell, the sum of the amounts of its pieces.
std::vector<double> sum_by_cell(const Territory& territory, std::span<const double> amounts);

/// Spreads `amount` over the cells of all the regions by `weights`, one for each piece, or by area without any.
std::vector<double> spread_nation(const Territory& territory, double amount, std::span<const double> weights);

/// Spreads each group's amount over the pieces of its regions by `weights`, or by area where there are none. Land
/// that the store does not cover gets its share by area. `region_groups` has -1 for a region in no group.
std::vector<double> spread_groups(const Territory& territory, std::span<const int> region_groups,
                                  std::span<const double> amounts, std::span<const double> weights);

}  // namespace sunlift
