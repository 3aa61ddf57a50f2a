#include "engine/simulation/tile_needs.hpp"

#include <algorithm>

#include "engine/simulation/season.hpp"
#include "kernels/etir.hpp"

namespace sunlift {
namespace {

using kernels::Lanes;

kernels::BucketLanes make_buckets(const Calendar& calendar, const Tile& tile, std::span<const Soil> soils) {
  std::array<kernels::Bucket, kernels::lane_count> buckets;
  for (size_t lane = 0; lane < buckets.size(); ++lane) {
    const Cell& cell = tile.cells[lane];
    buckets[lane] = make_bucket(calendar, soils[cell.inside() ? cell.soil : 0].traits);
  }
  return kernels::BucketLanes(buckets);
}

// Twelve entries hold sums over the years; more hold one year each.
void average(std::span<Lanes> months, size_t years) {
  if (months.size() != 12) return;
  const float weight = 1.0F / static_cast<float>(years);
  for (Lanes& month : months) {
#pragma GCC unroll 16
    for (float& mm : month.value) mm *= weight;
  }
}

}  // namespace

MonthToDate::MonthToDate(const Forcing& forcing, std::span<const int> month_starts)
    : et0_mm(kernels::month_to_date(forcing.et0_mm, month_starts)),
      rain_mm(kernels::month_to_date(forcing.rain_mm, month_starts)) {}

TileNeeds::TileNeeds(const Calendar& calendar, const Tile& tile, std::span<const Soil> soils,
                     std::span<const int> month_starts, const Lanes& most_et0_mm)
    : month_starts_(month_starts),
      kc_(daily_kc(calendar.crop)),
      crop_(make_buckets(calendar, tile, soils), kc_, most_et0_mm),
      puddling_mm_(static_cast<float>(calendar.crop.puddling_mm)),
      ponded_(calendar.crop.ponded()) {}

void TileNeeds::start_with_puddling(Starts starts, std::span<Lanes> need_mm) const {
  std::ranges::fill(need_mm, Lanes{});
  if (puddling_mm_ == 0) return;
  for (const kernels::SeasonStart& start : starts) {
    for (float& mm : need_mm[start.month % need_mm.size()].value) mm += puddling_mm_;
  }
}

void TileNeeds::rzwb(const Forcing& forcing, Starts starts, std::span<Lanes> need_mm) const {
  rzwb({this, 1}, forcing, starts, {&need_mm, 1});
}

void TileNeeds::rzwb(std::span<const TileNeeds> crops, const Forcing& forcing, Starts starts,
                     std::span<const std::span<Lanes>> need_mm) {
  std::array<kernels::CropToBook, kernels::crops_at_once> jobs;
  for (size_t i = 0; i < crops.size(); ++i) {
    crops[i].start_with_puddling(starts, need_mm[i]);
    jobs.at(i) = {&crops[i].crop_, need_mm[i]};
  }
  kernels::root_zone_balance(std::span(jobs).first(crops.size()), {crops[0].month_starts_, starts}, forcing.et0_mm,
                             forcing.rain_mm);
  for (size_t i = 0; i < crops.size(); ++i) average(need_mm[i], starts.size());
}

void TileNeeds::etir(const MonthToDate& sums, Starts starts, std::span<Lanes> need_mm,
                     std::span<Lanes> crop_et_mm) const {
  start_with_puddling(starts, need_mm);
  std::ranges::fill(crop_et_mm, Lanes{});
  kernels::etir({month_starts_, starts, kc_}, sums.et0_mm, sums.rain_mm,
                ponded_ ? crop_.buckets.max_percolation_mm : Lanes{}, need_mm, crop_et_mm);
  average(need_mm, starts.size());
  average(crop_et_mm, starts.size());
}

}  // namespace sunlift
