// Net irrigation need as crop ET less effective rain, month by month (ETIR). All depths are in mm.
#pragma once

#include <span>
#include <vector>

#include "kernels/lanes.hpp"
#include "kernels/seasons.hpp"

namespace sunlift::kernels {

/// The USDA Soil Conservation Service's effective part of a month's rain.
inline double effective_rain_mm(double rain_mm) {
  return rain_mm <= 250 ? rain_mm * (125 - 0.2 * rain_mm) / 125 : 125 + 0.1 * rain_mm;
}

/// The readable version, which judges the tuned one. For each month of the record, over its days in season, it adds
/// the crop's ET to `crop_et_mm`, and to `need_mm` what effective rain leaves of that, plus a pond's percolation.
void etir(const Seasons& seasons, std::span<const double> et0_mm, std::span<const double> rain_mm,
          double percolation_mm_per_day, std::span<double> need_mm, std::span<double> crop_et_mm);

/// For each day, the sum from the start of its month through that day. Starting again each month keeps float exact
/// to about 0.0001 mm however long the record is.
std::vector<Lanes> month_to_date(std::span<const Lanes> daily, std::span<const int> month_starts);

/// The tuned version. Kc is constant for weeks at a time, so it takes differences of month_to_date() sums and has no
/// loop over days.
void etir(const Seasons& seasons, std::span<const Lanes> et0_to_date_mm, std::span<const Lanes> rain_to_date_mm,
          const Lanes& percolation_mm_per_day, std::span<Lanes> need_mm, std::span<Lanes> crop_et_mm);

}  // namespace sunlift::kernels
