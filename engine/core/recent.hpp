// The one cache: the values that were last asked for.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

namespace sunlift {

/// Safe to share among threads. Those that race may each make a value, so none waits while one is made.
/// Without a `Value`, each get() names its own type, which must always be the same for one key.
template <class Key, class Value = void>
class Recent {
 public:
  explicit Recent(size_t capacity) : capacity_(capacity) {}

  template <class T = Value, class Make>
  std::shared_ptr<const T> get(const Key& key, Make&& make) const {
    std::shared_ptr<const Value> known = keep(key, nullptr);
    if (!known) known = keep(key, std::shared_ptr<const T>(new T(make())));
    return std::static_pointer_cast<const T>(std::move(known));
  }

 private:
  struct Entry {
    Key key;
    std::shared_ptr<const Value> value;
    size_t last_use = 0;
  };

  /// The key's value, after adding `made` if the key is new.
  std::shared_ptr<const Value> keep(const Key& key, std::shared_ptr<const Value> made) const {
    const std::lock_guard lock(mutex_);
    auto found = std::ranges::find(entries_, key, &Entry::key);
    if (found == entries_.end()) {
      if (!made) return nullptr;
      found = entries_.size() < std::max<size_t>(capacity_, 1)
                  ? entries_.emplace(entries_.end())
                  : std::ranges::min_element(entries_, {}, &Entry::last_use);
      *found = {key, std::move(made)};
    }
    found->last_use = ++uses_;
    return found->value;
  }

  size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::vector<Entry> entries_;
  mutable size_t uses_ = 0;
};

}  // namespace sunlift
