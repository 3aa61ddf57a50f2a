#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "engine/core/error.hpp"
#include "engine/supply/farm.hpp"
#include "engine/supply/reliability.hpp"
#include "io/config/assumptions.hpp"
#include "io/config/country.hpp"
#include "tests/engine/supply/made_up_cell.hpp"

namespace sunlift {
namespace {

using kernels::Lanes;
using testing::any_plots;
using testing::MadeUpCell;
using testing::plot_of;

const SunTable& made_up_sun() {
  static const DemandTable table(std::make_shared<MadeUpCell>());
  static const SunTable sun(table);
  return sun;
}

const SupplyRules& usual_rules() {
  static const SupplyRules rules = economics::read_supply_rules({});
  return rules;
}

const SoilTraits& loam() { return builtin_agronomy().soils[3].traits; }

std::vector<double> own_lane(const DailyLanes& daily) {
  std::vector<double> values;
  for (const Lanes& day : daily) values.push_back(day[MadeUpCell::cell]);
  return values;
}

std::vector<Operation> operate(const std::vector<Plot>& plots, double days_per_month, const std::vector<Rig>& rigs) {
  const Site site{.location = MadeUpCell::centre, .plots = plots, .days_per_month = days_per_month};
  const Demand demand = demand_of(site, &made_up_sun().table());
  return SiteSupply(site, demand, made_up_sun(), usual_rules()).operate(rigs);
}

/// 1 m² plots that hold 100 mm above wilting and lose 10 mm a day, over one month without rain.
kernels::Farm small_farm(std::initializer_list<double> initial_mm, int days, double days_per_month) {
  kernels::Farm farm{.stretches = {{0, days, 0, true, true}}, .years = 1, .days_per_month = days_per_month};
  for (const double initial : initial_mm) {
    farm.stretches[0].growing.push_back({static_cast<int>(farm.plots.size())});
    farm.plots.push_back({{0, 100, 200, 1000, initial, 50, 100}, 50, 0, 1, std::vector<double>(days, 1)});
  }
  return farm;
}

kernels::FarmTotals<double> run_dry(const kernels::Farm& farm, double litres_per_day) {
  return kernels::run_farm(farm, std::vector<double>(31, 10), std::vector<double>(31, 0),
                           std::vector<double>(31, litres_per_day), 0);
}

TEST(CoupledRun, TheDriestPlotDrinksFirstAndStressFollowsIrrigation) {
  // The second plot takes all 15 litres and reaches 35 mm, so Ks is 0.7. The first stays at 40 mm, with Ks 0.8.
  const auto totals = run_dry(small_farm({40, 20}, 1, 31), 15);
  EXPECT_DOUBLE_EQ(totals.missed_et_mm[0], 2);
  EXPECT_DOUBLE_EQ(totals.missed_et_mm[1], 3);
  EXPECT_DOUBLE_EQ(totals.pumped_litres[0], 15);
  EXPECT_DOUBLE_EQ(totals.short_litres[0], 5);
}

TEST(CoupledRun, ARefillGoesOnUntilFieldCapacityOrTheMonthsLastPumpingDay) {
  // From 40 mm: 30 litres, 30 more though it is past the trigger, the last 20, and then nothing.
  EXPECT_DOUBLE_EQ(run_dry(small_farm({40}, 5, 31), 30).pumped_litres[0], 80);
  EXPECT_DOUBLE_EQ(run_dry(small_farm({40}, 5, 2), 30).pumped_litres[0], 60);
  EXPECT_DOUBLE_EQ(run_dry(small_farm({40}, 5, 1.5), 30).pumped_litres[0], 45);
}

RC_GTEST_PROP(CoupledRun, AnUnlimitedPumpThatMayRunEveryDayReproducesRzwb, ()) {
  const std::vector<Plot> plots = any_plots(5);
  const Operation operation = operate(plots, 31, {{1, 1, 1e12, 24}}).front();
  const Demand demand = demand_of({.location = MadeUpCell::centre, .plots = plots}, &made_up_sun().table());
  for (size_t month = 0; month < 12; ++month) {
    RC_ASSERT(std::abs(operation.pumped_litres[month] - demand.gross_litres[month]) <= 1e-4 * demand.peak_litres);
  }
  RC_ASSERT(operation.good_years == 10);
}

TEST(CoupledRun, TheTunedKernelMatchesTheScalarOneOnEveryTarget) {
  std::vector<Plot> plots{plot_of("wheat", {11, 15}, 4000), plot_of("paddy_ponded", {7, 1}, 2000),
                          plot_of("tomato", {1, 20}, 1500), plot_of("fruit_tree_high", {2, 29}, 1000),
                          plot_of("onion", {12, 1}, 700)};
  plots[2].calendar.depth_mm = 15;
  const Forcing& forcing = made_up_sun().table().forcing(0);
  const auto energy = made_up_sun().tile(0, {})->pump_energy({0.15, 0.75});
  kernels::PumpLanes pumps{{{energy->kwh}}};
  for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
    pumps.terms[0].litres_per_kwh[lane] = 3000.0F * lane;
    pumps.assured_litres[lane] = lane % 3 == 0 ? 11000.0F * lane : 0;
  }
  for (size_t count = 1; count <= plots.size(); ++count) {
    const kernels::Farm farm = lay_out_farm(std::span(plots).first(count), 20.5, loam(), {});
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
      std::vector<double> solar = own_lane(energy->kwh);
      for (double& litres : solar) litres *= pumps.terms[0].litres_per_kwh[lane];
      const auto scalar =
          run_farm(farm, own_lane(forcing.et0_mm), own_lane(forcing.rain_mm), solar, pumps.assured_litres[lane]);
      for (const std::string& target : kernels::vector_targets()) {
        SCOPED_TRACE(target + ", plots " + std::to_string(count) + ", pump " + std::to_string(lane));
        kernels::use_vector_target(target);
        const auto tuned = run_farm(farm, forcing.et0_mm, forcing.rain_mm, MadeUpCell::cell, pumps);
        const double litres = 1e-4 * (sum_of(scalar.pumped_litres) + sum_of(scalar.short_litres));
        for (size_t month = 0; month < 12; ++month) {
          ASSERT_NEAR(tuned.pumped_litres[month][lane], scalar.pumped_litres[month], litres);
          ASSERT_NEAR(tuned.grid_litres[month][lane], scalar.grid_litres[month], litres);
          ASSERT_NEAR(tuned.short_litres[month][lane], scalar.short_litres[month], litres);
        }
        for (size_t slot = 0; slot < scalar.crop_et_mm.size(); ++slot) {
          ASSERT_NEAR(tuned.crop_et_mm[slot], scalar.crop_et_mm[slot], 0.01);
          ASSERT_NEAR(tuned.missed_et_mm[slot][lane], scalar.missed_et_mm[slot], 0.1);
        }
      }
    }
  }
  kernels::use_vector_target("");
}

RC_GTEST_PROP(CoupledRun, EnergyIsWhatTheSunMakesAndTheWaterTakes, ()) {
  const Rig rig{*rc::gen::element(0.9, 3.0, 6.0), 2.2, 8000, *rc::gen::element(0.0, 7.0), *rc::gen::element(1.0, 0.76)};
  const Operation operation = operate(any_plots(3), *rc::gen::inRange(1, 32), {rig}).front();

  // What 1 kWp makes, hour by hour in double precision.
  static const double made_kwh_per_kwp = [] {
    const Study& study = made_up_sun().table().study();
    const Atmosphere air = made_up_sun().table().atmosphere(0);
    const std::vector<double> radiation_mj = own_lane(solar_radiation_mj(air, Tile(study.land, 0), study.record));
    double kwh = 0;
    for (int day = 0; day < study.record.days(); ++day) {
      const auto sun =
          kernels::sun_day(MadeUpCell::centre.lat * std::numbers::pi / 180, day_of_year(study.record.date(day)), {});
      const double air_c = kernels::daytime_air_c(air.tmax_c[day][MadeUpCell::cell], air.tmin_c[day][MadeUpCell::cell]);
      kwh += day_energy(sun, radiation_mj[day], air_c, usual_rules().array.module, {}).pv_kwh;
    }
    return kwh / study.record.years();
  }();
  const double made_kwh = rig.array_kwp * made_kwh_per_kwp;
  RC_ASSERT(std::abs(sum_of(operation.made_kwh) - made_kwh) < 1e-4 * made_kwh);
  const double taken_kwh = sum_of(operation.pumped_litres) / 8000 / rig.drive_efficiency;
  RC_ASSERT(std::abs(sum_of(operation.used_kwh) + sum_of(operation.imported_kwh) - taken_kwh) < 1e-6 * made_kwh);
  RC_ASSERT(sum_of(operation.used_kwh) <= made_kwh - sum_of(operation.unusable_kwh) + 1e-4 * made_kwh);
  RC_ASSERT(std::ranges::min(operation.unusable_kwh) >= 0);
  RC_ASSERT(rig.grid_hours > 0 || sum_of(operation.imported_kwh) == 0);
}

RC_GTEST_PROP(Reliability, EachPumpHasTheYearsOfItsOwnRunAndTheSmallestWithEnoughIsChosen, ()) {
  static const auto nepal = read_country(Settings::from_toml("country = 'nepal'", "test"), nullptr);
  Site site = nepal->defaults;
  site.location = MadeUpCell::centre;
  site.plots = any_plots(4);
  site.days_per_month = *rc::gen::resize(100, rc::gen::inRange(4, 32));
  site.head_m = *rc::gen::resize(100, rc::gen::inRange(10, 120));
  Sizing sizing = size_site(site, nepal->tables, &made_up_sun().table());
  const SiteSupply supply(site, sizing.demand, made_up_sun(), usual_rules());
  std::optional<double> smallest_reliable_hp;
  for (const Pump& pump : candidate_pumps(site, nepal->tables, *site.head_m)) {
    const Rig alone = rig_of(pump, site, nepal->tables, usual_rules());
    const int own_years = supply.operate({&alone, 1}).front().good_years;
    if (own_years >= 8 && !smallest_reliable_hp) smallest_reliable_hp = pump.hp;
    if (pump.hp > 5) continue;
    sizing.baseline.pump = pump;
    const Reliability found = assess_reliability(site, nepal->tables, sizing, supply);
    RC_ASSERT(found.manual.operation.value_or(Operation{.good_years = -1}).good_years == own_years);
  }
  RC_ASSERT(assess_reliability(site, nepal->tables, sizing, supply).reliable.design.pump.hp ==
            smallest_reliable_hp.value_or(0));
}

TEST(Reliability, ARatedModelGivesItsRatedOutputOnTheRatedDayAndLessThroughANarrowPipe) {
  const auto india = read_country(Settings::from_toml("country = 'india'", "test"), nullptr);
  Site site = india->defaults;
  site.source.depth_m = 25;
  site.pipe = {.length_m = 50, .diameter_mm = 100};
  const Pump model_iii{
      .stages = 1, .hp = 3, .pv_wp = 3000, .head_m = 30, .litres_per_day = 105000, .shutoff_head_m = 45};
  SupplyRules rules = usual_rules();
  const auto rated_day_litres = [&] {
    const Rig rig = rig_of(model_iii, site, india->tables, rules);
    return rig.litres_per_kwh * rig.array_kwp * rated_day_kwh_per_kwp(rig.limits(rules), rules);
  };
  EXPECT_NEAR(rated_day_litres(), 105000, 1e-6);
  site.pipe.diameter_mm = 40;
  const double throttled = rated_day_litres();
  EXPECT_NEAR(throttled, 105000 * std::sqrt((45 - duty_for(site, india->tables, throttled).head.total_m) / 15), 500);
  EXPECT_LT(throttled, 90000);

  site.head_m = 15;
  rules.credit_low_head = true;
  EXPECT_NEAR(rated_day_litres(), 105000 * std::numbers::sqrt2, 110);
  // With no losses and no limits, 1 kWp makes the rated day's 7.15 kWh.
  rules.array.module = {0, 45, 0};
  EXPECT_NEAR(rated_day_kwh_per_kwp({0, 9}, rules), 7.15, 1e-3);
  // Its noon is 0.936 kW, so 3 HP clips 3 kWp above 0.746. Integrating the clipped sine leaves 6.528 kWh.
  rules.start_share = 0;
  site.head_m = 30;
  EXPECT_NEAR(rig_of(model_iii, site, india->tables, rules).litres_per_kwh, 105000 / (3 * 6.528), 5);
}

TEST(Farm, AlikePlotsAreOneAndTooManyUnlikeAreRefused) {
  std::vector<Plot> plots(500, plot_of("wheat", {11, 15}, 10));
  EXPECT_DOUBLE_EQ(lay_out_farm(plots, 20, loam(), {}).plots.at(0).litres_per_mm, 500 * 10 / 0.5);
  for (int i = 0; i < 65; ++i) plots[i].calendar.planting = {1 + i / 28, 1 + i % 28};
  EXPECT_THROW(lay_out_farm(plots, 20, loam(), {}), InputError);
}

}  // namespace
}  // namespace sunlift
