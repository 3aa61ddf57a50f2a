#include "kernels/peak.hpp"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "kernels/balance.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using SpinTag = hn::CappedTag<float, lane_count>;

template <size_t>
using Chain = hn::Vec<SpinTag>;

// Some cores have one set of units for adding and another for multiplying, so half of the chains go to each.
template <size_t... i>
struct Chains {
  static HWY_INLINE double run(int rounds, volatile float& seed, Chain<i>... sum, Chain<i>... product) {
    const auto one = hn::Set(SpinTag(), seed);
    for (int round = 0; round < rounds; ++round) ((sum = hn::Add(sum, one), product = hn::Mul(product, one)), ...);
    seed = std::min({hn::GetLane(sum)..., hn::GetLane(product)...});
    return 2.0 * sizeof...(i) * rounds * static_cast<double>(hn::Lanes(SpinTag()));
  }
};

template <size_t... i>
HWY_INLINE double spin_chains(int rounds, volatile float& seed, std::index_sequence<i...> /*pairs*/) {
  return Chains<i...>::run(rounds, seed, (static_cast<void>(i), hn::Set(SpinTag(), seed))...,
                           (static_cast<void>(i), hn::Set(SpinTag(), seed))...);
}

// Returns the count of operations.
double spin(int rounds, volatile float& seed) { return spin_chains(rounds, seed, std::make_index_sequence<7>()); }

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(spin);

// Crops of 100 to 200 days on loam, planted on the 1st or the 15th of a month in each of ten years.
class ProbeSlices::MadeUpTile {
 public:
  MadeUpTile() {
    for (int month = 0; month < 120; ++month) {
      constexpr std::array lengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
      for (const int half : {0, 1}) starts_[month % 12 * 2 + half].push_back({month_starts_.back() + 14 * half, month});
      month_starts_.push_back(month_starts_.back() + lengths[month % 12] + (month % 48 == 37 ? 1 : 0));
    }
    et0_mm_.assign(month_starts_.back(), Lanes::all(5));
    rain_mm_.assign(month_starts_.back(), Lanes::all(1));
    std::array<Bucket, lane_count> loam;
    loam.fill({120, 250, 450, 300, 250, 185, 250});
    for (size_t crop = 0; crop < crops_at_once; ++crop)
      crops_.emplace_back(BucketLanes(loam), std::vector<double>(100 + 20 * crop, 1.0), et0_mm_[0]);
  }

  // Returns the count of operations.
  double run_dates() {
    std::array<MonthlyLanes, crops_at_once> booked_mm{};
    std::array<CropToBook, crops_at_once> jobs;
    size_t days = 0;
    for (size_t crop = 0; crop < jobs.size(); ++crop) {
      jobs[crop] = {&crops_[crop], booked_mm[crop]};
      days += crops_[crop].kc.size();
    }
    size_t seasons = 0;
    // Every fifth date, so that a slice is short and yet takes its share of the seasons that leap years split.
    for (size_t date = 0; date < starts_.size(); seasons += starts_[date].size(), date += 5)
      root_zone_balance(jobs, {month_starts_, starts_[date]}, et0_mm_, rain_mm_);
    return static_cast<double>(seasons * days * lane_count) * balance_operations_per_day;
  }

 private:
  std::vector<CropLanes> crops_;
  std::vector<int> month_starts_{0};
  std::array<std::vector<SeasonStart>, 24> starts_;
  std::vector<Lanes> et0_mm_;
  std::vector<Lanes> rain_mm_;
};

ProbeSlices::ProbeSlices() : tile_(std::make_unique<MadeUpTile>()) {}
ProbeSlices::~ProbeSlices() = default;

double ProbeSlices::run_balance() { return tile_->run_dates(); }

double ProbeSlices::run_peak() {
  volatile float seed = 1;
  return HWY_DYNAMIC_DISPATCH(spin)(60'000, seed);
}

double measure_peak_operations() { return measure_balance_against_peak(0.1).peak; }

BalanceAgainstPeak measure_balance_against_peak(double seconds) {
  using Clock = std::chrono::steady_clock;
  const auto seconds_since = [](Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  ProbeSlices slices;
  const auto rate_of = [&](double (ProbeSlices::*slice)()) {
    const auto start = Clock::now();
    const double operations = (slices.*slice)();
    return operations / seconds_since(start);
  };
  BalanceAgainstPeak best;
  for (const auto first = Clock::now(); best.peak == 0 || seconds_since(first) < seconds;) {
    best.balance = std::max(best.balance, rate_of(&ProbeSlices::run_balance));
    best.peak = std::max(best.peak, rate_of(&ProbeSlices::run_peak));
  }
  return best;
}

}  // namespace sunlift::kernels
#endif
