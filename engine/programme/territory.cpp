#include "engine/programme/territory.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/land/claims.hpp"
#include "engine/land/overlap.hpp"
#include "engine/programme/boundary.hpp"

namespace sunlift {
namespace {

// Two outlines of one coast never quite agree. Gaps smaller than these are taken for that, and not for land.
constexpr double least_share_in_no_region = 0.05;  // of a cell
constexpr double least_share_uncovered = 0.02;     // of a region

}  // namespace

Territory::Territory(std::vector<Region> outlines, const Land& land, std::vector<std::string> within)
    : regions(std::move(outlines)),
      parents(std::move(within)),
      cell_regions(land.cells.size(), elsewhere()),
      inside(land.cells.size()) {
  const Grid& grid = land.grid;
  std::vector<std::vector<CellShare>> overlaps(regions.size());
  tbb::parallel_for(size_t{0}, regions.size(),
                    [&](size_t region) { overlaps[region] = overlap(regions[region], grid); });

  parents.resize(regions.size());
  keep_within_boundary(overlaps, parents, land);
  std::vector<double> claimed(land.cells.size());
  std::vector<Piece> uncovered;
  for (int region = 0; region < elsewhere(); ++region) {
    const double whole_km2 = outline_area_km2(regions[region]);
    double left_km2 = whole_km2;
    for (const auto [cell, share] : overlaps[region]) {
      if (share <= 0) continue;
      pieces.push_back({cell, region, share * area_km2(grid.box(cell))});
      claimed[cell] += share;
      left_km2 -= pieces.back().area_km2;
    }
    if (left_km2 > least_share_uncovered * whole_km2) uncovered.push_back({no_cell, region, left_km2});
  }
  for (int cell = 0; cell < grid.size(); ++cell) {
    const double left = land.cells[cell].inside_share - claimed[cell];
    if (left > (claimed[cell] > 0 ? least_share_in_no_region : 0)) {
      pieces.push_back({cell, elsewhere(), left * area_km2(grid.box(cell))});
    }
  }
  std::ranges::stable_sort(pieces, {},
                           [&](const Piece& piece) { return std::pair(grid.tile_of(piece.cell), piece.cell); });
  pieces.insert(pieces.end(), uncovered.begin(), uncovered.end());
  pieces.push_back({no_cell, elsewhere(), 0});

  const RegionFinder finder(regions);
  for_each_cell(pieces, [&](size_t, std::span<const Piece> parts) {
    const int cell = parts.front().cell;
    inside[cell] = true;
    const int central = parts.size() > 1 ? finder.find(grid.centre(cell)).value_or(-1) : -1;
    const bool is_part = std::ranges::find(parts, central, &Piece::region) != parts.end();
    cell_regions[cell] = is_part ? central : std::ranges::max(parts, {}, &Piece::area_km2).region;
  });
}

Territory Territory::showing(std::span<const int> chosen) const {
  Territory part = *this;
  part.shown.assign(regions.size() + 1, false);
  for (const int region : chosen) part.shown[region] = true;
  for_each_cell(pieces, [&](size_t, std::span<const Piece> parts) {
    const Piece most =
        std::ranges::max(parts, {}, [&](const Piece& each) { return part.shows(each.region) ? each.area_km2 : -1; });
    part.inside[most.cell] = part.shows(most.region);
    if (!part.shows(cell_regions[most.cell])) part.cell_regions[most.cell] = most.region;
  });
  return part;
}

std::vector<double> split_cells(const Territory& territory, std::span<const double> cell_amounts,
                                std::span<const double> weights) {
  std::vector<double> amounts(territory.pieces.size());
  for_each_cell(territory.pieces, [&](size_t first, std::span<const Piece> parts) {
    const double amount = cell_amounts[parts.front().cell];
    if (std::isnan(amount)) return;
    const std::span<const double> own = weights.empty() ? weights : weights.subspan(first, parts.size());
    if (const double total = std::reduce(own.begin(), own.end()); total > 0) {
      for (const double weight : own) amounts[first++] = amount * (weight / total);
      return;
    }
    double total_km2 = 0;
    for (const Piece& part : parts) total_km2 += part.area_km2;
    for (const Piece& part : parts) amounts[first++] = amount * (part.area_km2 / total_km2);
  });
  return amounts;
}

std::vector<double> sum_by_cell(const Territory& territory, std::span<const double> amounts) {
  std::vector<double> cells(territory.cell_regions.size());
  for (size_t i = 0; i < amounts.size(); ++i) {
    if (territory.pieces[i].cell != no_cell) cells[territory.pieces[i].cell] += amounts[i];
  }
  return cells;
}

std::vector<double> spread_nation(const Territory& territory, double amount, std::span<const double> weights) {
  const bool has_regions = std::ranges::any_of(territory.pieces, [&](const Piece& piece) {
    return piece.cell != no_cell && piece.region != territory.elsewhere();
  });
  std::vector<double> shares(territory.pieces.size());
  for (size_t i = 0; i < shares.size(); ++i) {
    const Piece& piece = territory.pieces[i];
    if (piece.cell == no_cell || (has_regions && piece.region == territory.elsewhere())) continue;
    if (!territory.shows(piece.region)) continue;
    shares[i] = weights.empty() ? piece.area_km2 : weights[i];
  }
  const double total = std::reduce(shares.begin(), shares.end());
  if (total <= 0) return weights.empty() ? shares : spread_nation(territory, amount, {});
  for (double& share : shares) share *= amount / total;
  return shares;
}

std::vector<double> spread_groups(const Territory& territory, std::span<const int> region_groups,
                                  std::span<const double> amounts, std::span<const double> weights) {
  struct Sums {
    double whole_km2 = 0;
    double covered_km2 = 0;
    double weight = 0;
    double weight_beyond = 0;
  };
  const std::vector<Piece>& pieces = territory.pieces;
  const auto group_of = [&](const Piece& piece) {
    return piece.region == territory.elsewhere() ? -1 : region_groups[piece.region];
  };
  std::vector<Sums> groups(amounts.size());
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (group_of(pieces[i]) < 0) continue;
    Sums& sums = groups[group_of(pieces[i])];
    sums.whole_km2 += pieces[i].area_km2;
    if (pieces[i].cell == no_cell && !weights.empty()) sums.weight_beyond += weights[i];
    if (pieces[i].cell == no_cell) continue;
    sums.covered_km2 += pieces[i].area_km2;
    if (!weights.empty()) sums.weight += weights[i];
  }
  std::vector<double> spread(pieces.size());
  for (size_t i = 0; i < pieces.size(); ++i) {
    const int group = group_of(pieces[i]);
    if (group < 0) continue;
    const Sums& sums = groups[group];
    const bool weighted = pieces[i].cell != no_cell && sums.weight > 0;
    const double km2 = weighted ? sums.covered_km2 * weights[i] / sums.weight : pieces[i].area_km2;
    spread[i] = sums.weight_beyond > 0 ? amounts[group] * weights[i] / (sums.weight + sums.weight_beyond)
                                       : amounts[group] * km2 / sums.whole_km2;
  }
  for (size_t group = 0; group < groups.size(); ++group) {
    if (groups[group].whole_km2 <= 0) spread.back() += amounts[group];
  }
  return spread;
}

std::vector<double> spread_groups(const Territory& territory, const Territory& other,
                                  std::span<const int> region_groups, std::span<const double> amounts,
                                  std::span<const double> weights) {
  if (&other == &territory) return spread_groups(other, region_groups, amounts, weights);
  std::vector<double> own_weights;
  if (!weights.empty()) own_weights = split_cells(other, sum_by_cell(territory, weights));
  return carry_over(territory, other, spread_groups(other, region_groups, amounts, own_weights), {});
}

std::vector<double> carry_over(const Territory& territory, const Territory& other, std::span<const double> amounts,
                               std::span<const double> weights) {
  std::vector<double> spread = split_cells(territory, sum_by_cell(other, amounts), weights);
  for (size_t i = 0; i < amounts.size(); ++i) {
    if (other.pieces[i].cell == no_cell) spread.back() += amounts[i];
  }
  return spread;
}

}  // namespace sunlift
