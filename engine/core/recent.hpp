// A small cache of the values that were last asked for.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

namespace sunlift {

/// Safe to share among threads. Those that race may each make a value, so none waits while one is made.
template <class Key, class Value>
class Recent {
 public:
  explicit Recent(size_t capacity) : capacity_(capacity) {}

  template <class Make>
  std::shared_ptr<const Value> get(const Key& key, Make&& make) const {
    if (std::shared_ptr<const Value> known = keep(key, nullptr)) return known;
    return keep(key, std::shared_ptr<const Value>(new Value(make())));
  }

 private:
  using Entry = std::pair<Key, std::shared_ptr<const Value>>;

  /// Moves the key to the front, after adding `made` if it is new.
  std::shared_ptr<const Value> keep(const Key& key, std::shared_ptr<const Value> made) const {
    const std::lock_guard lock(mutex_);
    auto found = std::ranges::find(entries_, key, &Entry::first);
    if (found == entries_.end()) {
      if (!made) return nullptr;
      if (entries_.size() >= capacity_) entries_.pop_back();
      found = entries_.emplace(entries_.end(), key, std::move(made));
    }
    std::rotate(entries_.begin(), found, found + 1);
    return entries_.front().second;
  }

  size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::vector<Entry> entries_;  // the latest first
};

}  // namespace sunlift
