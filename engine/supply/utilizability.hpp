// A pump's share of its array's energy from monthly means alone, by hourly utilizability, after Srinivasarao,
// Ramasudha and Bhanu (2020).
#pragma once

#include "engine/supply/rig.hpp"

namespace sunlift {

/// For a place known only by its monthly means. Fills in the array's energy from the mean day of each month.
SunClimate climate_from_means(double lat_deg, const Monthly& level_kwh_m2, const Monthly& air_c,
                              const SolarArray& array);

/// The mean day of each month.
struct MeanDays {
  Monthly running_hours{};
  Monthly pumped_litres{};
  Monthly made_kwh{};
  Monthly used_kwh{};  // from the array
  Monthly surplus_kwh{};
  Monthly imported_kwh{};
};

/// The pump runs about noon until it has lifted the day's `litres`, but for no more than `most_hours`. If the rig has
/// grid hours, the grid holds it at its rated power.
MeanDays run_on_mean_days(const Rig& rig, const SunClimate& climate, const SolarArray& array, const Monthly& litres,
                          double most_hours);

}  // namespace sunlift
