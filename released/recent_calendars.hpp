// Released names of the cache of calendars.
#pragma once

#include "engine/core/recent.hpp"
#include "engine/simulation/results.hpp"

namespace sunlift {

class [[deprecated("use Recent")]] RecentCalendars {
 public:
  template <class Simulate>
  Monthly get(const Calendar& calendar, Need need, int lane, Simulate simulate) {
    return lane_of(*recent_.get({calendar, need}, simulate), lane);
  }

  static Monthly lane_of(std::span<const kernels::Lanes> months, int lane) {
    Monthly mm;
    for (size_t month = 0; month < mm.size(); ++month) mm[month] = months[month][lane];
    return mm;
  }

 private:
  Recent<std::pair<Calendar, Need>, kernels::MonthlyLanes> recent_{128};
};

}  // namespace sunlift
