#include "engine/sizing/monthly.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/sizing/cost.hpp"

namespace sunlift {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

// Sums in single precision must not deny a model its own rated output.
constexpr double enough = 1 - 1e-5;

bool is_by_power(const Pump& pump) { return pump.curve == nullptr && pump.efficiency > 0; }

}  // namespace

MonthlyTrial::MonthlyTrial(std::span<const Duty> duties, const Demand& demand, const Site& site,
                           const SizingTables& tables)
    : duties_(duties),
      demand_(demand),
      site_(site),
      tables_(tables),
      sun_(demand.sun ? *demand.sun : *tables.pumping.rated_sun),
      shares_(shares_of_peak(demand)) {
  systems_.reserve(duties.size());
  for (const Duty& duty : duties) {
    highest_lift_m_ = std::max(highest_lift_m_, systems_.emplace_back(duty.head, site, tables).static_m);
  }
}

Monthly MonthlyTrial::lifted(const Pump& pump, size_t duty, bool must_meet) const {
  const auto against = [&](const SystemCurve& system) {
    return response_of(pump, system, tables_.pumping).litres_per_day(sun_);
  };
  if (demand_.low_turn.relief_m == 0) return against(systems_[duty]);
  Monthly litres = against(systems_[duty].in_low_turn(demand_, site_, tables_));
  // It can do no better at the full head.
  for (size_t month = 0; must_meet && month < litres.size(); ++month) {
    if (litres[month] < enough * shares_[month] * duties_[duty].litres_per_day) return litres;
  }
  const Monthly high = against(systems_[duty]);
  for (size_t month = 0; month < litres.size(); ++month)
    litres[month] = demand_.low_turn.mixed(month, high[month], litres[month]);
  return litres;
}

Monthly MonthlyTrial::litres_per_day(const Pump& pump) const { return lifted(pump, 0, false); }

MonthlyTrial::Result MonthlyTrial::run(const Pump& pump, bool must_meet) const {
  Result result{{pump, unbounded}, unbounded};
  for (size_t i = 0; i < duties_.size(); ++i) {
    const Monthly litres = lifted(pump, i, must_meet);
    double sum = 0;
    for (size_t month = 0; month < litres.size(); ++month) {
      sum += litres[month];
      const double need = shares_[month] * duties_[i].litres_per_day;
      if (need > 0 && litres[month] < need * result.choice.share) result.choice.share = litres[month] / need;
    }
    result.litres = std::min(result.litres, sum);
    if (must_meet && result.choice.share < enough) break;
  }
  if (result.choice.share >= enough) result.choice.share = std::max(result.choice.share, 1.0);
  return result;
}

// The rated heads are fixed steps, as in a maker's range. The water rises with them to one peak, and then falls.
MonthlyTrial::Result MonthlyTrial::fit(const Pump& pump) const {
  if (!is_by_power(pump)) return run(pump);
  constexpr double steps_to_double = 3;
  constexpr int most_steps = 30;
  const double lowest = std::ceil(steps_to_double * std::log2(std::max(1.0, highest_lift_m_)));
  const auto at = [&](int step) { return run(rated_at(pump, std::exp2((lowest + step) / steps_to_double), site_)); };
  Result best = at(0);
  for (int step = 1; step <= most_steps; ++step) {
    const Result next = at(step);
    if (best.litres > 0 && !next.beats(best)) break;
    best = next;
  }
  return best;
}

std::vector<Pump> MonthlyTrial::candidates(const PumpLimits& limits) const {
  const bool is_rated = tables_.selection == SizingTables::Selection::rated_models;
  // The friction of a duty that a fixed size cannot meet is not that of its own flow.
  const Duty& highest = *std::ranges::max_element(duties_, {}, [](const Duty& duty) { return duty.head.total_m; });
  return candidate_pumps(site_, tables_,
                         is_rated                 ? 0
                         : site_.has_fixed_size() ? highest_lift_m_
                                                  : highest.head.total_m,
                         limits);
}

Pump MonthlyTrial::cheapest(int state, Choice* near_miss, double most_hp) const {
  // No array that makes less than the water takes need be tried.
  double least_wp = 0;
  for (size_t i = 0; i < duties_.size(); ++i) {
    const double high_m = systems_[i].static_m;
    const double low_m = systems_[i].in_low_turn(demand_, site_, tables_).static_m;
    for (size_t month = 0; month < shares_.size(); ++month) {
      const double lift_m = high_m - demand_.low_turn.share[month] * (high_m - low_m);
      const double wh = watts_per_l_s_m * shares_[month] * duties_[i].litres_per_day * lift_m / 3600;
      if (wh > least_wp * sun_.pv_kwh[month]) least_wp = wh / sun_.pv_kwh[month];
    }
  }
  const std::vector<Pump> pumps = candidates({0, most_hp, least_wp});
  for (const bool by_power : {false, true}) {
    Result best;
    double best_price = unbounded;
    for (const Pump& pump : pumps) {
      const double most_efficiency = by_power ? 1.1 * pump.efficiency * pump.drive_efficiency : pump.best_efficiency;
      if (is_by_power(pump) != by_power || pump.pv_wp * most_efficiency < least_wp) continue;
      // Among pumps that are sized by power, a larger one has a larger array and costs no less.
      if (by_power && best.choice.pump) break;
      if (pump.shutoff_head_m > pump.head_m && pump.shutoff_head_m <= highest_lift_m_) continue;
      const double price = by_power ? 0 : list_price(pump, duties_.front(), site_, tables_, state);
      if (best.choice.pump && (price > best_price || (price == best_price && pump.hp > best.choice.pump.hp))) continue;
      const Result result = by_power ? fit(pump) : run(pump, true);
      if (near_miss != nullptr && !best.choice.pump && result.choice.share < 1 &&
          result.choice.share > near_miss->share)
        *near_miss = result.choice;
      // Their water grows no faster than their size.
      if (by_power && result.choice.share > 0) least_wp = pump.pv_wp * most_efficiency / result.choice.share * enough;
      if (result.choice.share < 1 || (best.choice.pump && price == best_price && !result.beats(best))) continue;
      best = result;
      best_price = price;
    }
    if (best.choice.pump) return best.choice.pump;
  }
  return {};
}

Choice MonthlyTrial::best_of_size(double hp) const {
  const std::vector<Pump> pumps = candidates({hp, hp});
  for (const bool by_power : {false, true}) {
    Result best;
    for (const Pump& pump : pumps) {
      if (pump.hp != hp || is_by_power(pump) != by_power) continue;
      if (const Result result = fit(pump); result.litres > 0 && result.beats(best)) best = result;
    }
    if (best.choice.pump) return best.choice;
  }
  return {};
}

std::vector<Pump> MonthlyTrial::working_pumps() const {
  std::vector<Pump> pumps;
  for (const Pump& pump : candidates()) {
    if (const Result result = fit(pump); result.litres > 0) pumps.push_back(result.choice.pump);
  }
  return pumps;
}

}  // namespace sunlift
