// The tables of many sites that may name their own country or prices, read once for each different choice.
#pragma once

#include <map>
#include <mutex>

#include "io/config/country.hpp"

namespace sunlift {

/// Safe to share among threads. It holds the last few dozen choices.
class CountryCache {
 public:
  /// `study` may be null, and must outlive the cache.
  explicit CountryCache(const Study* study) : study_(study) {}

  /// What read_country() gives.
  std::shared_ptr<const Country> get(const Settings& site);

 private:
  const Study* study_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<const Country>> countries_;
};

}  // namespace sunlift
