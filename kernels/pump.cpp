#include "kernels/pump.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pump.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using PumpTag = hn::CappedTag<float, lane_count>;

void tuned_efforts(const AffinityPump& pump, const RatedPoint& rated, const SystemHead& system, Efforts& out) {
  const PumpTag d;
  const auto all = [d](double x) HWY_ATTR { return hn::Set(d, static_cast<float>(x)); };
  const ByFlow& shares = flow_shares();
  const double k = pump.shutoff_ratio;
  const double per_shutoff_m = 1 / (k * rated.head_m);
  const auto most_flow = all(pump.flow_at_no_head());
  for (size_t step = 0; step < out.kw.size(); step += hn::Lanes(d)) {
    const auto flow = hn::Mul(hn::LoadU(d, &shares[step]), most_flow);
    const auto l_s = hn::Mul(flow, all(rated.l_s));
    const auto friction_m = hn::Mul(
        l_s, hn::MulAdd(all(system.smooth), hn::Sqrt(hn::Mul(l_s, hn::Sqrt(l_s))), hn::Mul(all(system.rough), l_s)));
    const auto s2 = hn::MulAdd(hn::Add(all(system.static_m), friction_m), all(per_shutoff_m),
                               hn::Mul(hn::Mul(all((k - 1) / k), flow), flow));
    const auto power =
        hn::Mul(s2, hn::MulAdd(all(pump.shutoff_power), hn::Sqrt(s2), hn::Mul(all(1 - pump.shutoff_power), flow)));
    hn::StoreU(s2, d, &out.speed_squared[step]);
    hn::StoreU(hn::Mul(power, all(rated.kw)), d, &out.kw[step]);
  }
}

// Each step from one flow to the next adds to every level as far as the level's power, and the pump's speed, reach.
float tuned_flows_by_level(const Efforts& efforts, float largest_flow, ByLevel<float>& flows) {
  const PumpTag d;
  const auto& [s2, kw] = efforts;
  const ByFlow& shares = flow_shares();
  size_t steps = 0;
  for (size_t step = 0; step < s2.size(); step += hn::Lanes(d))
    steps += hn::CountTrue(d, hn::Lt(hn::LoadU(d, &s2[step]), hn::Set(d, 1)));
  steps = std::min(steps, flow_steps);
  if (steps == 0) {
    flows = {};
    return 0;
  }

  // The power that each step takes, and the flow that it adds for each kW.
  ByFlow width;
  ByFlow slope;
  for (size_t first = 0; first < flow_steps; first += hn::Lanes(d)) {
    const size_t step = std::min(first, flow_steps - hn::Lanes(d));
    const auto more_kw = hn::Max(hn::Sub(hn::LoadU(d, &kw[step + 1]), hn::LoadU(d, &kw[step])), hn::Set(d, 1e-9F));
    const auto more =
        hn::Mul(hn::Sub(hn::LoadU(d, &shares[step + 1]), hn::LoadU(d, &shares[step])), hn::Set(d, largest_flow));
    hn::StoreU(more_kw, d, &width[step]);
    hn::StoreU(hn::Div(more, more_kw), d, &slope[step]);
  }
  const size_t last = steps - 1;
  if (s2[steps] > 1) width[last] *= (1 - s2[last]) / (s2[steps] - s2[last]);

  static constexpr ByLevel<float> level_kw = [] {
    ByLevel<float> each{};
    for (size_t level = 0; level < each.size(); ++level) each[level] = static_cast<float>(level * level_step_kw);
    return each;
  }();
  flows[0] = 0;
  // Three sums at a time keep the processor busy. The last vectors may overlap.
  for (size_t first = 1; first < power_levels; first += 3 * hn::Lanes(d)) {
    const auto start = [&](size_t vector) {
      return std::min(first + vector * hn::Lanes(d), power_levels - hn::Lanes(d));
    };
    const auto low_kw = hn::LoadU(d, &level_kw[start(0)]);
    const auto middle_kw = hn::LoadU(d, &level_kw[start(1)]);
    const auto high_kw = hn::LoadU(d, &level_kw[start(2)]);
    auto low = hn::Zero(d);
    auto middle = hn::Zero(d);
    auto high = hn::Zero(d);
    for (size_t step = 0; step < steps; ++step) {
      const auto add = [&](auto at_kw, auto sum) HWY_ATTR {
        const auto spare = hn::Max(hn::Sub(at_kw, hn::Set(d, efforts.kw[step])), hn::Zero(d));
        return hn::MulAdd(hn::Min(spare, hn::Set(d, width[step])), hn::Set(d, slope[step]), sum);
      };
      low = add(low_kw, low);
      middle = add(middle_kw, middle);
      high = add(high_kw, high);
    }
    hn::StoreU(low, d, &flows[start(0)]);
    hn::StoreU(middle, d, &flows[start(1)]);
    hn::StoreU(high, d, &flows[start(2)]);
  }
  return kw[last] + width[last];
}

void tuned_totals(const HoursByLevel& hours, const ByLevel<float>& per_hour, Lanes& sums) {
  const PumpTag d;
  for (size_t month = 0; month < 12; month += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    for (size_t level = 0; level < hours.levels_used; ++level)
      sum = hn::MulAdd(hn::Load(d, &hours.hours[level][month]), hn::Set(d, per_hour[level]), sum);
    hn::Store(sum, d, &sums[month]);
  }
}

void tuned_daily_water(const HourlyPower& power, const ByLevel<Lanes>& litres_per_hour, std::span<Lanes> litres) {
  const PumpTag d;
  for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    int index = 0;
    for (size_t day = 0; day < litres.size(); ++day) {
      auto sum = hn::Zero(d);
      for (; index < power.day_ends[day]; ++index) {
        const auto& [at, duration_h] = power.hours[index];
        const auto low = hn::Load(d, &litres_per_hour[at.below][lane]);
        const auto high = hn::Load(d, &litres_per_hour[at.below + 1][lane]);
        sum = hn::MulAdd(hn::MulAdd(hn::Sub(high, low), hn::Set(d, at.beyond), low), hn::Set(d, duration_h), sum);
      }
      hn::Store(sum, d, &litres[day][lane]);
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(tuned_efforts);
HWY_EXPORT(tuned_flows_by_level);
HWY_EXPORT(tuned_totals);
HWY_EXPORT(tuned_daily_water);

const ByFlow& flow_shares() {
  static const ByFlow shares = [] {
    ByFlow each;
    for (size_t step = 0; step < each.size(); ++step)
      each[step] = static_cast<float>(std::pow(1.0 * step / flow_steps, 1.6));
    return each;
  }();
  return shares;
}

Efforts efforts_of(const AffinityPump& pump, const RatedPoint& rated, const SystemHead& system) {
  Efforts efforts;
  HWY_DYNAMIC_DISPATCH(tuned_efforts)(pump, rated, system, efforts);
  return efforts;
}

float flows_by_level(const Efforts& efforts, float largest_flow, ByLevel<float>& flows) {
  return HWY_DYNAMIC_DISPATCH(tuned_flows_by_level)(efforts, largest_flow, flows);
}

std::array<float, 12> HoursByLevel::totals(const ByLevel<float>& per_hour) const {
  Lanes sums;
  HWY_DYNAMIC_DISPATCH(tuned_totals)(*this, per_hour, sums);
  std::array<float, 12> months;
  std::copy_n(sums.data(), months.size(), months.begin());
  return months;
}

void daily_water(const HourlyPower& power, const ByLevel<Lanes>& litres_per_hour, std::span<Lanes> litres) {
  HWY_DYNAMIC_DISPATCH(tuned_daily_water)(power, litres_per_hour, litres);
}

}  // namespace sunlift::kernels
#endif
