#include <algorithm>

#include "kernels/etir.hpp"

namespace sunlift::kernels {

void etir(const Seasons& seasons, std::span<const double> et0_mm, std::span<const double> rain_mm,
          double percolation_mm_per_day, std::span<double> need_mm, std::span<double> crop_et_mm) {
  struct InSeason {
    double crop_et_mm = 0;
    double rain_mm = 0;
    int days = 0;
  };
  std::vector<InSeason> months(seasons.months());
  for (SeasonStart at : seasons.starts) {
    for (const double kc : seasons.kc) {
      months[at.month].crop_et_mm += kc * et0_mm[at.day];
      months[at.month].rain_mm += rain_mm[at.day];
      months[at.month].days += 1;
      seasons.advance(at, 1);
    }
  }
  for (size_t i = 0; i < months.size(); ++i) {
    const InSeason& month = months[i];
    crop_et_mm[i % crop_et_mm.size()] += month.crop_et_mm;
    need_mm[i % need_mm.size()] +=
        std::max(0.0, month.crop_et_mm - effective_rain_mm(month.rain_mm)) + percolation_mm_per_day * month.days;
  }
}

}  // namespace sunlift::kernels
