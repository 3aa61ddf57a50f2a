#include "kernels/coupled.hpp"

namespace sunlift::kernels {
namespace {

struct PlotWater {
  double stored_mm = 0;
  double owed_mm = 0;  // what is left of an irrigation that has begun
  double puddling_mm = 0;
};

void ask_for_water(const Bucket& bucket, PlotWater& water) {
  if (water.owed_mm <= 0) {
    water.owed_mm = irrigation_mm(bucket, water.stored_mm);
  } else if (bucket.fixed_depth_mm <= 0) {
    water.owed_mm = std::max(0.0, bucket.refill_to_mm - water.stored_mm);
  }
}

/// The share of the water between field capacity and wilting that is gone.
double dryness(const Bucket& bucket, const PlotWater& water) {
  return (bucket.field_capacity_mm - water.stored_mm) / (bucket.field_capacity_mm - bucket.wilting_mm);
}

}  // namespace

FarmTotals<double> run_farm(const Farm& farm, std::span<const double> et0_mm, std::span<const double> rain_mm,
                            std::span<const double> solar_litres, double assured_litres) {
  FarmTotals<double> totals(farm);
  std::vector<PlotWater> waters(farm.plots.size());
  double days_left = 0;
  for (const Stretch& stretch : farm.stretches) {
    if (stretch.new_month) days_left = farm.days_per_month;
    for (int n = 0; n < stretch.days; ++n) {
      const int day = stretch.day + n;
      std::vector<Growing> queue = stretch.growing;
      for (const Growing& growing : queue) {
        const FarmPlot& plot = farm.plots[growing.plot];
        if (growing.age + n == 0) waters[growing.plot] = {plot.bucket.initial_mm, 0, plot.puddling_mm};
        ask_for_water(plot.bucket, waters[growing.plot]);
      }
      std::ranges::stable_sort(queue, std::greater{}, [&](const Growing& growing) {
        return dryness(farm.plots[growing.plot].bucket, waters[growing.plot]);
      });

      const double supply = std::max(solar_litres[day], assured_litres) * std::clamp(days_left, 0.0, 1.0);
      double pumped = 0;
      for (const Growing& growing : queue) {
        const FarmPlot& plot = farm.plots[growing.plot];
        PlotWater& water = waters[growing.plot];
        const double offered_mm = std::max(0.0, supply - pumped) / plot.litres_per_mm;
        const double puddled_mm = std::min(offered_mm, water.puddling_mm);
        const double irrigation = std::min(offered_mm - puddled_mm, water.owed_mm);
        water.puddling_mm -= puddled_mm;
        water.owed_mm -= irrigation;
        pumped += (puddled_mm + irrigation) * plot.litres_per_mm;

        const double crop_et = plot.kc[growing.age + n] * et0_mm[day];
        const double ks =
            std::clamp((water.stored_mm + irrigation - plot.bucket.wilting_mm) / plot.unstressed_mm, 0.0, 1.0);
        const double missed =
            crop_et - balance_day(plot.bucket, water.stored_mm, rain_mm[day] + irrigation, ks * crop_et).et_mm;
        if (stretch.booked) totals.short_litres[stretch.month] += missed * plot.litres_per_mm;
        if (growing.season < 0) continue;
        totals.missed_et_mm[growing.season * farm.plots.size() + growing.plot] += missed;
        totals.crop_et_mm[growing.season * farm.plots.size() + growing.plot] += crop_et;
      }
      if (pumped > 0) days_left -= 1;
      if (!stretch.booked) continue;
      totals.pumped_litres[stretch.month] += pumped;
      totals.grid_litres[stretch.month] += std::max(0.0, pumped - solar_litres[day]);
    }
  }
  return totals;
}

}  // namespace sunlift::kernels
