// The monthly needs of one crop in one tile. The stored table and on-the-spot lookups both come from here.
#pragma once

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
  TileNeeds(const Calendar& calendar, const Tile& tile, std::span<const Soil> soils, std::span<const int> month_starts);

  void rzwb(const Forcing& forcing, Starts starts, std::span<kernels::Lanes> need_mm) const;
  void etir(const MonthToDate& sums, Starts starts, std::span<kernels::Lanes> need_mm,
            std::span<kernels::Lanes> crop_et_mm) const;

 private:
  void start_with_puddling(Starts starts, std::span<kernels::Lanes> need_mm) const;

  kernels::BucketLanes buckets_;
  std::span<const int> month_starts_;
  std::vector<double> kc_;
  float puddling_mm_;
  bool ponded_;
};

}  // namespace sunlift
