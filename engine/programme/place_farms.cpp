// The first step of a map: which farms stand in each cell and each piece.
#include <tbb/parallel_for.h>

#include <bit>
#include <cmath>

#include "engine/programme/farms.hpp"

namespace sunlift {
namespace {

// The farms of each place are listed as they are met, and given their numbers a tile at a time.
class Placer {
 public:
  explicit Placer(FarmMap& map) : map_(map), pieces_(map.territory->pieces), land_(map.study().land) {}

  void place() {
    const bool is_mixed = map_.is_mixed();
    for (size_t i = 0; i < pieces_.size(); ++i) {
      const auto [cell, region, km2] = pieces_[i];
      const bool is_first = cell != no_cell && (i == 0 || pieces_[i - 1].cell != cell);
      if (is_first && !is_mixed && map_.covers(cell)) {
        const int own = map_.territory->cell_regions[cell];
        // A cell's own farm has the state at its centre, as a single site there has, unless that may be left out.
        want(map_.cell_mixes, farm_at(cell, own, map_.territory->is_whole() ? -1 : state_of(own)), 1);
        map_.cell_mixes.close(cell);
      }
      add_piece(i);
      map_.piece_mixes.close(i);
      const bool ends_tile = cell != no_cell && (pieces_[i + 1].cell == no_cell ||
                                                 land_.grid.tile_of(pieces_[i + 1].cell) != land_.grid.tile_of(cell));
      if (ends_tile) number_farms();
    }
  }

 private:
  struct Wanted {
    Farm farm;
    Mixes* mixes;
    size_t share;
  };

  [[nodiscard]] const FarmKind& kind_of(int region) const { return map_.kinds[map_.region_kinds[region]]; }
  [[nodiscard]] int state_of(int region) const { return (*kind_of(region).region_states)[region]; }

  [[nodiscard]] std::optional<Farm> farm_at(int cell, int region, int state, int district = -1) const {
    if (cell == no_cell || !land_.cells[cell].has_data() || !map_.territory->shows(region)) return std::nullopt;
    const FarmKind& kind = kind_of(region);
    double found_m = kind.depths ? kind.depths->value_at(cell, region) : kind.site.source.depth_m;
    if (kind.usual.depth) {
      const District& own = (*map_.farmland->districts)[district];
      found_m = own.depth_m(kind.usual.source ? own.source : kind.site.source.type).value_or(NAN);
    }
    if (std::isnan(found_m)) return std::nullopt;
    if (state < 0 && district >= 0) state = (*kind.usual.district_states)[district];
    state = kind.site.state.value_or(state);
    if (state < 0) state = (*kind.cell_states)[cell];
    return Farm{cell, map_.region_kinds[region], state, std::max(0.0, found_m + kind.extra_depth_m) * kind.depth_factor,
                district};
  }

  void want(Mixes& mixes, const std::optional<Farm>& farm, double share) {
    if (farm) wanted_.push_back({*farm, &mixes, mixes.shares.size()});
    mixes.shares.push_back({no_farm, share});
  }

  void add_piece(size_t piece) {
    const auto [cell, region, km2] = pieces_[piece];
    const UsualParts& usual = kind_of(region).usual;
    Mixes& mixes = map_.piece_mixes;
    if (!usual.any()) return want(mixes, farm_at(cell, region, state_of(region)), 1);
    const auto [first, end] = map_.farmland->parcels_of(piece);
    if (first == end || cell == no_cell) return want(mixes, std::nullopt, 1);
    for (size_t parcel = first; parcel < end; ++parcel) {
      const int index = map_.farmland->parcels[parcel].district;
      const District& district = (*map_.farmland->districts)[index];
      const double share = map_.farmland->parcel_shares[parcel];
      std::optional<Farm> farm = farm_at(cell, region, state_of(region), index);
      if ((usual.crops() && district.crops.empty()) || (usual.holdings && district.holdings.empty())) farm.reset();
      if (!farm || !usual.holdings) {
        want(mixes, farm, share);
        continue;
      }
      for (const District::SizeClass& size : district.holdings) {
        farm->holding_m2 = size.area_m2;
        want(mixes, farm, share * size.share);
      }
    }
  }

  // Most pieces share the farm of their cell.
  void number_farms() {
    std::ranges::sort(wanted_, {}, [](const Wanted& each) {
      const Farm& farm = each.farm;
      return std::tie(farm.type, farm.cell, farm.district, farm.state, farm.depth_m, farm.holding_m2);
    });
    for (const Wanted& each : wanted_) {
      if (map_.farms.empty() || map_.farms.back() != each.farm) map_.farms.push_back(each.farm);
      each.mixes->shares[each.share].farm = static_cast<int>(map_.farms.size()) - 1;
    }
    wanted_.clear();
  }

  FarmMap& map_;
  const std::vector<Piece>& pieces_;
  const Land& land_;
  std::vector<Wanted> wanted_;
};

// A crop whose date is searched for need only grow on one of the dates.
std::optional<Misfit> misfit_on_any_date(const FarmMap& map, Site& site, size_t plot, int cell) {
  if (!map.search || site.plots[plot].crop != map.search->crop)
    return misfit_of(site.plots[plot], site, *map.table, cell);
  std::optional<Misfit> misfit;
  for (const MonthDay date : map.search->dates) {
    plant(site, map.search->crop, date);
    if (misfit = misfit_of(site.plots[plot], site, *map.table, cell); !misfit) break;
  }
  return misfit;
}

// A usual farm does without the crops that do not grow in its cell, so long as one does.
std::optional<NotGrown> misfit_at(const FarmMap& map, Site& site, Farm& farm) {
  map.lay_out(site, farm);
  std::optional<NotGrown> first;
  for (size_t plot = 0; plot < site.plots.size(); ++plot) {
    const std::optional<Misfit> misfit = misfit_on_any_date(map, site, plot, farm.cell);
    if (!misfit) continue;
    if (!first) first = {farm.type, site.plots[plot].crop, *misfit};
    if (!map.kinds[farm.type].usual.crops()) return first;
    farm.crops_left_out |= 1U << plot;
  }
  return std::popcount(farm.crops_left_out) == std::ssize(site.plots) ? first : std::nullopt;
}

std::vector<std::optional<NotGrown>> find_misfits(FarmMap& map) {
  std::vector<std::optional<NotGrown>> misfits(map.farms.size());
  constexpr size_t farms_at_once = 256;
  tbb::parallel_for(tbb::blocked_range<size_t>(0, misfits.size(), farms_at_once), [&](const auto& range) {
    Site site;
    for (size_t i = range.begin(); i < range.end(); ++i) {
      Farm& farm = map.farms[i];
      const Farm* before = i == range.begin() ? nullptr : &map.farms[i - 1];
      if (before != nullptr && farm.is_beside(*before)) {
        misfits[i] = misfits[i - 1];
        farm.crops_left_out = before->crops_left_out;
        continue;
      }
      if (before == nullptr || farm.type != before->type) site = map.kinds[farm.type].site;
      if (needs_weather(site)) misfits[i] = misfit_at(map, site, farm);
    }
  });
  return misfits;
}

// Removes the farms where a crop does not grow.
void drop_misfits(FarmMap& map) {
  const auto has_limits = [](const Plot& plot) { return plot.limits != CropLimits{}; };
  if (std::ranges::none_of(map.kinds,
                           [&](const FarmKind& kind) { return std::ranges::any_of(kind.plots(), has_limits); }))
    return;
  const std::vector<std::optional<NotGrown>> misfits = find_misfits(map);
  std::vector<int> kept_as(misfits.size(), no_farm);
  size_t kept = 0;
  for (size_t i = 0; i < misfits.size(); ++i) {
    if (misfits[i]) continue;
    kept_as[i] = static_cast<int>(kept);
    map.farms[kept++] = map.farms[i];
  }
  map.farms.resize(kept);
  for (Mixes* mixes : {&map.cell_mixes, &map.piece_mixes}) {
    for (FarmShare& each : mixes->shares) {
      if (each.farm == no_farm) continue;
      if (const std::optional<NotGrown>& misfit = misfits[each.farm]) {
        each.not_grown = static_cast<int>(map.not_grown.size());
        map.not_grown.push_back(*misfit);
      }
      each.farm = kept_as[each.farm];
    }
  }
}

// A cell has the farms of its pieces, each by its farmland, or by its area in a cell with none.
void mix_cells(FarmMap& map) {
  const Territory& territory = *map.territory;
  const std::vector<double> shares =
      split_cells(territory, std::vector<double>(territory.inside.size(), 1), map.farmland->piece_weights);
  const auto share_of = [&](size_t piece) { return std::max(shares[piece], 1e-12); };
  for_each_cell(territory.pieces, [&](size_t first, std::span<const Piece> parts) {
    double shown = 0;
    for (size_t i = 0; i < parts.size(); ++i) shown += territory.shows(parts[i].region) ? share_of(first + i) : 0;
    for (size_t i = 0; i < parts.size(); ++i) {
      for (FarmShare each : territory.shows(parts[i].region) ? map.piece_mixes[first + i] : Mix()) {
        each.share *= share_of(first + i) / shown;
        map.cell_mixes.shares.push_back(each);
      }
    }
    map.cell_mixes.close(parts.front().cell);
  });
}

std::vector<int> leading_farms(const Mixes& mixes) {
  std::vector<int> farms(mixes.size());
  for (size_t place = 0; place < farms.size(); ++place) farms[place] = leading_share(mixes[place]).farm;
  return farms;
}

}  // namespace

void place_farms(FarmMap& map) {
  map.cell_mixes = Mixes(map.study().land.cells.size());
  map.piece_mixes = Mixes(map.territory->pieces.size());
  Placer(map).place();
  drop_misfits(map);
  if (map.is_mixed()) mix_cells(map);
  map.cell_farms = leading_farms(map.cell_mixes);
  map.piece_farms = leading_farms(map.piece_mixes);
}

}  // namespace sunlift
