#include "kernels/reference_et.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/reference_et.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After highway.h, which it needs.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, lane_count>;
using Vector = hn::Vec<Tag>;

HWY_INLINE Vector all(double x) { return hn::Set(Tag(), static_cast<float>(x)); }
HWY_INLINE Vector load(const Lanes& lanes, size_t lane) { return hn::Load(Tag(), lanes.data() + lane); }

HWY_INLINE Vector measured_or(std::span<const Lanes> measured, size_t day, size_t lane, Vector estimate) {
  if (measured.empty()) return estimate;
  const Vector value = load(measured[day], lane);
  return hn::IfThenElse(hn::Lt(value, all(0)), estimate, value);
}

HWY_INLINE Vector saturation_pressure(Vector t_c, Vector per_shifted_t) {
  return hn::Mul(all(0.6108), hn::Exp(Tag(), hn::Mul(hn::Mul(all(17.27), t_c), per_shifted_t)));
}

HWY_INLINE Vector saturation_pressure(Vector t_c) {
  return saturation_pressure(t_c, hn::Div(all(1), hn::Add(t_c, all(237.3))));
}

HWY_INLINE Vector clear_sky_share(const Lanes& elevation_m, size_t lane) {
  return hn::MulAdd(all(2e-5), load(elevation_m, lane), all(0.75));
}

HWY_INLINE Vector radiation(const WeatherLanes& weather, size_t day, size_t lane, Vector ra, Vector clear_share) {
  const Vector range = hn::Sub(load(weather.tmax_c[day], lane), load(weather.tmin_c[day], lane));
  return measured_or(weather.radiation_mj, day, lane,
                     hn::Mul(hn::Min(hn::Mul(all(fao56::interior_krs), hn::Sqrt(range)), clear_share), ra));
}

HWY_INLINE Vector fourth_power_kelvin(Vector t_c) {
  const Vector kelvin = hn::Add(t_c, all(273.16));
  return hn::Mul(hn::Mul(kelvin, kelvin), hn::Mul(kelvin, kelvin));
}

}  // namespace

void reference_et_lanes(const WeatherLanes& weather, std::span<const Lanes> ra_mj, const Lanes& elevation_m,
                        const Lanes& psychrometric, std::span<Lanes> et0_mm) {
  for (size_t day = 0; day < et0_mm.size(); ++day) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      const Vector tmax = load(weather.tmax_c[day], lane);
      const Vector tmin = load(weather.tmin_c[day], lane);
      const Vector tmean = hn::Mul(all(0.5), hn::Add(tmax, tmin));

      // Division is the slowest step, so one serves the three temperatures.
      const Vector high = hn::Add(tmax, all(237.3));
      const Vector low = hn::Add(tmin, all(237.3));
      const Vector middle = hn::Add(tmean, all(237.3));
      const Vector per_product = hn::Div(all(1), hn::Mul(hn::Mul(high, low), middle));
      const Vector per_middle = hn::Mul(per_product, hn::Mul(high, low));
      const Vector e_min = saturation_pressure(tmin, hn::Mul(per_product, hn::Mul(high, middle)));
      const Vector e_max = saturation_pressure(tmax, hn::Mul(per_product, hn::Mul(low, middle)));
      const Vector slope =
          hn::Mul(hn::Mul(hn::Mul(all(4098), saturation_pressure(tmean, per_middle)), per_middle), per_middle);
      const Vector ea = measured_or(weather.vapour_pressure_kpa, day, lane, e_min);
      const Vector deficit = hn::MulSub(all(0.5), hn::Add(e_max, e_min), ea);

      const Vector ra = load(ra_mj[day], lane);
      const Vector clear_share = clear_sky_share(elevation_m, lane);
      const Vector rs = radiation(weather, day, lane, ra, clear_share);
      const Vector rso = hn::Mul(clear_share, ra);
      const Vector clearness =
          hn::Min(hn::Max(hn::IfThenElseZero(hn::Gt(rso, all(0)), hn::Div(rs, rso)), all(0.3)), all(1));
      const Vector emitted =
          hn::Mul(all(fao56::stefan_boltzmann_mj / 2), hn::Add(fourth_power_kelvin(tmax), fourth_power_kelvin(tmin)));
      const Vector longwave = hn::Mul(hn::Mul(emitted, hn::NegMulAdd(all(0.14), hn::Sqrt(ea), all(0.34))),
                                      hn::MulSub(all(1.35), clearness, all(0.35)));
      const Vector rn = hn::MulSub(all(1 - fao56::albedo), rs, longwave);

      // Equation 6, with top and bottom multiplied by T + 273.
      const Vector wind = measured_or(weather.wind_m_s, day, lane, all(fao56::default_wind_m_s));
      const Vector gamma = load(psychrometric, lane);
      const Vector kelvin = hn::Add(tmean, all(273));
      const Vector top = hn::MulAdd(hn::Mul(hn::Mul(all(0.408), slope), rn), kelvin,
                                    hn::Mul(hn::Mul(hn::Mul(all(900), gamma), wind), deficit));
      const Vector bottom = hn::Mul(hn::MulAdd(gamma, hn::MulAdd(all(0.34), wind, all(1)), slope), kelvin);
      hn::Store(hn::Max(hn::Div(top, bottom), all(0)), Tag(), &et0_mm[day][lane]);
    }
  }
}

void solar_radiation_lanes(const WeatherLanes& weather, std::span<const Lanes> ra_mj, const Lanes& elevation_m,
                           std::span<Lanes> rs_mj) {
  for (size_t day = 0; day < rs_mj.size(); ++day) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      hn::Store(radiation(weather, day, lane, load(ra_mj[day], lane), clear_sky_share(elevation_m, lane)), Tag(),
                &rs_mj[day][lane]);
    }
  }
}

void warm_lanes(std::span<Lanes> tmax_c, std::span<Lanes> tmin_c, std::span<Lanes> vapour_kpa, float warming_c) {
  for (size_t day = 0; day < tmax_c.size(); ++day) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      const Vector tmax = load(tmax_c[day], lane);
      const Vector tmin = load(tmin_c[day], lane);
      const Vector high = hn::Add(tmax, all(warming_c));
      const Vector low = hn::Add(tmin, all(warming_c));
      hn::Store(high, Tag(), &tmax_c[day][lane]);
      hn::Store(low, Tag(), &tmin_c[day][lane]);
      if (vapour_kpa.empty()) continue;
      const Vector growth = hn::Div(hn::Add(saturation_pressure(high), saturation_pressure(low)),
                                    hn::Add(saturation_pressure(tmax), saturation_pressure(tmin)));
      const Vector kpa = load(vapour_kpa[day], lane);
      hn::Store(hn::IfThenElse(hn::Lt(kpa, all(0)), kpa, hn::Mul(kpa, growth)), Tag(), &vapour_kpa[day][lane]);
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(reference_et_lanes);
HWY_EXPORT(solar_radiation_lanes);
HWY_EXPORT(warm_lanes);

WeatherLanes WeatherLanes::days(size_t first, size_t count) const {
  const auto part = [&](std::span<const Lanes> all) { return all.empty() ? all : all.subspan(first, count); };
  return {part(tmax_c), part(tmin_c), part(vapour_pressure_kpa), part(wind_m_s), part(radiation_mj)};
}

std::vector<Lanes> extraterrestrial_radiation(const Lanes& lat_deg) {
  std::vector<Lanes> ra_mj(366);
  for (size_t lane = 0; lane < lane_count; ++lane) {
    const bool same_row = lane > 0 && lat_deg[lane] == lat_deg[lane - 1];
    const double lat_rad = fao56::radians(lat_deg[lane]);
    for (int day = 0; day < 366; ++day) {
      ra_mj[day][lane] =
          same_row ? ra_mj[day][lane - 1] : static_cast<float>(fao56::extraterrestrial_radiation_mj(lat_rad, day + 1));
    }
  }
  return ra_mj;
}

void reference_et(const WeatherLanes& weather, std::span<const Lanes> ra_mj, const Lanes& elevation_m,
                  std::span<Lanes> et0_mm) {
  Lanes psychrometric;
  for (size_t lane = 0; lane < lane_count; ++lane) {
    psychrometric[lane] = static_cast<float>(fao56::psychrometric_constant(fao56::pressure_kpa(elevation_m[lane])));
  }
  HWY_DYNAMIC_DISPATCH(reference_et_lanes)(weather, ra_mj, elevation_m, psychrometric, et0_mm);
}

void solar_radiation(const WeatherLanes& weather, std::span<const Lanes> ra_mj, const Lanes& elevation_m,
                     std::span<Lanes> rs_mj) {
  HWY_DYNAMIC_DISPATCH(solar_radiation_lanes)(weather, ra_mj, elevation_m, rs_mj);
}

void warm(std::span<Lanes> tmax_c, std::span<Lanes> tmin_c, std::span<Lanes> vapour_pressure_kpa, float warming_c) {
  HWY_DYNAMIC_DISPATCH(warm_lanes)(tmax_c, tmin_c, vapour_pressure_kpa, warming_c);
}

}  // namespace sunlift::kernels
#endif
