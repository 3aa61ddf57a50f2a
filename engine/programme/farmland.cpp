#include "engine/programme/farmland.hpp"

#include <tbb/parallel_for.h>

#include <cmath>
#include <map>
#include <numeric>

#include "engine/land/overlap.hpp"

namespace sunlift {
namespace {

// The store's grid with each cell divided into squares.
struct Squares {
  explicit Squares(const Grid& cells)
      : side(std::clamp(static_cast<int>(std::ceil(cells.resolution_deg / 0.0625 - 1e-9)), 1, 80)),
        grid{cells.resolution_deg / side, cells.first_row * side, cells.first_column * side, cells.rows * side,
             cells.columns * side} {}

  [[nodiscard]] int cell_of(int square) const {
    return square / grid.columns / side * (grid.columns / side) + square % grid.columns / side;
  }

  int side;
  Grid grid;
};

struct RegionShare {
  int square = 0;
  int region = 0;
  double share = 0;
};

std::vector<RegionShare> regions_by_square(const Territory& territory, const Grid& squares) {
  std::vector<std::vector<CellShare>> overlaps(territory.regions.size());
  tbb::parallel_for(size_t{0}, overlaps.size(),
                    [&](size_t i) { overlaps[i] = overlap(territory.regions[i], squares); });
  std::vector<RegionShare> shares;
  for (int region = 0; region < std::ssize(overlaps); ++region) {
    for (const auto [square, share] : overlaps[region]) shares.push_back({square, region, share});
  }
  std::ranges::stable_sort(shares, {}, &RegionShare::square);
  return shares;
}

class ParcelCutter {
 public:
  ParcelCutter(const Territory& territory, const Grid& grid, const FarmlandDensity& density, bool is_nested)
      : territory_(territory),
        squares_(grid),
        density_(density),
        region_shares_(is_nested ? std::vector<RegionShare>() : regions_by_square(territory, squares_.grid)) {
    for (int piece = 0; piece < std::ssize(territory.pieces); ++piece)
      pieces_[{territory.pieces[piece].cell, territory.pieces[piece].region}] = piece;
  }

  /// `region` holds the whole district, or is -1.
  [[nodiscard]] std::vector<Parcel> cut(const Region& outline, int district, int region) const {
    std::map<int, Parcel> parcels;
    double in_grid = 0;
    for (const auto [square, share] : overlap(outline, squares_.grid)) {
      const double km2 = share * area_km2(squares_.grid.box(square));
      const double farmland = km2 * density_at(squares_.grid.centre(square));
      in_grid += farmland;
      for (const auto& [piece, part] : pieces_at(square, region)) {
        Parcel& parcel = parcels.try_emplace(piece, Parcel{piece, district}).first->second;
        parcel.area_km2 += part * km2;
        parcel.farmland_share += part * farmland;
      }
    }
    double whole = 0;
    for (const auto [cell, share] : overlap(outline, density_.grid))
      whole += share * area_km2(density_.grid.box(cell)) * density_.values[cell];
    // The two sums differ a little even where the store covers it all.
    if (constexpr double nearly = 0.98; in_grid > nearly * whole) whole = in_grid;
    std::vector<Parcel> all;
    double left = 1;
    for (auto& [piece, parcel] : parcels) {
      parcel.farmland_share = whole > 0 ? parcel.farmland_share / whole : 0;
      left -= parcel.farmland_share;
      all.push_back(parcel);
    }
    if (const int beyond = piece_of(no_cell, region); beyond >= 0)
      all.push_back({beyond, district, 0, std::max(left, 1e-9)});
    return all;
  }

 private:
  [[nodiscard]] double density_at(LatLon point) const {
    const std::optional<int> cell = density_.grid.cell_at(point);
    return cell ? density_.values[*cell] : 0;
  }

  [[nodiscard]] int piece_of(int cell, int region) const {
    const auto found = pieces_.find({cell, region});
    return found == pieces_.end() ? -1 : found->second;
  }

  // Each with its share of the square's land.
  [[nodiscard]] std::vector<std::pair<int, double>> pieces_at(int square, int region) const {
    const int cell = squares_.cell_of(square);
    std::vector<std::pair<int, double>> parts;
    double claimed = 0;
    const auto claim = [&](int by, double share) {
      const int piece = piece_of(cell, by);
      if (piece >= 0 && share > 0) parts.emplace_back(piece, share);
      if (piece >= 0 || by != territory_.elsewhere()) claimed += share;
    };
    if (region >= 0) claim(region, 1);
    auto each = std::ranges::lower_bound(region_shares_, square, {}, &RegionShare::square);
    for (; each != region_shares_.end() && each->square == square; ++each) claim(each->region, each->share);
    claim(territory_.elsewhere(), std::max(0.0, 1 - claimed));
    for (auto& [piece, share] : parts) share /= claimed;
    return parts;
  }

  const Territory& territory_;
  Squares squares_;
  const FarmlandDensity& density_;
  std::vector<RegionShare> region_shares_;
  std::map<std::pair<int, int>, int> pieces_;
};

}  // namespace

std::vector<Parcel> cut_parcels(const Territory& territory, const Grid& grid, std::span<const Region> districts,
                                std::span<const int> district_regions, const FarmlandDensity& density) {
  const ParcelCutter cutter(territory, grid, density, !district_regions.empty());
  std::vector<std::vector<Parcel>> by_district(districts.size());
  tbb::parallel_for(0, static_cast<int>(districts.size()), [&](int district) {
    by_district[district] =
        cutter.cut(districts[district], district, district_regions.empty() ? -1 : district_regions[district]);
  });
  std::vector<Parcel> parcels;
  std::vector<double> piece_km2(territory.pieces.size());
  for (const std::vector<Parcel>& some : by_district) {
    for (const Parcel& parcel : some) piece_km2[parcels.emplace_back(parcel).piece] += parcel.area_km2;
  }
  // A store's own boundary may have cut a piece down.
  for (Parcel& parcel : parcels) {
    const double kept = territory.pieces[parcel.piece].area_km2 / piece_km2[parcel.piece];
    if (constexpr double nearly = 0.9; kept < nearly) parcel.farmland_share *= kept;
  }
  std::ranges::stable_sort(parcels, {}, &Parcel::piece);
  return parcels;
}

Farmland::Farmland(std::shared_ptr<const std::vector<District>> all, std::vector<Parcel> cut, size_t pieces,
                   Follow follow)
    : districts(std::move(all)), parcels(std::move(cut)), piece_weights(pieces), starts_(pieces + 1) {
  std::vector<double> piece_km2(pieces);
  for (const Parcel& parcel : parcels) {
    const District& district = (*districts)[parcel.district];
    const double hectares = follow == Follow::area       ? 0
                            : follow == Follow::cropland ? district.cropped_ha
                                                         : district.pumped_ha;
    piece_weights[parcel.piece] += parcel_shares.emplace_back(hectares * parcel.farmland_share);
    piece_km2[parcel.piece] += parcel.area_km2;
    ++starts_[parcel.piece + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (size_t i = 0; i < parcels.size(); ++i) {
    const int piece = parcels[i].piece;
    parcel_shares[i] = piece_weights[piece] > 0 ? parcel_shares[i] / piece_weights[piece]
                       : piece_km2[piece] > 0   ? parcels[i].area_km2 / piece_km2[piece]
                                                : 0;
  }
  if (follow == Follow::area) piece_weights.clear();
}

}  // namespace sunlift
