// What a planner remembers from one scenario to the next.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "engine/simulation/demand_table.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// The values that were used last, by key. Threads that race may each make one; none waits for another's.
class RecentValues {
 public:
  explicit RecentValues(size_t capacity) : capacity_(capacity) {}

  /// A key must always be used with the same T.
  template <class T, class Make>
  std::shared_ptr<const T> get(const std::string& key, Make make) {
    return std::static_pointer_cast<const T>(find(key, [&] { return std::make_shared<const T>(make()); }));
  }

 private:
  using Value = std::shared_ptr<const void>;
  Value find(const std::string& key, const std::function<Value()>& make);

  size_t capacity_;
  std::mutex mutex_;
  std::list<std::pair<std::string, Value>> entries_;  // the latest first
};

class InputCache {
 public:
  explicit InputCache(std::shared_ptr<const DemandTable> table);

  [[nodiscard]] const Study& study() const { return table_->study(); }

  /// The store under a scenario's [climate]: warming_c, rain_factor, or another store.
  std::shared_ptr<const DemandTable> table(const Settings& climate);

  RecentValues inputs{64};

 private:
  std::shared_ptr<const DemandTable> table_;
  std::shared_ptr<const Results> kept_weather_;
  RecentValues stores_{2};
  RecentValues climates_{3};
};

/// Whether the text ends as a file's name does, and so is no number or quantity.
bool names_file(const Settings& setting);

/// A key that changes if the setting does, or any file that it names.
std::string cache_key(const Settings& setting);

}  // namespace sunlift
