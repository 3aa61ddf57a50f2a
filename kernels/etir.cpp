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
  Lanes crop_et;
  Lanes rain;
  int days;
  int month;
};

// Finding a month's days takes longer than its arithmetic, so it is done once for all the lanes.
#define SUNLIFT_FOR_EACH_LANE _Pragma("GCC unroll 2") for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag()))

HWY_INLINE Vector all(float x) { return hn::Set(Tag(), x); }
HWY_INLINE Vector load(const Lanes& lanes, size_t lane) { return hn::Load(Tag(), &lanes[lane]); }
HWY_INLINE void store(Vector value, Lanes& lanes, size_t lane) { hn::Store(value, Tag(), &lanes[lane]); }
HWY_INLINE void add(Vector value, Lanes& lanes, size_t lane) { store(hn::Add(load(lanes, lane), value), lanes, lane); }

constexpr Lanes nothing{};

struct Job {
  const Seasons& seasons;
  const Stretch* stretches;
  const Lanes* et0_to_date;
  const Lanes* rain_to_date;
  const Lanes& percolation;
  std::span<Lanes> need_mm;
  std::span<Lanes> crop_et_mm;

  static HWY_INLINE Lanes& slot(std::span<Lanes> booked, unsigned month) {
    return booked[booked.size() == 12 ? month % 12 : month % booked.size()];
  }

  HWY_INLINE void book(const InSeason& part) const {
    Lanes& need = slot(need_mm, part.month);
    Lanes& crop_et = slot(crop_et_mm, part.month);
    SUNLIFT_FOR_EACH_LANE {
      const Vector rain = load(part.rain, lane);
      const Vector effective = hn::IfThenElse(hn::Gt(rain, all(250)), hn::MulAdd(all(0.1F), rain, all(125)),
                                              hn::Mul(rain, hn::NegMulAdd(all(0.2F / 125), rain, all(1))));
      const Vector unmet = hn::Max(hn::Sub(load(part.crop_et, lane), effective), all(0));
      add(hn::MulAdd(load(percolation, lane), all(static_cast<float>(part.days)), unmet), need, lane);
      add(load(part.crop_et, lane), crop_et, lane);
    }
  }

  // Takes the days from `at` to the end of its month or of the season.
  HWY_INLINE void take_month(SeasonStart& at, int& age, const Stretch*& stretch, InSeason& part) const {
    const bool from_first = at.day == seasons.month_starts[at.month];
    const int days = std::min(seasons.days_left_in_month(at), seasons.length() - age);
    const int day_before_planting = at.day - age - 1;
    const Lanes* before = from_first ? &nothing : &et0_to_date[at.day - 1];
    const Lanes& rain_before = from_first ? nothing : rain_to_date[at.day - 1];
    const Lanes& rain_through = rain_to_date[at.day + days - 1];
    SUNLIFT_FOR_EACH_LANE store(hn::Sub(load(rain_through, lane), load(rain_before, lane)), part.rain, lane);
    const Lanes* so_far = &nothing;
    for (const int end = age + days; age < end; so_far = &part.crop_et) {
      age = std::min(end, stretch->end);
      const Lanes* through = &et0_to_date[day_before_planting + age];
      const Vector kc = all(stretch->kc);
      SUNLIFT_FOR_EACH_LANE {
        const Vector et0 = hn::Sub(load(*through, lane), load(*before, lane));
        store(hn::MulAdd(kc, et0, load(*so_far, lane)), part.crop_et, lane);
      }
      before = through;
      stretch += age == stretch->end ? 1 : 0;
    }
    part.days = days;
    part.month = at.month;
    seasons.advance(at, days);
  }

  static HWY_INLINE void join(InSeason& open, const InSeason& next) {
    SUNLIFT_FOR_EACH_LANE {
      add(load(next.crop_et, lane), open.crop_et, lane);
      add(load(next.rain, lane), open.rain, lane);
    }
    open.days += next.days;
  }

  // A long season ends in the month where the next begins, and the two then share that month's effective rain.
  void run() const {
    // The first month stays open to the end, as the last season may come round to it.
    InSeason first{nothing, nothing, 0, seasons.starts[0].month};
    std::array latest{first, first};
    InSeason* open = &latest[0];
    InSeason* next = &latest[1];
    for (SeasonStart at : seasons.starts) {
      const Stretch* stretch = stretches;
      for (int age = 0; age < seasons.length();) {
        take_month(at, age, stretch, *next);
        if (next->month == first.month || next->month == open->month) {
          join(next->month == first.month ? first : *open, *next);
        } else {
          book(*open);
          std::swap(open, next);
        }
      }
    }
    book(*open);
    book(first);
  }
};

#undef SUNLIFT_FOR_EACH_LANE

}  // namespace

void etir_lanes(const Seasons& seasons, std::span<const Lanes> et0_to_date_mm, std::span<const Lanes> rain_to_date_mm,
                const Lanes& percolation_mm_per_day, std::span<Lanes> need_mm, std::span<Lanes> crop_et_mm) {
  std::vector<Stretch> stretches;
  stretches.reserve(8);
  for (auto day = seasons.kc.begin(); day != seasons.kc.end();) {
    const double kc = *day;
    day = std::find_if(day + 1, seasons.kc.end(), [kc](double other) { return other != kc; });
    stretches.push_back({static_cast<int>(day - seasons.kc.begin()), static_cast<float>(kc)});
  }
  Job{seasons, stretches.data(), et0_to_date_mm.data(), rain_to_date_mm.data(), percolation_mm_per_day,
      need_mm, crop_et_mm}
      .run();
}

void month_to_date_lanes(std::span<const Lanes> daily, std::span<const int> month_starts, std::span<Lanes> sums) {
  for (size_t month = 0; month + 1 < month_starts.size(); ++month) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
      Vector sum = hn::Zero(Tag());
      for (int day = month_starts[month]; day < month_starts[month + 1]; ++day) {
        sum = hn::Add(sum, load(daily[day], lane));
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
