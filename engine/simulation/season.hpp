// From a crop calendar to what the kernels take: Kc by day, the seasons in the record, and the soil's bucket.
#pragma once

#include <vector>

#include "engine/simulation/agronomy.hpp"
#include "kernels/balance.hpp"
#include "kernels/seasons.hpp"

namespace sunlift {

/// The Kc of day n is the integral over [n, n + 1) of the stages' step function.
std::vector<double> daily_kc(const CropTraits& crop);

/// The first day of each of the record's months, and then the record's length.
std::vector<int> month_starts(Record record);

/// One for each year. 29 February means 1 March in a common year.
std::vector<kernels::SeasonStart> season_starts(Record record, MonthDay planting);

/// `cell_soil` applies unless the calendar has a soil of its own. A ponded crop's puddling is outside the bucket.
kernels::Bucket make_bucket(const Calendar& calendar, const SoilTraits& cell_soil);

}  // namespace sunlift
