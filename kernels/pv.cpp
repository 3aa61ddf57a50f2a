#include "kernels/pv.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pv.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, lane_count>;
using Vector = hn::Vec<Floats>;

HWY_INLINE Vector all(double x) { return hn::Set(Floats(), static_cast<float>(x)); }

HWY_INLINE Vector diffuse_share(const ErbsCurve& curve, Vector clearness) {
  const auto& c = curve.coefficients;
  Vector share = hn::MulAdd(all(c[4]), clearness, all(c[3]));
  share = hn::MulAdd(share, clearness, all(c[2]));
  share = hn::MulAdd(share, clearness, all(c[1]));
  share = hn::MulAdd(share, clearness, all(c[0]));
  return hn::IfThenElse(hn::Lt(clearness, all(curve.clear_above)), hn::Min(share, all(1)), all(curve.clear_share));
}

}  // namespace

void tuned_daily_energy(const SunPath& path, const SunWeather& weather, const Module& module, PumpLimits pump,
                        const EnergySeries& out) {
  const Floats d;
  const double kept = 1 - module.losses;
  const Vector yield_at_0c = all(kept * (1 + 25 * module.loss_per_c));
  const Vector loss_per_air_c = all(kept * module.loss_per_c);
  const Vector loss_per_sun = all(kept * module.loss_per_c * (module.noct_c - 20) / 0.8);
  const Vector start = all(pump.start_kw);
  const Vector rated = all(pump.rated_kw);
  const Vector zero = hn::Zero(d);

  for (size_t t = 0; t < weather.day_of_year.size(); ++t) {
    const SunPath::Day& day = path.days[weather.day_of_year[t] - 1];
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
      const Vector radiation_mj = hn::Load(d, &weather.radiation_mj[t][lane]);
      const Vector clearness = hn::Mul(radiation_mj, hn::Load(d, &day.clearness_per_mj[lane]));
      const Vector global_kwh = hn::Mul(radiation_mj, all(1 / mj_per_kwh));
      const Vector diffuse_kwh = hn::Mul(global_kwh, hn::IfThenElse(hn::Gt(hn::Load(d, &day.is_short[lane]), zero),
                                                                    diffuse_share(erbs_short_day, clearness),
                                                                    diffuse_share(erbs_long_day, clearness)));
      const Vector shaded_yield = hn::NegMulAdd(loss_per_air_c, hn::Load(d, &weather.air_c[t][lane]), yield_at_0c);
      Vector array_kwh = zero;
      Vector pv_kwh = zero;
      Vector pump_kwh = zero;
      for (int h = day.first_hour; h < day.end_hour; ++h) {
        const SunPath::Hour& hour = path.hours[h];
        const Vector global = hn::Mul(global_kwh, hn::Load(d, &hour.global_per_h[lane]));
        const Vector diffuse = hn::Min(global, hn::Mul(diffuse_kwh, hn::Load(d, &hour.diffuse_per_h[lane])));
        const Vector sun = hn::MulAdd(global, hn::Load(d, &hour.global_gain[lane]),
                                      hn::Mul(diffuse, hn::Load(d, &hour.diffuse_gain[lane])));
        const Vector power = hn::Mul(sun, hn::Max(zero, hn::NegMulAdd(loss_per_sun, sun, shaded_yield)));
        const Vector duration = hn::Load(d, &hour.duration_h[lane]);
        array_kwh = hn::MulAdd(sun, duration, array_kwh);
        pv_kwh = hn::MulAdd(power, duration, pv_kwh);
        pump_kwh = hn::MulAdd(hn::IfThenZeroElse(hn::Lt(power, start), hn::Min(power, rated)), duration, pump_kwh);
      }
      if (!out.array_kwh_m2.empty()) hn::Store(array_kwh, d, &out.array_kwh_m2[t][lane]);
      if (!out.pv_kwh.empty()) hn::Store(pv_kwh, d, &out.pv_kwh[t][lane]);
      if (!out.pump_kwh.empty()) hn::Store(pump_kwh, d, &out.pump_kwh[t][lane]);
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(tuned_daily_energy);

void daily_energy(const SunPath& path, const SunWeather& weather, const Module& module, PumpLimits pump,
                  const EnergySeries& out) {
  HWY_DYNAMIC_DISPATCH(tuned_daily_energy)(path, weather, module, pump, out);
}

DayEnergy day_energy(const SunDay& day, double radiation_mj, double air_c, const Module& module, PumpLimits pump) {
  const HalfDay sun = plane_of_array_kw_m2(day, radiation_mj, erbs_daily_diffuse_share(day, radiation_mj));
  DayEnergy energy;
  for (int h = 0; h < day.hour_count; ++h) {
    const double power = pv_kw(sun[h], air_c, module);
    energy.array_kwh_m2 += sun[h] * day.hours[h].duration_h;
    energy.pv_kwh += power * day.hours[h].duration_h;
    energy.pump_kwh += pump_kw(power, pump) * day.hours[h].duration_h;
  }
  return energy;
}

HourlyPower hourly_power(const SunPath& path, const SunWeather& weather, const Module& module, size_t lane) {
  HourlyPower power;
  power.hours.reserve(weather.day_of_year.size() * 7);
  power.day_ends.reserve(weather.day_of_year.size());
  for (size_t t = 0; t < weather.day_of_year.size(); ++t) {
    const SunPath::Day& day = path.days[weather.day_of_year[t] - 1];
    const double radiation_mj = weather.radiation_mj[t][lane];
    const ErbsCurve& curve = day.is_short[lane] > 0 ? erbs_short_day : erbs_long_day;
    const double global_kwh = radiation_mj / mj_per_kwh;
    const double diffuse_kwh = global_kwh * curve.share_at(radiation_mj * day.clearness_per_mj[lane]);
    for (int h = day.first_hour; h < day.end_hour; ++h) {
      const SunPath::Hour& hour = path.hours[h];
      const double global = global_kwh * hour.global_per_h[lane];
      const double diffuse = std::min(global, diffuse_kwh * hour.diffuse_per_h[lane]);
      const double sun = global * hour.global_gain[lane] + diffuse * hour.diffuse_gain[lane];
      power.hours.push_back({LevelPosition(pv_kw(sun, weather.air_c[t][lane], module)), hour.duration_h[lane]});
    }
    power.day_ends.push_back(static_cast<int>(power.hours.size()));
  }
  return power;
}

SunPath::SunPath(const std::array<double, lane_count>& lat_rad, const Mount& mount) : days(366) {
  for (size_t index = 0; index < days.size(); ++index) {
    Day& day = days[index];
    day.first_hour = day.end_hour = static_cast<int>(hours.size());
    SunDay sun;
    for (size_t lane = 0; lane < lane_count; ++lane) {
      // The cells of a row share their latitude.
      if (lane == 0 || lat_rad[lane] != lat_rad[lane - 1]) {
        sun = sun_day(lat_rad[lane], static_cast<int>(index) + 1, mount);
      }
      day.clearness_per_mj[lane] = sun.extraterrestrial_mj > 0 ? 1 / sun.extraterrestrial_mj : 0;
      day.is_short[lane] = is_short_day(sun) ? 1 : 0;
      day.end_hour = std::max(day.end_hour, day.first_hour + sun.hour_count);
      hours.resize(day.end_hour);
      for (int h = 0; h < sun.hour_count; ++h) {
        const SunHour& from = sun.hours[h];
        Hour& to = hours[day.first_hour + h];
        to.duration_h[lane] = from.duration_h;
        to.global_per_h[lane] = from.global_per_h;
        to.diffuse_per_h[lane] = from.diffuse_per_h;
        to.global_gain[lane] = from.beam_ratio + from.ground_gain;
        to.diffuse_gain[lane] = from.sky_view - from.beam_ratio;
      }
    }
  }
  hours.shrink_to_fit();
}

}  // namespace sunlift::kernels
#endif
