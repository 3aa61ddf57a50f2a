#include "engine/simulation/demand_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/lazy.hpp"
#include "engine/core/recent.hpp"
#include "engine/simulation/local_weather.hpp"
#include "engine/simulation/season.hpp"
#include "engine/simulation/tile_needs.hpp"
#include "engine/weather/evapotranspiration.hpp"
#include "kernels/reference_et.hpp"

namespace sunlift {
namespace {

using kernels::Lanes;
using kernels::MonthlyLanes;

// A slab with each cell's twelve months side by side, so that a lookup touches one or two cache lines.
using Slab = std::vector<std::array<std::array<float, 12>, kernels::lane_count>>;

// Equal for equal crops, and seldom for others.
double quick_key(const CropTraits& crop) { return crop.stage_days[1] + 400 * crop.stage_days[2] + crop.kc[3]; }

size_t day_slot(MonthDay date) { return date.month * 32 + date.day; }

Monthly months_of_lane(std::span<const Lanes> months, int lane) {
  Monthly mm;
  for (size_t month = 0; month < mm.size(); ++month) mm[month] = months[month][lane];
  return mm;
}

}  // namespace

struct DemandTable::State {
  struct TileCache {
    Lazy<std::vector<Lazy<Slab>>> slabs;
    Lazy<Forcing> forcing;
    Lazy<MonthToDate> sums;
    Lazy<Normals> normals;
    Recent<SolarArray, TileMeanSun> suns{4};
    // The calendars last simulated, which the tile's other cells are likely to ask for. Dates tell most apart.
    Recent<std::tuple<MonthDay, Need, Calendar>, MonthlyLanes> recent{128};
  };

  State(std::shared_ptr<const Results> opened, ClimateChange climate)
      : results(std::move(opened)),
        study(results->study()),
        change(climate),
        months(month_starts(study.record)),
        slabs_per_crop((std::ssize(study.plantings) + plantings_per_slab - 1) / plantings_per_slab),
        tiles(study.land.grid.tiles()) {
    for (const int crop : study.crops) crop_keys.push_back(quick_key(study.agronomy.crops[crop].traits));
    planting_index.fill(-1);
    for (int i = 0; i < std::ssize(study.plantings); ++i) planting_index[day_slot(study.plantings[i])] = i;
  }

  struct Position {
    SlabKey key;
    int planting;  // within the slab
  };

  [[nodiscard]] std::optional<Position> find(int cell, const Calendar& calendar, Need need) const {
    const Agronomy& agronomy = study.agronomy;
    const int planting = planting_index[day_slot(calendar.planting)];
    if (planting < 0 || change != ClimateChange{}) return std::nullopt;
    if (calendar.soil && *calendar.soil != agronomy.soils[study.land.cells[cell].soil].traits) return std::nullopt;
    const double key = quick_key(calendar.crop);
    auto crop = std::ranges::find(crop_keys, key);
    while (crop != crop_keys.end() && agronomy.crops[study.crops[crop - crop_keys.begin()]].traits != calendar.crop) {
      crop = std::find(crop + 1, crop_keys.end(), key);
    }
    if (crop == crop_keys.end()) return std::nullopt;
    auto schedule = study.schedules.begin();
    if (need == Need::rzwb) {
      schedule = std::ranges::find(study.schedules, calendar.depth_mm);
      if (schedule == study.schedules.end() || calendar.management != agronomy.management) return std::nullopt;
    }
    return Position{
        {need, static_cast<int>(schedule - study.schedules.begin()), static_cast<int>(crop - crop_keys.begin()),
         planting / plantings_per_slab, study.land.grid.tile_of(cell)},
        planting % plantings_per_slab};
  }

  [[nodiscard]] Slab read_slab(const SlabKey& key) const {
    std::array<MonthlyLanes, plantings_per_slab> stored;
    Slab slab(std::min<size_t>(plantings_per_slab, study.plantings.size() - key.slab * plantings_per_slab));
    results->read_slab(key, std::span(stored).first(slab.size()));
    for (size_t planting = 0; planting < slab.size(); ++planting) {
      for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
        for (size_t month = 0; month < 12; ++month) slab[planting][lane][month] = stored[planting][month][lane];
      }
    }
    return slab;
  }

  [[nodiscard]] const Slab& slab(const SlabKey& key) const {
    // The tables are ETIR, crop ET, and then RZWB for each schedule.
    const size_t table = key.need == Need::rzwb ? 2 + key.schedule : key.need == Need::etir ? 0 : 1;
    const size_t per_table = study.crops.size() * slabs_per_crop;
    const auto& slabs =
        tiles[key.tile].slabs.get([&] { return std::vector<Lazy<Slab>>((2 + study.schedules.size()) * per_table); });
    return slabs[table * per_table + key.crop * slabs_per_crop + key.slab].get([&] { return read_slab(key); });
  }

  [[nodiscard]] Atmosphere atmosphere(int tile) const {
    Atmosphere atmosphere = results->read_atmosphere(tile);
    if (change.warming_c != 0) warm(atmosphere, change.warming_c);
    return atmosphere;
  }

  [[nodiscard]] const Forcing& forcing(int tile) const {
    return tiles[tile].forcing.get([&] {
      Forcing forcing = results->read_forcing(tile);
      if (change.warming_c != 0)
        forcing.et0_mm = reference_et_mm(atmosphere(tile), Tile(study.land, tile), study.record);
      for (Lanes& day : forcing.rain_mm) {
        for (float& mm : day.value) mm *= static_cast<float>(change.rain_factor);
      }
      return forcing;
    });
  }

  void simulate(int tile, const Calendar& calendar, Need need, std::span<Lanes> mm) const {
    const TileNeeds needs(calendar, Tile(study.land, tile), study.agronomy.soils, months);
    const auto& starts = season_starts_by_day[day_slot(calendar.planting)].get(
        [&] { return season_starts(study.record, calendar.planting); });
    if (need == Need::rzwb) return needs.rzwb(forcing(tile), starts, mm);
    const MonthToDate& sums = tiles[tile].sums.get([&] { return MonthToDate(forcing(tile), months); });
    std::vector<Lanes> other(mm.size());
    need == Need::etir ? needs.etir(sums, starts, mm, other) : needs.etir(sums, starts, other, mm);
  }

  void require_data(int cell) const {
    if (cell < 0 || cell >= study.land.grid.size() || !study.land.cells[cell].has_data()) {
      throw InputError(fmt::format("cell {} has no data. Take cells from DemandTable::locate().", cell));
    }
  }

  [[nodiscard]] std::optional<int> nearest_with_data(LatLon site) const {
    std::optional<int> nearest;
    double nearest_km = 0;
    for (int cell = 0; cell < study.land.grid.size(); ++cell) {
      if (!study.land.cells[cell].has_data()) continue;
      const LatLon centre = study.land.grid.centre(cell);
      // A degree of latitude is over 111 km, which rules most cells out cheaply.
      if (nearest && std::abs(centre.lat - site.lat) * 111 > nearest_km) continue;
      const double km = distance_km(site, centre);
      if (!nearest || km < nearest_km) {
        nearest = cell;
        nearest_km = km;
      }
    }
    return nearest;
  }

  static constexpr size_t day_slots = 13 * 32;

  std::shared_ptr<const Results> results;
  const Study& study;
  ClimateChange change;
  std::vector<int> months;
  size_t slabs_per_crop;
  std::vector<double> crop_keys;
  std::array<int, day_slots> planting_index;
  std::array<Lazy<std::vector<kernels::SeasonStart>>, day_slots> season_starts_by_day;
  mutable std::vector<TileCache> tiles;
  Lazy<DemandTable> without_maps;
};

DemandTable::DemandTable(std::shared_ptr<const Results> results, ClimateChange change)
    : state_(std::make_unique<State>(std::move(results), change)) {}
DemandTable::DemandTable(DemandTable&&) noexcept = default;
DemandTable& DemandTable::operator=(DemandTable&&) noexcept = default;
DemandTable::~DemandTable() = default;

const Study& DemandTable::study() const { return state_->study; }
const std::shared_ptr<const Results>& DemandTable::results() const { return state_->results; }
ClimateChange DemandTable::climate_change() const { return state_->change; }
const Forcing& DemandTable::forcing(int tile) const { return state_->forcing(tile); }
Atmosphere DemandTable::atmosphere(int tile) const { return state_->atmosphere(tile); }

const DemandTable& DemandTable::without_station_maps() const {
  if (!study().has_air_from(AirOrigin::station_maps)) return *this;
  return state_->without_maps.get([&] { return DemandTable(drop_station_maps(state_->results), state_->change); });
}

const Normals& DemandTable::normals(int tile) const {
  return state_->tiles[tile].normals.get([&] {
    const Normals* known = state_->results->known_normals(tile);
    Normals normals = known != nullptr ? *known
                                       : normals_of(state_->results->read_atmosphere(tile), Tile(study().land, tile),
                                                    study().record, state_->months);
    // Warming leaves the range of temperature, and so the estimate of radiation, as it was.
    kernels::warm(normals.tmax_c, normals.tmin_c, {}, static_cast<float>(state_->change.warming_c));
    return normals;
  });
}

std::shared_ptr<const MeanSun> DemandTable::mean_sun(int cell, const SolarArray& array) const {
  const Land& land = study().land;
  const int tile = land.grid.tile_of(cell);
  const auto suns =
      state_->tiles[tile].suns.get(array, [&] { return mean_sun_of(normals(tile), Tile(land, tile), array); });
  return {suns, &(*suns)[land.grid.lane_of(cell)]};
}

int DemandTable::locate(LatLon site) const {
  const Land& land = study().land;
  const std::optional<int> cell = land.grid.cell_at(site);
  if (cell && land.cells[*cell].has_data()) return *cell;

  const std::string where = fmt::format("lat {}, lon {}", site.lat, site.lon);
  const std::optional<int> swapped = land.grid.cell_at({site.lon, site.lat});
  if (swapped && land.cells[*swapped].inside()) {
    throw InputError(fmt::format("{} is outside the store, but would fit with lat and lon swapped. Try lat {}, lon {}.",
                                 where, site.lon, site.lat));
  }
  const std::optional<int> nearest = cell ? state_->nearest_with_data(site) : std::nullopt;
  if (!nearest) {
    const Box box = land.grid.box();
    throw InputError(
        fmt::format("{} is outside the store, which covers lat {:g} to {:g} and lon {:g} to {:g}. Check the "
                    "coordinates, or use another store.",
                    where, box.south, box.north, box.west, box.east));
  }
  const LatLon centre = land.grid.centre(*nearest);
  throw InputError(fmt::format(
      "{} is {}. The nearest cell with data is at lat {:g}, lon {:g}, {:.0f} km away: use that if it is alike.", where,
      land.cells[*cell].inside() ? "in a cell with no weather data" : "outside the store's boundary", centre.lat,
      centre.lon, distance_km(site, centre)));
}

bool DemandTable::is_stored(int cell, const Calendar& calendar, Need need) const {
  state_->require_data(cell);
  return state_->find(cell, calendar, need).has_value();
}

Monthly DemandTable::mean_mm(int cell, const Calendar& calendar, Need need) const {
  state_->require_data(cell);
  const Grid& grid = state_->study.land.grid;
  const int lane = grid.lane_of(cell);
  if (const auto position = state_->find(cell, calendar, need)) {
    Monthly mm;
    std::ranges::copy(state_->slab(position->key)[position->planting][lane], mm.begin());
    return mm;
  }
  const int tile = grid.tile_of(cell);
  const auto lanes = state_->tiles[tile].recent.get({calendar.planting, need, calendar}, [&] {
    MonthlyLanes mm;
    state_->simulate(tile, calendar, need, mm);
    return mm;
  });
  return months_of_lane(*lanes, lane);
}

std::vector<Monthly> DemandTable::yearly_mm(int cell, const Calendar& calendar, Need need) const {
  state_->require_data(cell);
  const Grid& grid = study().land.grid;
  std::vector<Monthly> years(study().record.years());
  std::vector<Lanes> months(years.size() * 12);
  state_->simulate(grid.tile_of(cell), calendar, need, months);
  for (size_t year = 0; year < years.size(); ++year) {
    years[year] = months_of_lane(std::span(months).subspan(year * 12, 12), grid.lane_of(cell));
  }
  return years;
}

}  // namespace sunlift
