// The monthly needs of one crop in one tile. The stored table and on-the-spot lookups both come from here.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "engine/land/tile.hpp"
#include "engine/simulation/agronomy.hpp"
#include "engine/weather/forcing.hpp"
#include "kernels/balance.hpp"

namespace sunlift {

/// A tile's forcing as the sums that ETIR takes.
struct MonthToDate {
  MonthToDate(const Forcing& forcing, std::span<const int> month_starts);

  DailyLanes et0_mm;
  DailyLanes rain_mm;
};

/// Each output has twelve entries, for the mean year, or one for every month of the record.
class TileNeeds {
 public:
  using Starts = std::span<const kernels::SeasonStart>;

  /// The calendar's planting date is not used: each call gives its own. `month_starts` must outlive this.
  /// The balance is faster if it is told the highest ET0 of each cell's record.
  TileNeeds(const Calendar& calendar, const Tile& tile, std::span<const Soil> soils, std::span<const int> month_starts,
            const kernels::Lanes& most_et0_mm = kernels::Lanes::all(std::numeric_limits<float>::infinity()));

  void rzwb(const Forcing& forcing, Starts starts, std::span<kernels::Lanes> need_mm) const;
  /// The same for up to kernels::crops_at_once crops of one tile, which is faster.
  static void rzwb(std::span<const TileNeeds> crops, const Forcing& forcing, Starts starts,
                   std::span<const std::span<kernels::Lanes>> need_mm);
  void etir(const MonthToDate& sums, Starts starts, std::span<kernels::Lanes> need_mm,
            std::span<kernels::Lanes> crop_et_mm) const;

 private:
  void start_with_puddling(Starts starts, std::span<kernels::Lanes> need_mm) const;

  std::span<const int> month_starts_;
  std::vector<double> kc_;
  kernels::CropLanes crop_;
  float puddling_mm_;
  bool ponded_;
};

}  // namespace sunlift
