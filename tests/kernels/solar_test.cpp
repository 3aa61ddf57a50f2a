#include "kernels/solar.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "kernels/fao56.hpp"
#include "kernels/pv.hpp"

namespace sunlift::kernels {
namespace {

constexpr std::array every_tracking{Mount::Tracking::fixed, Mount::Tracking::single_axis, Mount::Tracking::dual_axis};

double daily_kwh_on(const Mount& mount, double lat_deg, int day_of_year, double clearness) {
  const SunDay day = sun_day(fao56::radians(lat_deg), day_of_year, mount);
  const double radiation_mj = clearness * day.extraterrestrial_mj;
  return day.total(plane_of_array_kw_m2(day, radiation_mj, erbs_daily_diffuse_share(day, radiation_mj)));
}

RC_GTEST_PROP(Sun, ALevelArrayGetsTheDaysRadiation, ()) {
  const double lat_deg = *rc::gen::inRange(-89, 90);
  const int day = *rc::gen::inRange(1, 367);
  const double clearness = *rc::gen::inRange(0, 81) / 100.0;
  const double level_kwh = clearness * fao56::extraterrestrial_radiation_mj(fao56::radians(lat_deg), day) / mj_per_kwh;
  RC_ASSERT(std::abs(daily_kwh_on({.tilt_deg = 0}, lat_deg, day, clearness) - level_kwh) < 1e-9);
}

TEST(Sun, TiltHelpsInWinterAndTrackingHelpsMore) {
  for (const auto& [lat_deg, midwinter] : {std::pair{27.0, 355}, {-27.0, 172}}) {
    double less = daily_kwh_on({.tilt_deg = 0}, lat_deg, midwinter, 0.65);
    for (const Mount::Tracking tracking : every_tracking) {
      const double more = daily_kwh_on({tracking, 27}, lat_deg, midwinter, 0.65);
      EXPECT_GT(more, less);
      less = more;
    }
  }
}

TEST(Sun, UtilizabilityFallsFromOneToZeroAndKeepsItsBound) {
  const SunDay day = sun_day(fao56::radians(17), 75, {});
  for (const double clearness : {0.3, 0.45, 0.6, 0.75}) {
    const double radiation_mj = clearness * day.extraterrestrial_mj;
    const double mean = plane_of_array_kw_m2(day, radiation_mj, erbs_monthly_diffuse_share(day, radiation_mj))[1];
    double before = 1;
    EXPECT_NEAR(hourly_utilizability(day, 1, radiation_mj, mean, 0), 1, 1e-9);
    for (int tenths = 1; tenths < 40; ++tenths) {
      const double share = hourly_utilizability(day, 1, radiation_mj, mean, mean * tenths / 10);
      EXPECT_LE(share, before);
      EXPECT_GE(share, 1 - tenths / 10.0 - 1e-9);  // what identical days would give
      before = share;
    }
    EXPECT_EQ(before, 0);
  }
}

TEST(Pv, APumpStartsAboveItsThresholdAndSaturates) {
  EXPECT_EQ(pump_kw(0.19, {0.2, 0.7}), 0);
  EXPECT_EQ(pump_kw(0.5, {0.2, 0.7}), 0.5);
  EXPECT_EQ(pump_kw(0.9, {0.2, 0.7}), 0.7);
  // The cells are at their NOCT of 45 °C, which costs 20 × 0.4%.
  EXPECT_NEAR(pv_kw(0.8, 20, {0.004, 45, 0}), 0.8 * 0.92, 1e-12);
}

TEST(Pv, TheTunedKernelMatchesTheScalarOneOnEveryTarget) {
  std::mt19937 random(6);
  std::uniform_real_distribution<float> share(0, 1);
  std::array<double, lane_count> lat_rad;
  for (size_t lane = 0; lane < lane_count; ++lane) lat_rad[lane] = fao56::radians(std::array{-33, 8, 28, 70}[lane / 4]);
  std::vector<std::int16_t> days(366);
  std::vector<Lanes> radiation_mj(days.size());
  std::vector<Lanes> air_c(days.size());
  for (size_t t = 0; t < days.size(); ++t) {
    days[t] = static_cast<std::int16_t>(t + 1);
    for (size_t lane = 0; lane < lane_count; ++lane) {
      radiation_mj[t][lane] = 0.8 * share(random) * fao56::extraterrestrial_radiation_mj(lat_rad[lane], days[t]);
      air_c[t][lane] = 55 * share(random) - 10;
    }
  }
  const PumpLimits pump{0.12, 0.6};
  for (const Mount::Tracking tracking : every_tracking) {
    const SunPath path(lat_rad, {tracking});
    for (const std::string& target : vector_targets()) {
      use_vector_target(target);
      std::vector<Lanes> on_array(days.size());
      std::vector<Lanes> made(days.size());
      std::vector<Lanes> taken(days.size());
      daily_energy(path, {days, radiation_mj, air_c}, {}, pump, {on_array, made, taken});
      for (size_t t = 0; t < days.size(); ++t) {
        for (size_t lane = 0; lane < lane_count; ++lane) {
          const DayEnergy scalar =
              day_energy(sun_day(lat_rad[lane], days[t], {tracking}), radiation_mj[t][lane], air_c[t][lane], {}, pump);
          ASSERT_NEAR(on_array[t][lane], scalar.array_kwh_m2, 1e-4) << target;
          ASSERT_NEAR(made[t][lane], scalar.pv_kwh, 1e-4) << target;
          ASSERT_NEAR(taken[t][lane], scalar.pump_kwh, 1e-4) << target;
        }
      }
    }
  }
  use_vector_target("");
}

}  // namespace
}  // namespace sunlift::kernels
