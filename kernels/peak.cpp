#include "kernels/peak.hpp"

#include <algorithm>
#include <chrono>

#include "kernels/lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Returns the count of operations. Some cores have one set of units for adding and another for multiplying, so half
// of the chains go to each.
double spin(int rounds, volatile float& seed) {
  const hn::CappedTag<float, lane_count> tag;
  constexpr int pairs = 7;
  const auto one = hn::Set(tag, seed);
  hn::Vec<decltype(tag)> sums[pairs];
  hn::Vec<decltype(tag)> products[pairs];
#pragma GCC unroll 7
  for (int i = 0; i < pairs; ++i) {
    sums[i] = hn::Set(tag, seed);
    products[i] = hn::Set(tag, seed);
  }
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 7
    for (int i = 0; i < pairs; ++i) {
      sums[i] = sums[i] + one;
      products[i] = products[i] * one;
    }
  }
#pragma GCC unroll 7
  for (int i = 0; i < pairs; ++i) seed = std::min(hn::GetLane(sums[i]), hn::GetLane(products[i]));
  return 2.0 * pairs * rounds * static_cast<double>(hn::Lanes(tag));
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(spin);

double measure_peak_operations() {
  double best = 0;
  for (int attempt = 0; attempt < 40; ++attempt) {
    volatile float seed = 1;
    const auto start = std::chrono::steady_clock::now();
    const double operations = HWY_DYNAMIC_DISPATCH(spin)(250'000, seed);
    best = std::max(best, operations / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

}  // namespace sunlift::kernels
#endif
