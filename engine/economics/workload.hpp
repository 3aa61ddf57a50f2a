// The work that a pump must do, whatever drives it.
#pragma once

namespace sunlift::economics {

/// ρg / 3.6e6: the energy that lifts 1 m³ of water by 1 m.
inline constexpr double hydraulic_kwh_per_m4 = 0.002725;

constexpr double hydraulic_kwh(double volume_m3, double head_m) { return hydraulic_kwh_per_m4 * volume_m3 * head_m; }

struct Workload {
  double peak_m3_per_day = 0;
  double yearly_m3 = 0;
  double head_m = 0;
  double area_ha = 0;  // the most that is under crops at one time; 0 if not known
};

}  // namespace sunlift::economics
