// The daily equations of FAO Irrigation and Drainage Paper 56 (Allen and others, 1998), by their numbers there.
// Temperatures are in °C, pressures in kPa, and radiation in MJ/m² a day.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sunlift::kernels::fao56 {

inline constexpr double solar_constant_mj_per_min = 0.0820;
inline constexpr double stefan_boltzmann_mj = 4.903e-9;
inline constexpr double albedo = 0.23;
inline constexpr double interior_krs = 0.16;
inline constexpr double default_wind_m_s = 2.0;

/// Equation 22.
constexpr double radians(double degrees) { return degrees * std::numbers::pi / 180; }

/// Equation 7.
inline double pressure_kpa(double elevation_m) { return 101.3 * std::pow((293 - 0.0065 * elevation_m) / 293, 5.26); }

/// Equation 8, in kPa/°C.
inline double psychrometric_constant(double pressure_kpa) { return 0.665e-3 * pressure_kpa; }

/// Equation 11. At the dew point it is the actual vapour pressure (equation 14).
inline double saturation_pressure_kpa(double t_c) { return 0.6108 * std::exp(17.27 * t_c / (t_c + 237.3)); }

/// Equation 12.
inline double mean_saturation_pressure_kpa(double tmax_c, double tmin_c) {
  return (saturation_pressure_kpa(tmax_c) + saturation_pressure_kpa(tmin_c)) / 2;
}

/// Equation 13, in kPa/°C.
inline double saturation_slope(double t_c) {
  return 4098 * saturation_pressure_kpa(t_c) / ((t_c + 237.3) * (t_c + 237.3));
}

/// Equation 17.
inline double vapour_pressure_from_rh_extremes(double tmax_c, double tmin_c, double rh_max_pct, double rh_min_pct) {
  return (saturation_pressure_kpa(tmin_c) * rh_max_pct + saturation_pressure_kpa(tmax_c) * rh_min_pct) / 200;
}

/// Equation 18.
inline double vapour_pressure_from_rh_max(double tmin_c, double rh_max_pct) {
  return saturation_pressure_kpa(tmin_c) * rh_max_pct / 100;
}

/// Equation 19.
inline double vapour_pressure_from_rh_mean(double tmax_c, double tmin_c, double rh_mean_pct) {
  return mean_saturation_pressure_kpa(tmax_c, tmin_c) * rh_mean_pct / 100;
}

/// Equation 23. The year has 365 days here, leap years too.
inline double inverse_sun_distance(int day_of_year) {
  return 1 + 0.033 * std::cos(2 * std::numbers::pi * day_of_year / 365);
}

/// Equation 24.
inline double declination_rad(int day_of_year) {
  return 0.409 * std::sin(2 * std::numbers::pi * day_of_year / 365 - 1.39);
}

/// Equation 25: 0 in the polar night, and π in the polar day.
inline double sunset_angle_rad(double lat_rad, double declination_rad) {
  return std::acos(std::clamp(-std::tan(lat_rad) * std::tan(declination_rad), -1.0, 1.0));
}

/// Equation 21: Ra.
inline double extraterrestrial_radiation_mj(double lat_rad, int day_of_year) {
  const double declination = declination_rad(day_of_year);
  const double sunset = sunset_angle_rad(lat_rad, declination);
  return 24 * 60 / std::numbers::pi * solar_constant_mj_per_min * inverse_sun_distance(day_of_year) *
         (sunset * std::sin(lat_rad) * std::sin(declination) +
          std::cos(lat_rad) * std::cos(declination) * std::sin(sunset));
}

/// Equation 34: N.
inline double daylight_hours(double lat_rad, int day_of_year) {
  return 24 / std::numbers::pi * sunset_angle_rad(lat_rad, declination_rad(day_of_year));
}

/// Equation 35, Ångström's: Rs.
inline double radiation_from_sunshine_mj(double sunshine_h, double daylight_h, double ra_mj) {
  return (0.25 + (daylight_h > 0 ? 0.5 * sunshine_h / daylight_h : 0)) * ra_mj;
}

/// Equation 37: Rso.
inline double clear_sky_radiation_mj(double ra_mj, double elevation_m) { return (0.75 + 2e-5 * elevation_m) * ra_mj; }

/// Equation 50, Hargreaves', held to the clear-sky value: Rs.
inline double radiation_from_temperature_mj(double tmax_c, double tmin_c, double ra_mj, double elevation_m,
                                            double krs = interior_krs) {
  return std::min(krs * std::sqrt(tmax_c - tmin_c) * ra_mj, clear_sky_radiation_mj(ra_mj, elevation_m));
}

/// Equation 38: Rns.
inline double net_shortwave_mj(double rs_mj) { return (1 - albedo) * rs_mj; }

/// Equation 39, with Rs/Rso held to 0.3..1: Rnl.
inline double net_longwave_mj(double tmax_c, double tmin_c, double ea_kpa, double rs_mj, double rso_mj) {
  const double clearness = std::clamp(rso_mj > 0 ? rs_mj / rso_mj : 0, 0.3, 1.0);
  const double emitted = stefan_boltzmann_mj * (std::pow(tmax_c + 273.16, 4) + std::pow(tmin_c + 273.16, 4)) / 2;
  return emitted * (0.34 - 0.14 * std::sqrt(ea_kpa)) * (1.35 * clearness - 0.35);
}

/// Equation 47.
inline double wind_at_2m(double wind_m_s, double height_m) {
  return wind_m_s * 4.87 / std::log(67.8 * height_m - 5.42);
}

/// Equation 6 with G = 0, floored at 0.
inline double penman_monteith_mm(double t_mean_c, double rn_mj, double vapour_deficit_kpa, double wind_m_s,
                                 double psychrometric) {
  const double slope = saturation_slope(t_mean_c);
  return std::max(0.0,
                  (0.408 * slope * rn_mj + psychrometric * 900 / (t_mean_c + 273) * wind_m_s * vapour_deficit_kpa) /
                      (slope + psychrometric * (1 + 0.34 * wind_m_s)));
}

}  // namespace sunlift::kernels::fao56
