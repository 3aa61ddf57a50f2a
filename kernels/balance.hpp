// The daily root-zone water balance (RZWB) of the Indian and Nepali sizing manuals. All depths are in mm.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "kernels/lanes.hpp"
#include "kernels/seasons.hpp"

namespace sunlift::kernels {

/// Levels of water in the root zone, and the rule for irrigating it.
struct Bucket {
  double wilting_mm = 0;
  double field_capacity_mm = 0;
  double brim_mm = 0;  // saturation plus the bund: more runs off
  double max_percolation_mm = 0;
  double initial_mm = 0;
  double trigger_mm = 0;  // a day that starts below this is irrigated
  double refill_to_mm = 0;
  double fixed_depth_mm = 0;  // above 0, each irrigation is this deep and does not refill
};

/// The net irrigation of a day that starts with `stored_mm`.
inline double irrigation_mm(const Bucket& bucket, double stored_mm) {
  if (stored_mm >= bucket.trigger_mm) return 0;
  return bucket.fixed_depth_mm > 0 ? bucket.fixed_depth_mm : bucket.refill_to_mm - stored_mm;
}

struct DayOutflow {
  double et_mm = 0;  // less than the crop's demand if the soil ran dry
  double runoff_mm = 0;
  double percolation_mm = 0;
};

/// Takes `stored_mm` through one day. `inflow_mm` is rain plus irrigation.
inline DayOutflow balance_day(const Bucket& bucket, double& stored_mm, double inflow_mm, double crop_et_mm) {
  DayOutflow out;
  const double unchecked_mm = stored_mm + inflow_mm - crop_et_mm;
  stored_mm = std::max(unchecked_mm, bucket.wilting_mm);
  out.et_mm = crop_et_mm - (stored_mm - unchecked_mm);
  out.runoff_mm = std::max(0.0, stored_mm - bucket.brim_mm);
  stored_mm -= out.runoff_mm;
  out.percolation_mm = std::clamp(stored_mm - bucket.field_capacity_mm, 0.0, bucket.max_percolation_mm);
  stored_mm -= out.percolation_mm;
  return out;
}

/// The readable version, which judges the tuned one. Adds the net irrigation of every season to `booked_mm`.
void root_zone_balance(const Bucket& bucket, const Seasons& seasons, std::span<const double> et0_mm,
                       std::span<const double> rain_mm, std::span<double> booked_mm);

/// Sixteen buckets with one schedule. Levels are kept as deficits below refill_to_mm: the numbers are smaller, so
/// float holds them better, and a refill is then the deficit itself.
struct BucketLanes {
  explicit BucketLanes(const std::array<Bucket, lane_count>& buckets);

  Lanes wilting;
  Lanes field_capacity;
  Lanes brim;
  Lanes initial;
  Lanes trigger;
  Lanes max_percolation_mm;
  float fixed_depth_mm = 0;

  /// Every bucket drains from its brim to field capacity within a day, so runoff and percolation are one step.
  bool drains_freely = true;
};

/// The tuned version. Single precision leaves the stored water within about 0.001 mm of the readable one's, so on a
/// rare day that starts that close to the trigger, the two irrigate a day apart.
void root_zone_balance(const BucketLanes& buckets, const Seasons& seasons, std::span<const Lanes> et0_mm,
                       std::span<const Lanes> rain_mm, std::span<Lanes> booked_mm);

/// One crop and schedule in the cells of a tile.
struct CropLanes {
  /// No day's ET0 may be above `most_et0_mm`, nor its rain below zero. Infinity is always safe.
  CropLanes(const BucketLanes& of_cells, std::span<const double> daily_kc, const Lanes& most_et0_mm);

  BucketLanes buckets;
  std::vector<float> kc;

  /// False if no day can take a bucket from its trigger to wilting, which saves a step.
  bool may_wilt = true;
};

struct CropToBook {
  const CropLanes* crop;
  std::span<Lanes> booked_mm;  // of one size for all crops
};

/// The most crops that root_zone_balance() takes at once.
inline constexpr size_t crops_at_once = 6;

/// The same values for crops that are planted on one date. They share each month of weather while it is in the nearest
/// cache, which one crop alone would have to wait for. The Kc of `seasons` is not used.
void root_zone_balance(std::span<const CropToBook> crops, const Seasons& seasons, std::span<const Lanes> et0_mm,
                       std::span<const Lanes> rain_mm);

/// The vector operations of AVX2 in a day of a refilled bucket that drains freely and does not wilt.
inline constexpr int balance_operations_per_day = 7;

}  // namespace sunlift::kernels
