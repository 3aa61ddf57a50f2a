#include "kernels/balance.hpp"

namespace sunlift::kernels {

void root_zone_balance(const Bucket& bucket, const Seasons& seasons, std::span<const double> et0_mm,
                       std::span<const double> rain_mm, std::span<double> booked_mm) {
  for (SeasonStart at : seasons.starts) {
    double stored_mm = bucket.initial_mm;
    for (int age = 0; age < seasons.length();) {
      const int days = std::min(seasons.days_left_in_month(at), seasons.length() - age);
      double month_mm = 0;
      for (int day = at.day; day < at.day + days; ++day, ++age) {
        const double irrigation = irrigation_mm(bucket, stored_mm);
        balance_day(bucket, stored_mm, rain_mm[day] + irrigation, seasons.kc[age] * et0_mm[day]);
        month_mm += irrigation;
      }
      booked_mm[at.month % booked_mm.size()] += month_mm;
      seasons.advance(at, days);
    }
  }
}

}  // namespace sunlift::kernels
