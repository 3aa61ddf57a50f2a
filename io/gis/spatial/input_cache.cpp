#include "io/gis/spatial/input_cache.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "engine/core/lazy.hpp"
#include "io/store/store.hpp"

namespace sunlift {
namespace {

// Keeps the daily weather once it is unpacked, so that each further climate starts from memory.
class KeptWeather : public Results {
 public:
  explicit KeptWeather(std::shared_ptr<const DemandTable> table)
      : table_(std::move(table)), atmospheres_(table_->study().land.grid.tiles()) {}

  [[nodiscard]] const Study& study() const override { return table_->study(); }
  void read_slab(const SlabKey& key, std::span<kernels::MonthlyLanes> plantings) const override {
    table_->results()->read_slab(key, plantings);
  }
  [[nodiscard]] Forcing read_forcing(int tile) const override { return table_->forcing(tile); }
  [[nodiscard]] Atmosphere read_atmosphere(int tile) const override {
    return atmospheres_[tile].get([&] { return table_->atmosphere(tile); });
  }

 private:
  std::shared_ptr<const DemandTable> table_;
  std::vector<Lazy<Atmosphere>> atmospheres_;
};

bool is_worth_keeping(const Study& study) {
  constexpr double most_cell_days = 5e7;  // 0.8 GB, for temperatures, ET0 and rain
  return static_cast<double>(std::ranges::count_if(study.land.cells, &Cell::has_data)) * study.record.days() <
         most_cell_days;
}

std::string file_stamp(const std::string& path) {
  std::error_code error;
  return fmt::format("|{}|{}|{}", path, std::filesystem::file_size(path, error),
                     std::filesystem::last_write_time(path, error).time_since_epoch().count());
}

void append_file_stamps(std::string& key, const Settings& setting) {
  if (setting.is_text()) {
    const bool is_path_key = setting.key() == "path" || setting.key() == "table" || setting.key() == "wells";
    const bool is_label = setting.key() == "column" || setting.key() == "name" || setting.key() == "within";
    if (is_path_key || (!is_label && names_file(setting))) key += file_stamp(setting.path());
  } else if (setting.is_list() || (setting.is_table() && setting.key() != "aliases")) {
    for (const Settings& item : setting.items()) append_file_stamps(key, item);
  }
}

}  // namespace

RecentValues::Value RecentValues::find(const std::string& key, const std::function<Value()>& make) {
  const auto look_up = [&]() -> Value {
    const auto found = std::ranges::find(entries_, key, &std::pair<std::string, Value>::first);
    if (found == entries_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found);
    return found->second;
  };
  std::unique_lock lock(mutex_);
  if (Value known = look_up()) return known;
  lock.unlock();
  Value made = make();
  lock.lock();
  if (Value known = look_up()) return known;
  entries_.emplace_front(key, made);
  if (entries_.size() > capacity_) entries_.pop_back();
  return made;
}

InputCache::InputCache(std::shared_ptr<const DemandTable> table)
    : table_(std::move(table)),
      kept_weather_(is_worth_keeping(study()) ? std::make_shared<KeptWeather>(table_) : table_->results()) {}

std::shared_ptr<const DemandTable> InputCache::table(const Settings& climate) {
  climate.allow_only({"warming_c", "rain_factor", "store"});
  const ClimateChange change{climate["warming_c"].number_or(0, {-10, 10}), climate["rain_factor"].number_or(1, {0, 3})};
  std::shared_ptr<const DemandTable> base = table_;
  std::string key;
  if (const Settings& store = climate["store"]) {
    key = file_stamp(store.path());
    base = stores_.get<DemandTable>(key, [&] { return DemandTable(open_store(store.path())); });
    if (base->study().land.grid != study().land.grid) {
      store.fail(fmt::format(
          "'{}' has other cells than the first store. Simulate both with one boundary and resolution.", store.text()));
    }
  }
  if (change == ClimateChange{}) return base;
  return climates_.get<DemandTable>(fmt::format("{}|{}{}", change.warming_c, change.rain_factor, key), [&] {
    return DemandTable(base == table_ ? kept_weather_ : base->results(), change);
  });
}

bool names_file(const Settings& setting) {
  if (!setting.is_text()) return false;
  const std::string extension = std::filesystem::path(setting.text()).extension();
  return extension.size() > 2 && std::isalpha(static_cast<unsigned char>(extension[1])) != 0;
}

std::string cache_key(const Settings& setting) {
  std::string key = setting ? setting.to_json() : "";
  append_file_stamps(key, setting);
  return key;
}

}  // namespace sunlift
