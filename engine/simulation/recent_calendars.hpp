// The calendars last simulated in a tile, which its other cells are likely to ask for next.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "engine/simulation/results.hpp"

namespace sunlift {

class RecentCalendars {
 public:
  template <class Simulate>
  Monthly get(const Calendar& calendar, Need need, int lane, Simulate simulate) {
    {
      const std::lock_guard lock(mutex_);
      for (const Entry& entry : entries_) {
        if (entry.calendar.planting == calendar.planting && entry.need == need && entry.calendar == calendar) {
          return lane_of(entry.mm, lane);
        }
      }
    }
    const Entry entry{simulate(), calendar, need};
    const std::lock_guard lock(mutex_);
    if (entries_.size() < capacity) {
      entries_.push_back(entry);
    } else {
      entries_[oldest_++ % capacity] = entry;
    }
    return lane_of(entry.mm, lane);
  }

  static Monthly lane_of(std::span<const kernels::Lanes> months, int lane) {
    Monthly mm;
    for (size_t month = 0; month < mm.size(); ++month) mm[month] = months[month][lane];
    return mm;
  }

 private:
  struct Entry {
    kernels::MonthlyLanes mm;
    Calendar calendar;
    Need need;
  };
  static constexpr size_t capacity = 128;

  std::mutex mutex_;
  std::vector<Entry> entries_;
  size_t oldest_ = 0;
};

}  // namespace sunlift
