// The districts' farmland, laid over the pieces of a territory.
#pragma once

#include "engine/places/district.hpp"
#include "engine/programme/territory.hpp"

namespace sunlift {

/// Where a programme's pumps go.
enum class Follow { area, cropland, irrigation };

/// How much farmland there is for each km², on any scale. It only shares a district's farmland within the district.
struct FarmlandDensity {
  Grid grid;
  std::vector<double> values;
};

/// The part of one district in one piece.
struct Parcel {
  int piece = 0;
  int district = 0;
  double area_km2 = 0;
  double farmland_share = 0;  // of the district's
};

/// In the order of pieces. `district_regions` gives the region that each district lies wholly within. It is empty if
/// the regions' borders are not the districts', and the two are then compared in squares of about 7 km.
std::vector<Parcel> cut_parcels(const Territory& territory, const Grid& grid, std::span<const Region> districts,
                                std::span<const int> district_regions, const FarmlandDensity& density);

struct Farmland {
  Farmland(std::shared_ptr<const std::vector<District>> all, std::vector<Parcel> cut, size_t pieces, Follow follow);

  std::shared_ptr<const std::vector<District>> districts;
  std::vector<Parcel> parcels;
  std::vector<double> parcel_shares;  // of their piece's pumps
  std::vector<double> piece_weights;  // hectares of what is followed; empty if that is area

  /// The first of the piece's parcels, and the one after its last.
  [[nodiscard]] std::pair<size_t, size_t> parcels_of(size_t piece) const {
    return {starts_[piece], starts_[piece + 1]};
  }

 private:
  std::vector<size_t> starts_;
};

}  // namespace sunlift
