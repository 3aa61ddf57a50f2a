// The daily weather of one tile, complete and ready for the kernels.
#pragma once

#include <vector>

#include "engine/core/date.hpp"
#include "kernels/lanes.hpp"

namespace sunlift {

/// One entry for each day of the record. It holds no NaN: the lanes of cells without data are 0.
using DailyLanes = std::vector<kernels::Lanes>;

/// All that ET0 is computed from.
struct Atmosphere {
  DailyLanes tmax_c;
  DailyLanes tmin_c;

  // Empty if the run had none. Negative on a day that takes the estimate from temperatures.
  DailyLanes vapour_pressure_kpa;
  DailyLanes wind_m_s;
  DailyLanes radiation_mj;
};

/// All that the water balance needs.
struct Forcing {
  DailyLanes et0_mm;
  DailyLanes rain_mm;
};

/// Each lane's highest day, or 0.
kernels::Lanes highest_of(const DailyLanes& days);

/// For each calendar month, the mean over the years of one lane's total, or of its days.
Monthly monthly_means(const DailyLanes& days, int lane, Record record, bool as_total);

/// A what-if on the stored weather. Relative humidity, measured wind and measured radiation stay as they are.
struct ClimateChange {
  double warming_c = 0;
  double rain_factor = 1;
  bool operator==(const ClimateChange&) const = default;
};

}  // namespace sunlift
