#include "kernels/balance.hpp"

#include <limits>
#include <stdexcept>
#include <utility>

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
// A season takes two registers, and six more are needed. AVX-512 and Arm have 32 where the others have 16.
constexpr size_t interleaved = HWY_ARCH_ARM_A64 || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3) ? 10 : 5;

// Days in which no season passes the end of a month.
template <size_t count>
struct Stretch {
  const Lanes* et0_mm;
  const Lanes* rain_mm;
  int age = 0;
  int days = 0;
  std::array<size_t, count> offset;  // of each season's first day, in floats
  std::array<size_t, count> slot;    // that each season books to
};

struct Rule {
  bool refills;
  bool drains_freely;
  bool may_wilt;
};

template <Rule rule>
HWY_INLINE void run_day(const BucketLanes& buckets, size_t lane, Vector drying, Vector& deficit, Vector& applied) {
  const auto load = [&](const Lanes& lanes) HWY_ATTR { return hn::Load(Tag(), lanes.data() + lane); };
  const auto is_dry = hn::Gt(deficit, load(buckets.trigger));
  const Vector irrigation = hn::IfThenElseZero(is_dry, rule.refills ? deficit : hn::Set(Tag(), buckets.fixed_depth_mm));
  applied = hn::Add(applied, irrigation);
  Vector level = hn::Add(rule.refills ? hn::IfThenZeroElse(is_dry, deficit) : hn::Sub(deficit, irrigation), drying);
  if constexpr (rule.may_wilt) level = hn::Min(level, load(buckets.wilting));
  if constexpr (rule.drains_freely) {
    deficit = hn::Max(level, load(buckets.field_capacity));
  } else {
    const Vector held = hn::Max(level, load(buckets.brim));
    deficit = hn::Min(hn::Max(held, load(buckets.field_capacity)), hn::Add(held, load(buckets.max_percolation_mm)));
  }
}

template <size_t>
using VectorOfSeason = Vector;

// SVE's vectors cannot stand in an array, so each season's two are arguments.
template <size_t... i>
struct SideBySide {
  using Days = Stretch<sizeof...(i)>;
  using Deficits = std::array<Lanes, sizeof...(i)>;

  template <Rule rule>
  static HWY_INLINE void run_days(const CropToBook& job, const Days& stretch, Deficits& deficits, size_t lane,
                                  VectorOfSeason<i>... deficit, VectorOfSeason<i>... applied) {
    const Tag tag;
    const CropLanes& crop = *job.crop;
    const float* et0 = stretch.et0_mm->data() + lane;
    const float* rain = stretch.rain_mm->data() + lane;
    const float* end = crop.kc.data() + std::min<size_t>(stretch.age + stretch.days, crop.kc.size());
    for (const float* day_kc = &crop.kc[stretch.age]; day_kc < end; ++day_kc, et0 += lane_count, rain += lane_count) {
      const Vector kc = hn::Set(tag, *day_kc);
      (run_day<rule>(crop.buckets, lane,
                     hn::MulSub(kc, hn::Load(tag, et0 + stretch.offset[i]), hn::Load(tag, rain + stretch.offset[i])),
                     deficit, applied),
       ...);
    }
    (hn::Store(deficit, tag, &deficits[i][lane]), ...);
    const std::array booked{&job.booked_mm[stretch.slot[i]][lane]...};
    (hn::Store(hn::Add(hn::Load(tag, booked[i]), applied), tag, booked[i]), ...);
  }

  template <Rule rule>
  static void run_stretch(const CropToBook& job, const Days& stretch, Deficits& deficits) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      run_days<rule>(job, stretch, deficits, lane, hn::Load(Tag(), &deficits[i][lane])...,
                     (static_cast<void>(i), hn::Zero(Tag()))...);
    }
  }

  static auto runner_of(const CropLanes& crop) {
    const bool refills = crop.buckets.fixed_depth_mm <= 0;
    if (!crop.buckets.drains_freely)
      return refills ? run_stretch<Rule{true, false, true}> : run_stretch<Rule{false, false, true}>;
    if (!refills) return run_stretch<Rule{false, true, true}>;
    return crop.may_wilt ? run_stretch<Rule{true, true, true}> : run_stretch<Rule{true, true, false}>;
  }

  static void run(std::span<const CropToBook> crops, const Seasons& seasons, const SeasonStart* starts,
                  const Lanes* et0_mm, const Lanes* rain_mm) {
    std::array<Deficits, crops_at_once> deficits;
    int longest = 0;
    for (size_t crop = 0; crop < crops.size(); ++crop) {
      deficits[crop].fill(crops[crop].crop->buckets.initial);
      longest = std::max(longest, static_cast<int>(crops[crop].crop->kc.size()));
    }
    const auto slots = static_cast<unsigned>(crops[0].booked_mm.size());
    // A constant divisor is much faster, and twelve is the usual one.
    const auto slot = [&](unsigned month) -> size_t { return slots == 12 ? month % 12 : month % slots; };
    std::array<SeasonStart, sizeof...(i)> at{starts[i]...};
    for (Days stretch{et0_mm, rain_mm}; stretch.age < longest; stretch.age += stretch.days) {
      // Leap years put the seasons' month ends a day apart, so run to the first of them.
      stretch.days = std::min({seasons.days_left_in_month(at[i])...});
      stretch.offset = {at[i].day * lane_count...};
      stretch.slot = {slot(at[i].month)...};
      for (size_t crop = 0; crop < crops.size(); ++crop) {
        const CropToBook& job = crops[crop];
        if (stretch.age < std::ssize(job.crop->kc)) runner_of (*job.crop)(job, stretch, deficits[crop]);
      }
      (seasons.advance(at[i], stretch.days), ...);
    }
  }
};

template <size_t... i>
void run_groups(std::span<const CropToBook> crops, const Seasons& seasons, std::span<const SeasonStart> starts,
                const Lanes* et0_mm, const Lanes* rain_mm, std::index_sequence<i...> /*seasons*/) {
  constexpr size_t count = sizeof...(i);
  for (; starts.size() >= count; starts = starts.subspan(count))
    SideBySide<i...>::run(crops, seasons, starts.data(), et0_mm, rain_mm);
  if constexpr (count > 1) run_groups(crops, seasons, starts, et0_mm, rain_mm, std::make_index_sequence<count / 2>());
}

}  // namespace

void balance_lanes(std::span<const CropToBook> crops, const Seasons& seasons, const Lanes* et0_mm,
                   const Lanes* rain_mm) {
  run_groups(crops, seasons, seasons.starts, et0_mm, rain_mm, std::make_index_sequence<interleaved>());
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

CropLanes::CropLanes(const BucketLanes& of_cells, std::span<const double> daily_kc, const Lanes& most_et0_mm)
    : buckets(of_cells), kc(daily_kc.begin(), daily_kc.end()), may_wilt(buckets.fixed_depth_mm > 0) {
  constexpr float rounding_mm = 0.01F;
  const float most_kc = kc.empty() ? 0 : std::ranges::max(kc);
  for (size_t lane = 0; lane < lane_count; ++lane) {
    const float driest = std::max(buckets.trigger[lane], 0.0F) + most_kc * most_et0_mm[lane];
    may_wilt = may_wilt || !(driest + rounding_mm < buckets.wilting[lane]);
  }
}

void root_zone_balance(std::span<const CropToBook> crops, const Seasons& seasons, std::span<const Lanes> et0_mm,
                       std::span<const Lanes> rain_mm) {
  if (crops.size() > crops_at_once) throw std::invalid_argument("too many crops for one call of root_zone_balance()");
  if (!crops.empty()) HWY_DYNAMIC_DISPATCH(balance_lanes)(crops, seasons, et0_mm.data(), rain_mm.data());
}

void root_zone_balance(const BucketLanes& buckets, const Seasons& seasons, std::span<const Lanes> et0_mm,
                       std::span<const Lanes> rain_mm, std::span<Lanes> booked_mm) {
  const CropLanes crop(buckets, seasons.kc, Lanes::all(std::numeric_limits<float>::infinity()));
  root_zone_balance(std::array{CropToBook{&crop, booked_mm}}, seasons, et0_mm, rain_mm);
}

}  // namespace sunlift::kernels
#endif
