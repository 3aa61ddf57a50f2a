#include "kernels/etir.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/etir.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, lane_count>;
using Vector = hn::Vec<Tag>;

// Days of a season with one Kc, ending before `end`.
struct Stretch {
  int end;
  float kc;
};

// The part of one month that is in season.
struct InSeason {
  Vector crop_et;
  Vector rain;
  int days;
  int month;
};

struct Job {
  const Seasons& seasons;
  const Stretch* stretches;
  const Lanes* et0_to_date;
  const Lanes* rain_to_date;
  const Lanes& percolation;
  std::span<Lanes> need_mm;
  std::span<Lanes> crop_et_mm;
  size_t lane;

  [[nodiscard]] HWY_INLINE Vector load(const Lanes& lanes) const { return hn::Load(Tag(), lanes.data() + lane); }

  HWY_INLINE void add(std::span<Lanes> booked, unsigned month, Vector mm) const {
    Lanes& slot = booked[booked.size() == 12 ? month % 12 : month % booked.size()];
    hn::Store(load(slot) + mm, Tag(), slot.data() + lane);
  }

  HWY_INLINE void book(const InSeason& part) const {
    const auto all = [](float x) { return hn::Set(Tag(), x); };
    const Vector effective = hn::IfThenElse(part.rain > all(250), hn::MulAdd(all(0.1F), part.rain, all(125)),
                                            part.rain * hn::NegMulAdd(all(0.2F / 125), part.rain, all(1)));
    const Vector need = hn::Max(part.crop_et - effective, all(0));
    add(need_mm, part.month, hn::MulAdd(load(percolation), all(static_cast<float>(part.days)), need));
    add(crop_et_mm, part.month, part.crop_et);
  }

  // Takes the days from `at` to the end of its month or of the season.
  HWY_INLINE InSeason take_month(SeasonStart& at, int& age, const Stretch*& stretch) const {
    const bool from_first = at.day == seasons.month_starts[at.month];
    const int days = std::min(seasons.days_left_in_month(at), seasons.length() - age);
    const int day_before_planting = at.day - age - 1;
    Vector before = from_first ? hn::Zero(Tag()) : load(et0_to_date[at.day - 1]);
    InSeason part{hn::Zero(Tag()), load(rain_to_date[at.day + days - 1]), days, at.month};
    if (!from_first) part.rain = part.rain - load(rain_to_date[at.day - 1]);
    for (const int end = age + days; age < end;) {
      age = std::min(end, stretch->end);
      const Vector through = load(et0_to_date[day_before_planting + age]);
      part.crop_et = hn::MulAdd(hn::Set(Tag(), stretch->kc), through - before, part.crop_et);
      before = through;
      if (age == stretch->end) ++stretch;
    }
    seasons.advance(at, days);
    return part;
  }

  // A long season ends in the month where the next begins, and the two then share that month's effective rain.
  HWY_INLINE void join_or_book(InSeason& open, const InSeason& next) const {
    if (next.month != open.month) {
      book(open);
      open = next;
    } else {
      open = {open.crop_et + next.crop_et, open.rain + next.rain, open.days + next.days, open.month};
    }
  }

  void run() const {
    // The first month stays open to the end, as the last season may come round to it.
    InSeason first{hn::Zero(Tag()), hn::Zero(Tag()), 0, seasons.starts[0].month};
    InSeason open = first;
    for (SeasonStart at : seasons.starts) {
      const Stretch* stretch = stretches;
      for (int age = 0; age < seasons.length();) {
        const InSeason part = take_month(at, age, stretch);
        join_or_book(part.month == first.month ? first : open, part);
      }
    }
    book(open);
    book(first);
  }
};

}  // namespace

void etir_lanes(const Seasons& seasons, std::span<const Lanes> et0_to_date_mm, std::span<const Lanes> rain_to_date_mm,
                const Lanes& percolation_mm_per_day, std::span<Lanes> need_mm, std::span<Lanes> crop_et_mm) {
  std::vector<Stretch> stretches;
  stretches.reserve(8);
  for (int age = 1; age <= seasons.length(); ++age) {
    if (age == seasons.length() || seasons.kc[age] != seasons.kc[age - 1]) {
      stretches.push_back({age, static_cast<float>(seasons.kc[age - 1])});
    }
  }
  for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
    Job{seasons,
        stretches.data(),
        et0_to_date_mm.data(),
        rain_to_date_mm.data(),
        percolation_mm_per_day,
        need_mm,
        crop_et_mm,
        lane}
        .run();
  }
}

void month_to_date_lanes(std::span<const Lanes> daily, std::span<const int> month_starts, std::span<Lanes> sums) {
  for (size_t month = 0; month + 1 < month_starts.size(); ++month) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      Vector sum = hn::Zero(Tag());
      for (int day = month_starts[month]; day < month_starts[month + 1]; ++day) {
        sum = sum + hn::Load(Tag(), daily[day].data() + lane);
        hn::Store(sum, Tag(), sums[day].data() + lane);
      }
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(etir_lanes);
HWY_EXPORT(month_to_date_lanes);

std::vector<Lanes> month_to_date(std::span<const Lanes> daily, std::span<const int> month_starts) {
  std::vector<Lanes> sums(daily.size());
  HWY_DYNAMIC_DISPATCH(month_to_date_lanes)(daily, month_starts, sums);
  return sums;
}

void etir(const Seasons& seasons, std::span<const Lanes> et0_to_date_mm, std::span<const Lanes> rain_to_date_mm,
          const Lanes& percolation_mm_per_day, std::span<Lanes> need_mm, std::span<Lanes> crop_et_mm) {
  if (seasons.starts.empty()) return;
  HWY_DYNAMIC_DISPATCH(etir_lanes)
  (seasons, et0_to_date_mm, rain_to_date_mm, percolation_mm_per_day, need_mm, crop_et_mm);
}

}  // namespace sunlift::kernels
#endif
