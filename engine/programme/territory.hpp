// A country cut along the edges of both its cells and its regions, and spreading amounts over the pieces.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <memory>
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

/// For pieces in a territory's order. `visit` takes the index of a cell's first piece, and all of that cell's.
template <class Visit>
void for_each_cell(std::span<const Piece> pieces, Visit visit) {
  for (size_t first = 0, last = 0; first < pieces.size() && pieces[first].cell != no_cell; first = last) {
    while (last < pieces.size() && pieces[last].cell == pieces[first].cell) ++last;
    visit(first, pieces.subspan(first, last - first));
  }
}

struct Territory {
  /// Regions keep only what lies within the store's own boundary. `within` gives `parents`, or is empty.
  Territory(std::vector<Region> outlines, const Land& land, std::vector<std::string> within = {});

  std::vector<Region> regions;
  std::vector<std::string> parents;  // for each region, the one it lies within, such as a district's state, or ""
  std::string origin;                // in words for the user

  /// In the order of tiles, with those of a cell together. Those with `no_cell` come last, and the very last is in
  /// no region: it has no area, and takes amounts that cannot be placed.
  std::vector<Piece> pieces;

  /// For each cell, the region at its centre, or else the one with most of it.
  std::vector<int> cell_regions;

  std::vector<bool> inside;  // for each cell, whether it has pieces that are shown
  std::vector<bool> shown;   // for each region, if the map is limited to some

  /// The same, limited to some regions. It keeps every piece.
  [[nodiscard]] Territory showing(std::span<const int> chosen) const;
  [[nodiscard]] bool is_whole() const { return shown.empty(); }
  [[nodiscard]] bool shows(int region) const { return shown.empty() || shown[region]; }

  /// The index that stands for land in none of the regions.
  [[nodiscard]] int elsewhere() const { return static_cast<int>(regions.size()); }
};

/// A quantity such as a depth, by cell or by region. NaN where there is none.
struct Level {
  std::vector<double> values;
  bool by_region = false;
  std::shared_ptr<const Territory> outlines;  // of those regions, if they are not the map's own

  /// `region` is one of the map's. Other outlines are read at the cell's centre.
  [[nodiscard]] double value_at(int cell, int region) const {
    return values[!by_region ? cell : outlines ? outlines->cell_regions[cell] : region];
  }
};

/// For each piece, its part of its cell's amount: by `weights`, or by area in a cell with none. NaN counts as nothing.
std::vector<double> split_cells(const Territory& territory, std::span<const double> cell_amounts,
                                std::span<const double> weights = {});

/// For each cell, the sum of the amounts of its pieces.
std::vector<double> sum_by_cell(const Territory& territory, std::span<const double> amounts);

/// Spreads `amount` over the cells of the regions that are shown by `weights`, one for each piece, or by area without
/// any.
std::vector<double> spread_nation(const Territory& territory, double amount, std::span<const double> weights);

/// Spreads each group's amount over the pieces of its regions by `weights`, or by area where there are none. Land
/// that the store does not cover gets its share by area, unless it has a weight. `region_groups` has -1 for a region in
/// no group.
std::vector<double> spread_groups(const Territory& territory, std::span<const int> region_groups,
                                  std::span<const double> amounts, std::span<const double> weights);

/// The same for groups of the regions of `other` outlines. The weights and the result are for the pieces of
/// `territory`.
std::vector<double> spread_groups(const Territory& territory, const Territory& other,
                                  std::span<const int> region_groups, std::span<const double> amounts,
                                  std::span<const double> weights);

/// The amounts of the pieces of `other`, as those of `territory`. Each cell's is split as split_cells() does.
std::vector<double> carry_over(const Territory& territory, const Territory& other, std::span<const double> amounts,
                               std::span<const double> weights);

}  // namespace sunlift
