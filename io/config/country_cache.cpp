#include "io/config/country_cache.hpp"

namespace sunlift {

std::shared_ptr<const Country> CountryCache::get(const Settings& site) {
  constexpr size_t capacity = 64;
  std::string key;
  for (const std::string_view name : country_keys()) {
    if (site[name]) key.append(name).append(site[name].to_json());
  }
  {
    const std::lock_guard lock(mutex_);
    if (const auto known = countries_.find(key); known != countries_.end()) return known->second;
  }
  std::shared_ptr<const Country> country = read_country(site, study_);
  const std::lock_guard lock(mutex_);
  if (countries_.size() == capacity) countries_.clear();
  countries_.emplace(key, country);
  return country;
}

}  // namespace sunlift
