#include "kernels/balance.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/balance.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, lane_count>;
using Vector = hn::Vec<Tag>;

// Each day waits for the one before, so independent seasons run side by side to keep the vector units busy.
// A season takes two registers, and AVX-512 has 32 where the others have 16.
constexpr size_t interleaved = HWY_TARGET <= HWY_AVX3 ? 10 : 5;

struct Job {
  const BucketLanes& buckets;
  const Seasons& seasons;
  const Lanes* et0_mm;
  const Lanes* rain_mm;
  std::span<Lanes> booked_mm;
};

template <size_t count, bool refills, bool drains_freely>
void run_seasons(const Job& job, const SeasonStart* starts, size_t lane) {
  const Tag tag;
  const Seasons& seasons = job.seasons;
  const Vector wilting = hn::Load(tag, job.buckets.wilting.data() + lane);
  const Vector field_capacity = hn::Load(tag, job.buckets.field_capacity.data() + lane);
  const Vector brim = hn::Load(tag, job.buckets.brim.data() + lane);
  const Vector trigger = hn::Load(tag, job.buckets.trigger.data() + lane);
  const Vector max_percolation = hn::Load(tag, job.buckets.max_percolation_mm.data() + lane);
  const Vector fixed_depth = hn::Set(tag, job.buckets.fixed_depth_mm);
  const auto slots = static_cast<unsigned>(job.booked_mm.size());

  std::array<SeasonStart, count> at;
  Vector deficit[count];
#pragma GCC unroll 10
  for (size_t i = 0; i < count; ++i) {
    at[i] = starts[i];
    deficit[i] = hn::Load(tag, job.buckets.initial.data() + lane);
  }

  for (int age = 0; age < seasons.length();) {
    // Leap years put the seasons' month ends a day apart, so run to the first of them.
    int days = seasons.length() - age;
    std::array<size_t, count> offset;
    Vector applied[count];
#pragma GCC unroll 10
    for (size_t i = 0; i < count; ++i) {
      days = std::min(days, seasons.days_left_in_month(at[i]));
      offset[i] = at[i].day * lane_count;
      applied[i] = hn::Zero(tag);
    }
    const float* et0 = job.et0_mm->data() + lane;
    const float* rain = job.rain_mm->data() + lane;
    for (const int end = age + days; age < end; ++age, et0 += lane_count, rain += lane_count) {
      const Vector kc = hn::Set(tag, static_cast<float>(seasons.kc[age]));
#pragma GCC unroll 10
      for (size_t i = 0; i < count; ++i) {
        const Vector drying = hn::MulSub(kc, hn::Load(tag, et0 + offset[i]), hn::Load(tag, rain + offset[i]));
        const Vector irrigation = hn::IfThenElseZero(deficit[i] > trigger, refills ? deficit[i] : fixed_depth);
        applied[i] = applied[i] + irrigation;
        const Vector level = hn::Min((deficit[i] - irrigation) + drying, wilting);
        if constexpr (drains_freely) {
          deficit[i] = hn::Max(level, field_capacity);
        } else {
          const Vector held = hn::Max(level, brim);
          deficit[i] = hn::Min(hn::Max(held, field_capacity), held + max_percolation);
        }
      }
    }
#pragma GCC unroll 10
    for (size_t i = 0; i < count; ++i) {
      // A constant divisor is much faster, and twelve is the usual one.
      const unsigned month = at[i].month;
      float* booked = job.booked_mm[slots == 12 ? month % 12 : month % slots].data() + lane;
      hn::Store(hn::Load(tag, booked) + applied[i], tag, booked);
      seasons.advance(at[i], days);
    }
  }
}

template <size_t count, bool refills, bool drains_freely>
void run_groups(const Job& job, std::span<const SeasonStart> starts) {
  for (; starts.size() >= count; starts = starts.subspan(count)) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      run_seasons<count, refills, drains_freely>(job, starts.data(), lane);
    }
  }
  if constexpr (count > 1) run_groups<count / 2, refills, drains_freely>(job, starts);
}

}  // namespace

void balance_lanes(const BucketLanes& buckets, const Seasons& seasons, std::span<const Lanes> et0_mm,
                   std::span<const Lanes> rain_mm, std::span<Lanes> booked_mm) {
  const Job job{buckets, seasons, et0_mm.data(), rain_mm.data(), booked_mm};
  if (buckets.fixed_depth_mm > 0) {
    (buckets.drains_freely ? run_groups<interleaved, false, true>
                           : run_groups<interleaved, false, false>)(job, seasons.starts);
  } else {
    (buckets.drains_freely ? run_groups<interleaved, true, true>
                           : run_groups<interleaved, true, false>)(job, seasons.starts);
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(balance_lanes);

BucketLanes::BucketLanes(const std::array<Bucket, lane_count>& buckets)
    : fixed_depth_mm(static_cast<float>(buckets[0].fixed_depth_mm)) {
  for (size_t lane = 0; lane < lane_count; ++lane) {
    const Bucket& bucket = buckets[lane];
    const auto deficit = [&](double level_mm) { return static_cast<float>(bucket.refill_to_mm - level_mm); };
    wilting[lane] = deficit(bucket.wilting_mm);
    field_capacity[lane] = deficit(bucket.field_capacity_mm);
    brim[lane] = deficit(bucket.brim_mm);
    initial[lane] = deficit(bucket.initial_mm);
    trigger[lane] = deficit(bucket.trigger_mm);
    max_percolation_mm[lane] = static_cast<float>(bucket.max_percolation_mm);
    drains_freely = drains_freely && bucket.brim_mm - bucket.field_capacity_mm <= bucket.max_percolation_mm;
  }
}

void root_zone_balance(const BucketLanes& buckets, const Seasons& seasons, std::span<const Lanes> et0_mm,
                       std::span<const Lanes> rain_mm, std::span<Lanes> booked_mm) {
  HWY_DYNAMIC_DISPATCH(balance_lanes)(buckets, seasons, et0_mm, rain_mm, booked_mm);
}

}  // namespace sunlift::kernels
#endif
