#include "kernels/coupled.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/coupled.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, lane_count>;
using Vector = hn::Vec<Tag>;

HWY_INLINE Vector all(float x) { return hn::Set(Tag(), x); }
HWY_INLINE void add_to(Lanes& sum, size_t lane, Vector more) {
  hn::Store(hn::Add(hn::Load(Tag(), &sum[lane]), more), Tag(), &sum[lane]);
}

/// A FarmPlot in single precision, with levels as deficits below refill_to_mm, as in BucketLanes.
struct Soil {
  Soil() = default;
  explicit Soil(const FarmPlot& plot)
      : wilting(plot.bucket.refill_to_mm - plot.bucket.wilting_mm),
        field_capacity(plot.bucket.refill_to_mm - plot.bucket.field_capacity_mm),
        brim(plot.bucket.refill_to_mm - plot.bucket.brim_mm),
        trigger(plot.bucket.refill_to_mm - plot.bucket.trigger_mm),
        max_percolation(plot.bucket.max_percolation_mm),
        fixed_depth(plot.bucket.fixed_depth_mm),
        per_available(1 / (plot.bucket.field_capacity_mm - plot.bucket.wilting_mm)),
        per_unstressed(1 / plot.unstressed_mm),
        litres_per_mm(plot.litres_per_mm),
        mm_per_litre(1 / plot.litres_per_mm) {}

  float wilting, field_capacity, brim, trigger, max_percolation, fixed_depth;
  float per_available, per_unstressed, litres_per_mm, mm_per_litre;
};

/// A vector that may stand in a struct or an array, which SVE's own may not, nor NEON's with GCC.
#if HWY_ARCH_ARM || HWY_HAVE_SCALABLE
struct Kept {
  Kept() = default;
  HWY_INLINE Kept(Vector value) { hn::StoreU(value, Tag(), lanes); }
  float lanes[hn::MaxLanes(Tag())];
};
HWY_INLINE Vector get(const Kept& kept) { return hn::LoadU(Tag(), kept.lanes); }
#else
using Kept = Vector;
HWY_INLINE Vector get(Kept kept) { return kept; }
#endif

struct Water {
  Kept deficit, owed, puddling;
};

/// One vector of pumps on its way through the record.
struct Run {
  const Farm& farm;
  std::span<const Lanes> et0_mm;
  std::span<const Lanes> rain_mm;
  size_t cell_lane;
  const PumpLanes& pumps;
  FarmTotals<Lanes>& totals;
  size_t lane;
  Kept days_left;
  Soil soils[max_farm_plots];
  Water waters[max_farm_plots];
};

HWY_INLINE Vector solar_litres(const Run& run, int day) {
  const std::span<const Lanes> further = run.pumps.further_litres;
  Vector litres = further.empty() ? all(0) : hn::Load(Tag(), &further[day][run.lane]);
  for (const PumpLanes::Term& term : run.pumps.terms) {
    litres = hn::MulAdd(all(term.kwh[day][run.cell_lane]), hn::Load(Tag(), &term.litres_per_kwh[run.lane]), litres);
  }
  return litres;
}

/// Returns the litres that the plot would take today.
HWY_INLINE Vector ask(const Soil& soil, Water& water) {
  const auto begun = hn::Gt(get(water.owed), all(0));
  const auto triggered = hn::Gt(get(water.deficit), all(soil.trigger));
  water.owed = soil.fixed_depth > 0
                   ? hn::IfThenElse(begun, get(water.owed), hn::IfThenElseZero(triggered, all(soil.fixed_depth)))
                   : hn::IfThenElseZero(hn::Or(begun, triggered), hn::Max(get(water.deficit), all(0)));
  return hn::Mul(hn::Add(get(water.owed), get(water.puddling)), all(soil.litres_per_mm));
}

/// Takes what it wants of `litres`, passes the day, and returns the ET that the crop missed.
HWY_INLINE Vector drink(const Soil& soil, Water& water, Vector litres, Vector crop_et, Vector rain) {
  const Vector offered = hn::Mul(litres, all(soil.mm_per_litre));
  const Vector puddled = hn::Min(offered, get(water.puddling));
  const Vector irrigation = hn::Min(hn::Sub(offered, puddled), get(water.owed));
  water.puddling = hn::Sub(get(water.puddling), puddled);
  water.owed = hn::Sub(get(water.owed), irrigation);

  const Vector deficit = hn::Sub(get(water.deficit), irrigation);
  const Vector available = hn::Max(hn::Sub(all(soil.wilting), deficit), all(0));
  const Vector et = hn::Min(hn::Mul(available, hn::Mul(crop_et, all(soil.per_unstressed))),
                            hn::Min(crop_et, hn::Add(available, rain)));
  const Vector held = hn::Max(hn::Add(deficit, hn::Sub(et, rain)), all(soil.brim));
  water.deficit = hn::Min(hn::Max(held, all(soil.field_capacity)), hn::Add(held, all(soil.max_percolation)));
  return hn::Sub(crop_et, et);
}

/// With few plots, `most` is their number, and their state stays in registers.
template <size_t most>
void run_stretch(Run& run, const Stretch& stretch) {
  const size_t count = most == max_farm_plots ? stretch.growing.size() : most;
  const Vector assured = hn::Load(Tag(), &run.pumps.assured_litres[run.lane]);
  Soil soils[most];
  Water waters[most];
  const double* kc[most];
  Kept missed[most];
  float crop_et_mm[most];
#pragma GCC unroll 3
  for (size_t i = 0; i < count; ++i) {
    const Growing& growing = stretch.growing[i];
    const FarmPlot& plot = run.farm.plots[growing.plot];
    soils[i] = run.soils[growing.plot];
    waters[i] = growing.age > 0
                    ? run.waters[growing.plot]
                    : Water{all(plot.bucket.refill_to_mm - plot.bucket.initial_mm), all(0), all(plot.puddling_mm)};
    kc[i] = &plot.kc[growing.age];
    missed[i] = all(0);
    crop_et_mm[i] = 0;
  }

  Vector days_left = get(run.days_left);
  Vector pumped = all(0);
  Vector from_grid = all(0);
  for (int n = 0; n < stretch.days; ++n) {
    const int day = stretch.day + n;
    const Vector solar = solar_litres(run, day);
    const Vector supply = hn::Mul(hn::Max(solar, assured), hn::Min(hn::Max(days_left, all(0)), all(1)));
    Kept wanted[most];
    Kept dryness[most];
    Vector all_wanted = all(0);
#pragma GCC unroll 3
    for (size_t i = 0; i < count; ++i) {
      wanted[i] = ask(soils[i], waters[i]);
      dryness[i] = hn::Mul(hn::Sub(get(waters[i].deficit), all(soils[i].field_capacity)), all(soils[i].per_available));
      all_wanted = hn::Add(all_wanted, get(wanted[i]));
    }
#pragma GCC unroll 3
    for (size_t i = 0; i < count; ++i) {
      // Each lane has its own queue, so in place of a sort, a plot gets what the drier ones leave.
      Vector left = supply;
#pragma GCC unroll 3
      for (size_t j = 0; j < count; ++j) {
        if (j < i) left = hn::Sub(left, hn::IfThenZeroElse(hn::Lt(get(dryness[j]), get(dryness[i])), get(wanted[j])));
        if (j > i) left = hn::Sub(left, hn::IfThenElseZero(hn::Gt(get(dryness[j]), get(dryness[i])), get(wanted[j])));
      }
      const float crop_et = static_cast<float>(kc[i][n]) * run.et0_mm[day][run.cell_lane];
      crop_et_mm[i] += crop_et;
      missed[i] = hn::Add(get(missed[i]), drink(soils[i], waters[i], hn::Max(left, all(0)), all(crop_et),
                                                all(run.rain_mm[day][run.cell_lane])));
    }
    const Vector lifted = hn::Min(supply, all_wanted);
    days_left = hn::Sub(days_left, hn::IfThenElseZero(hn::Gt(lifted, all(0)), all(1)));
    pumped = hn::Add(pumped, lifted);
    from_grid = hn::Add(from_grid, hn::Max(hn::Sub(lifted, solar), all(0)));
  }

  run.days_left = days_left;
  FarmTotals<Lanes>& totals = run.totals;
#pragma GCC unroll 3
  for (size_t i = 0; i < count; ++i) {
    const Growing& growing = stretch.growing[i];
    run.waters[growing.plot] = waters[i];
    if (stretch.booked)
      add_to(totals.short_litres[stretch.month], run.lane, hn::Mul(get(missed[i]), all(soils[i].litres_per_mm)));
    if (growing.season < 0) continue;
    const size_t slot = growing.season * run.farm.plots.size() + growing.plot;
    add_to(totals.missed_et_mm[slot], run.lane, get(missed[i]));
    if (run.lane == 0) totals.crop_et_mm[slot] += crop_et_mm[i];
  }
  if (!stretch.booked) return;
  add_to(totals.pumped_litres[stretch.month], run.lane, pumped);
  add_to(totals.grid_litres[stretch.month], run.lane, from_grid);
}

}  // namespace

void farm_lanes(const Farm& farm, std::span<const Lanes> et0_mm, std::span<const Lanes> rain_mm, size_t cell_lane,
                const PumpLanes& pumps, FarmTotals<Lanes>& totals) {
  constexpr std::array by_count{run_stretch<max_farm_plots>, run_stretch<1>, run_stretch<2>, run_stretch<3>};
  Run run{farm, et0_mm, rain_mm, cell_lane, pumps, totals};
  for (size_t plot = 0; plot < farm.plots.size(); ++plot) run.soils[plot] = Soil(farm.plots[plot]);
  for (run.lane = 0; run.lane < lane_count; run.lane += hn::Lanes(Tag())) {
    for (const Stretch& stretch : farm.stretches) {
      if (stretch.new_month) run.days_left = all(farm.days_per_month);
      by_count[stretch.growing.size() < by_count.size() ? stretch.growing.size() : 0](run, stretch);
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(farm_lanes);

FarmTotals<Lanes> run_farm(const Farm& farm, std::span<const Lanes> et0_mm, std::span<const Lanes> rain_mm,
                           std::size_t cell_lane, const PumpLanes& pumps) {
  FarmTotals<Lanes> totals(farm);
  HWY_DYNAMIC_DISPATCH(farm_lanes)(farm, et0_mm, rain_mm, cell_lane, pumps, totals);
  return totals;
}

}  // namespace sunlift::kernels
#endif
