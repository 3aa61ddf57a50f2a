// The water that a site needs in each month, and on a day of its peak month.
#pragma once

#include "engine/simulation/demand_table.hpp"
#include "engine/sizing/site.hpp"

namespace sunlift {

struct Demand {
  Monthly gross_litres{};  // of the mean year
  int peak_month = 0;      // of the mean year, 1..12; 0 if the need is nil, or the same every day
  double peak_litres = 0;  // the month that is designed for: the mean year's peak, or the site's percentile
  double litres_per_day = 0;
  std::optional<int> cell;  // the cell whose weather was used, if any was

  [[nodiscard]] double yearly_litres() const;
};

/// Whether the demand comes from the plots, and so needs a table and a location.
bool needs_weather(const Site& site);

/// Throws InputError if the site needs weather and has no table, no location, or no cell with data.
Demand demand_of(const Site& site, const DemandTable* table);

}  // namespace sunlift
