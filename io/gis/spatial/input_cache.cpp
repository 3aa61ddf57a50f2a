#include "io/gis/spatial/input_cache.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/lazy.hpp"
#include "io/config/keyed.hpp"
#include "io/config/presets.hpp"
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
  [[nodiscard]] const Normals* known_normals(int tile) const override { return &table_->normals(tile); }

 private:
  std::shared_ptr<const DemandTable> table_;
  std::vector<Lazy<Atmosphere>> atmospheres_;
};

bool is_worth_keeping(const Study& study) {
  constexpr double most_cell_days = 5e7;  // 0.8 GB, for temperatures, ET0 and rain
  return static_cast<double>(std::ranges::count_if(study.land.cells, &Cell::has_data)) * study.record.days() <
         most_cell_days;
}

}  // namespace

InputCache::InputCache(std::shared_ptr<const DemandTable> table)
    : table_(std::move(table)),
      kept_weather_(is_worth_keeping(study()) ? std::make_shared<KeptWeather>(table_) : table_->results()) {}

std::shared_ptr<const DemandTable> InputCache::table(const Settings& climate) {
  const Keyed keyed(climate, "climate");
  const ClimateChange change{keyed["warming_c"].number(), keyed["rain_factor"].number()};
  std::shared_ptr<const DemandTable> base = table_;
  std::string key;
  if (const Settings& store = climate["store"]) {
    key = file_stamp(store.path());
    base = stores_.get(key, [&] { return DemandTable(open_store(store.path())); });
    if (base->study().land.grid != study().land.grid) {
      store.fail(fmt::format(
          "'{}' has other cells than the first store. Simulate both with one boundary and resolution.", store.text()));
    }
    const Study& other = base->study();
    if (Preset({}, other.preset).id() != Preset({}, study().preset).id() &&
        other.has_air_from(AirOrigin::station_maps) != study().has_air_from(AirOrigin::station_maps)) {
      store.fail(
          fmt::format("'{}' was made under another preset than the first store, so its ET0 would differ for that "
                      "reason too. Simulate both under one.",
                      store.text()));
    }
  }
  if (change == ClimateChange{}) return base;
  return climates_.get(fmt::format("{}|{}{}", change.warming_c, change.rain_factor, key),
                       [&] { return DemandTable(base == table_ ? kept_weather_ : base->results(), change); });
}

}  // namespace sunlift
