// Expected values are those of the India sizing tool's manual, of MNRE's tables, or worked out from its formulas.
#include <cmath>

#include "engine/sizing/advice.hpp"
#include "tests/engine/sizing/sites.hpp"

namespace sunlift::testing {
namespace {

TEST(India, ChoosesTheModelsOfTheManualsScreens) {
  const SiteInput well = bare_site("india");
  EXPECT_EQ(baseline_of(well, 50969, 26.5).pump.model, "Model-II");
  EXPECT_EQ(baseline_of(well, 50969, 29.3).pump.model, "Model-II");
  EXPECT_EQ(baseline_of(well, 254847, 29.9).status, Status::redesign);
  EXPECT_EQ(baseline_of(well, 200000, 28.7).status, Status::redesign);
  // The screen shows Model-VI, but the manual's stated rule gives this.
  EXPECT_EQ(baseline_of(well, 76454, 26.7).pump.model, "Model-III");
}

TEST(India, ADutyExactlyAtTheRatingFits) {
  const SiteInput well = bare_site("india");
  EXPECT_EQ(baseline_of(well, 63000, 30).pump.model, "Model-II");
  EXPECT_EQ(baseline_of(well, 63001, 30).pump.model, "Model-III");
  EXPECT_EQ(baseline_of(well, 63000, 30.01).pump.model, "Model-IV");
  EXPECT_EQ(baseline_of(bare_site("india", "motor = 'DC'"), 68400, 30).pump.model, "Model-II");
}

TEST(India, TheMisprintedOutputIsCorrected) {
  const SiteInput pond = bare_site("india", "motor = 'DC'\nsource = 'pond'");
  const Pump pump = baseline_of(pond, 700000, 9).pump;
  EXPECT_EQ(pump.model, "Model-VIII");
  EXPECT_EQ(pump.litres_per_day, 742500);
}

TEST(India, HeadFollowsTheManualsFormula) {
  const SiteInput input = site_from(R"(country = "india"
litres_per_day = 108000
lift_m = 2
elevation_m = 3
operating_head_m = 10
source = {type = "tube_well", depth_m = 20}
pipe = {length_m = 50, diameter_mm = 63, suction_diameter_mm = 80})");
  const auto loss = [](double length_m, double mm) {
    return 789000 * length_m * std::pow(5, 1.75) / std::pow(mm, 4.75);
  };
  const Duty duty = sizing_of(input).baseline.duty;
  EXPECT_DOUBLE_EQ(duty.flow_l_s, 5);
  EXPECT_NEAR(duty.head.total_m, 2 + 19 + 3 + 11 + 1.1 * (loss(19, 80) + loss(50, 63)), 1e-12);
}

TEST(India, SurfacePumpsNeedShallowWaterInEveryScenario) {
  const auto type_at = [](const std::string& more) {
    return sizing_of(site_from("country = 'india'\nlitres_per_day = 60000\n" + more)).baseline.pump.type;
  };
  EXPECT_EQ(type_at("source = {type = 'open_well', depth_m = 7}"), PumpType::surface);
  EXPECT_EQ(type_at("source = {type = 'open_well', depth_m = 7.1}"), PumpType::submersible);
  EXPECT_EQ(type_at("source = {type = 'tube_well', depth_m = 5}"), PumpType::submersible);
  EXPECT_EQ(type_at("source = {type = 'pond', depth_m = 6}\nscenarios.deeper_water_percent = 20"),
            PumpType::submersible);
  EXPECT_EQ(type_at("source = {type = 'pond', depth_m = 3}\npump_type = 'submersible'"), PumpType::submersible);
}

TEST(India, PrintedRulesCapTheDepth) {
  const std::string well = "country = 'india'\nlitres_per_day = 60000\nsource = {type = 'open_well', depth_m = 10}\n";
  EXPECT_EQ(sizing_of(site_from(well)).baseline.duty.head.geodetic_m, 10);
  const Design printed = sizing_of(site_from(well + "printed_rules = true")).baseline;
  EXPECT_EQ(printed.duty.head.geodetic_m, 7);
  EXPECT_EQ(printed.pump.type, PumpType::surface);
}

TEST(India, TheRecommendationMeetsEveryScenario) {
  const SiteInput input = site_from(R"(country = "india"
litres_per_day = 60000
source.depth_m = 28
scenarios = {more_water_percent = 50, deeper_water_percent = 20, target_litres_per_day = 80000})");
  const Sizing sizing = sizing_of(input);
  const Design more = sizing.scenarios[0].value_or(Design{});
  const Design deeper = sizing.scenarios[1].value_or(Design{});
  const Design target = sizing.scenarios[2].value_or(Design{});
  const Head& base = sizing.baseline.duty.head;
  EXPECT_NEAR(more.duty.head.friction_m(), base.friction_m() * std::pow(1.5, 1.75), 1e-12);
  EXPECT_NEAR(deeper.duty.head.total_m, base.total_m + 0.2 * 0.95 * 28, 1e-12);
  EXPECT_NEAR(target.duty.head.total_m, 0.95 * 28 + base.friction_m() * std::pow(80.0 / 60, 1.75), 1e-12);
  EXPECT_EQ(target.duty.litres_per_day, 80000);
  // Each scenario takes 3 HP, but neither 3 HP model meets both.
  EXPECT_EQ(more.pump.model, "Model-III");
  EXPECT_EQ(deeper.pump.model, "Model-IV");
  EXPECT_EQ(sizing.recommended.pump.model, "Model-VI");
}

TEST(India, ATargetVolumeHasItsOwnFrictionUnlessThePrintedRuleIsAskedFor) {
  const std::string site = R"(country = "india"
litres_per_day = 30000
source.depth_m = 28
pipe = {length_m = 100, diameter_mm = 50}
scenarios.target_litres_per_day = 100000
)";
  const auto target_of = [](const std::string& toml) {
    return sizing_of(site_from(toml)).scenarios[2].value_or(Design{});
  };
  // Blasius over the well's pipe and the delivery pipe, with a tenth more for fittings.
  const double slope = 789000 * std::pow(100000 / 21600.0, 1.75) / std::pow(50, 4.75);
  EXPECT_NEAR(target_of(site).duty.head.total_m, 26.6 + 1.1 * slope * 126.6, 1e-9);
  EXPECT_EQ(target_of(site).pump.hp, 5);
  EXPECT_EQ(target_of(site + "printed_rules = true").pump.hp, 3);
}

TEST(India, ARedesignSaysWhatWouldFit) {
  const SiteInput much = site_from("country = 'india'\nlitres_per_day = 200000\nhead_m = 28.7");
  const Shortfall water = explain_redesign(sizing_of(much).baseline.duty, much.site, much.tables());
  EXPECT_EQ(water.reason, Shortfall::Reason::too_much_water);
  EXPECT_NEAR(water.served_share, 189000.0 / 200000, 1e-8);
  EXPECT_EQ(water.best.model, "Model-XII");
  EXPECT_EQ(water.motor, Motor::dc);

  const SiteInput deep = site_from("country = 'india'\nlitres_per_day = 1000\nsource.depth_m = 120");
  const Shortfall head = explain_redesign(sizing_of(deep).baseline.duty, deep.site, deep.tables());
  EXPECT_EQ(head.reason, Shortfall::Reason::head_too_high);
  EXPECT_EQ(head.max_head_m, 100);
  EXPECT_EQ(head.served_share, 0);
}

TEST(India, SubsidyIsSplitByState) {
  const Cost bihar = baseline_of(bare_site("india", "state = 'Bihar'"), 100000, 30).cost;
  EXPECT_EQ(bihar.total, 181100);
  EXPECT_EQ(bihar.centre, 54330);
  EXPECT_EQ(bihar.state, 54330);
  EXPECT_EQ(bihar.beneficiary, 72440);
  const Cost assam = baseline_of(bare_site("india", "state = 'assam'"), 100000, 30).cost;
  EXPECT_EQ(assam.total, 197300);
  EXPECT_EQ(assam.centre, 98650);
  EXPECT_EQ(assam.state, 59190);
}

TEST(India, ATenHpPumpGetsTheSubsidyOfSevenAndAHalf) {
  const Cost cost = baseline_of(bare_site("india"), 180000, 45).cost;
  EXPECT_EQ(cost.total, 445000);
  EXPECT_NEAR(cost.subsidy, 0.6 * 355100, 0.005);
}

TEST(India, NoWaterNeedsNoPump) {
  const Design design = baseline_of(bare_site("india"), 0, 500);
  EXPECT_EQ(design.status, Status::ok);
  EXPECT_FALSE(design.pump);
  EXPECT_EQ(design.cost.total, 0);
}

}  // namespace
}  // namespace sunlift::testing
