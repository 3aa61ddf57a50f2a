#include <rapidcheck.h>

#include <cmath>

#include "engine/sizing/advice.hpp"
#include "tests/engine/sizing/sites.hpp"

namespace sunlift::testing {
namespace {

int pick(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

// Any site of either country. The water is spread evenly over its orders of magnitude.
SiteInput any_site() {
  static const std::array<SiteInput, 2> countries{bare_site("india"), bare_site("nepal")};
  SiteInput input = countries[pick(0, 1)];
  Site& site = input.site;
  site.head_m.reset();
  site.litres_per_day = std::pow(10, pick(300, 570) / 100.0);
  site.source = {static_cast<SourceType>(pick(0, 6)), std::pow(10, pick(0, 200) / 100.0)};
  site.lift_m = input.tables().country == "nepal" ? pick(0, 300) : 0;
  site.pipe = {1.0 * pick(0, 300), 1.0 * pick(50, 150), std::nullopt, pick(0, 1) * 0.15};
  site.motor = static_cast<Motor>(pick(0, 1));
  site.state = pick(0, static_cast<int>(input.tables().states.size()) - 1);
  site.printed_rules = pick(0, 4) == 0;
  if (pick(0, 1) == 0) site.subsidy = {pick(0, 70) / 100.0, pick(0, 30) / 100.0, pick(0, 3000) * 1000.0};
  return input;
}

// RapidCheck's hundred cases are too few to meet every edge of the tables.
template <class Property>
void holds(Property property) {
  for (int round = 0; round < 20; ++round) {
    rc::detail::TestParams params;
    params.seed = round;
    const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
    if (result.is<rc::detail::SuccessResult>()) continue;
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    FAIL() << message.str();
  }
}

TEST(SizingProperties, MoreWaterOrHeadNeverGivesASmallerPump) {
  holds([] {
    SiteInput input = any_site();
    const Design before = sizing_of(input).baseline;
    input.site.litres_per_day = before.duty.litres_per_day * (1 + pick(0, 50) / 100.0);
    input.site.source.depth_m += pick(0, 200) / 10.0;
    const Design after = sizing_of(input).baseline;
    RC_ASSERT(after.duty.head.total_m >= before.duty.head.total_m);
    if (!after.pump) return;
    RC_ASSERT(before.pump.stages > 0);
    RC_ASSERT(after.pump.stages >= before.pump.stages);
    // Two stages are rounded up one by one: see StagesFollowTheLimitsOfHeadAndPower.
    if (after.pump.stages == before.pump.stages) RC_ASSERT(after.pump.hp >= before.pump.hp);
  });
}

TEST(SizingProperties, TheChosenPumpIsTheSmallestThatMeetsTheDuty) {
  holds([] {
    const SiteInput input = any_site();
    const Design design = sizing_of(input).baseline;
    if (design.pump) {
      RC_ASSERT(design.pump.head_m >= design.duty.head.total_m);
      RC_ASSERT(design.pump.litres_per_day >= design.duty.litres_per_day);
    }
    for (const Pump& other : candidate_pumps(input.site, input.tables(), design.duty.head.total_m)) {
      if (!design.pump || other.hp < design.pump.hp) RC_ASSERT(other.litres_per_day < design.duty.litres_per_day);
    }
  });
}

TEST(SizingProperties, TheSubsidyIsItsShareUpToTheCapAndTheRestIsTheOwners) {
  holds([] {
    SiteInput input = any_site();
    const double centre = pick(0, 70) / 100.0;
    const double state = pick(0, 30) / 100.0;
    const double cap = pick(0, 3000) * 1000.0;
    input.site.subsidy = {centre, state, cap};
    const Cost cost = sizing_of(input).baseline.cost;
    RC_ASSERT(std::abs(cost.subsidy - std::min((centre + state) * cost.total, cap)) < 0.006);
    RC_ASSERT(std::abs(cost.centre * state - cost.state * centre) < 0.011);
    RC_ASSERT(std::abs(cost.subsidy + cost.beneficiary - cost.total) < 1e-6);
    RC_ASSERT(std::abs(cost.centre + cost.state - cost.subsidy) < 1e-6);
    RC_ASSERT(std::min({cost.centre, cost.state, cost.beneficiary}) >= 0);
  });
}

TEST(SizingProperties, AdviceWorksWhenItIsTaken) {
  holds([] {
    SiteInput input = any_site();
    const Design design = sizing_of(input).baseline;
    if (!design.pump) {
      const double share = explain_redesign(design.duty, input.site, input.tables()).served_share;
      RC_ASSERT(baseline_of(input, design.duty.litres_per_day * share).status == Status::ok);
      RC_ASSERT(baseline_of(input, design.duty.litres_per_day * (share + 1e-6)).status == Status::redesign);
    }
    const std::optional<NarrowPipe> narrow = check_pipe(design.duty, input.site, input.tables());
    if (!narrow || !narrow->suggested_mm) return;
    input.site.pipe.diameter_mm = *narrow->suggested_mm;
    RC_ASSERT(!check_pipe(sizing_of(input).baseline.duty, input.site, input.tables()).has_value());
  });
}

}  // namespace
}  // namespace sunlift::testing
