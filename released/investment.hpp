// Released names of Karki and Lohani's study.
#pragma once

#include "engine/economics/investment.hpp"

namespace sunlift::economics {

/// A depth of water spread evenly over a crop's base period.
[[deprecated("use water_by_base_period()")]] constexpr double base_period_m3_per_day(double depth_cm, double days,
                                                                                     double area_m2) {
  return depth_cm / 100 * area_m2 / days;
}

/// As price_line(), with a break-even that takes both costs to grow in proportion to the duty.
[[deprecated("use assess_site()")]] Extension extend_grid(const SolarAgainstGrid& costs, double length_km,
                                                          const LineRules& rules);

}  // namespace sunlift::economics
