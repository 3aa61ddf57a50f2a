#include "engine/programme/farms.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "engine/programme/columns.hpp"

namespace sunlift {
namespace {

bool grows(const FarmMap& map, const Site& site, int cell) {
  return std::ranges::none_of(site.plots,
                              [&](const Plot& plot) { return misfit_of(plot, site, *map.table, cell).has_value(); });
}

// Dates are the outer loop, because one simulation serves the whole tile.
void search_dates(FarmMap& map, const PlantingSearch& search, Site& site, size_t first, size_t last) {
  for (int date = 0; date < std::ssize(search.dates); ++date) {
    for (size_t farm = first; farm < last; ++farm) {
      map.lay_out(site, map.farms[farm]);
      if (std::ranges::count(site.plots, search.crop, &Plot::crop) == 0) continue;
      plant(site, search.crop, search.dates[date]);
      if (!grows(map, site, map.farms[farm].cell)) continue;
      const Sizing sizing = assess_site(site, *map.kinds[map.farms[farm].type].rules, {}, map.table.get()).sizing;
      if (map.sized.plantings[farm] >= 0 && !(pump_rank(sizing) < pump_rank(map.sized.sizings[farm]))) continue;
      map.sized.sizings[farm] = sizing;
      map.sized.plantings[farm] = date;
    }
  }
}

// The farms of one kind in one tile.
void assess_run(FarmMap& map, size_t first, size_t last, const SunTable* sun, std::atomic<bool>& some_not_simulated) {
  const FarmKind& kind = map.kinds[map.farms[first].type];
  const size_t layers = map.extra_layers.size();
  const Inquiry inquiry{layers > 0 ? Inquiry::Scope::appraisal : Inquiry::Scope::sizing, kind.inquiry.by_reliability};
  Site site = kind.site;
  if (map.search) search_dates(map, *map.search, site, first, last);
  for (size_t farm = first; farm < last; ++farm) {
    if (farm > first && !map.search && map.farms[farm].is_larger_than(map.farms[farm - 1])) {
      map.share_out(site, map.farms[farm]);
      // What is too small for one holding is too small for a larger.
      const Design& smaller = map.sized.sizings[farm - 1].baseline;
      if (smaller.pump && smaller.served_share < 1 && !site.has_fixed_size() && layers == 0) site.hp = smaller.pump.hp;
    } else {
      site.hp = kind.site.hp;
      map.localise(site, static_cast<int>(farm));
    }
    const Assessment found = assess_site(site, *kind.rules, inquiry, map.table.get(), sun);
    map.sized.sizings[farm] = found.sizing;
    if (!found.not_simulated.empty()) some_not_simulated = true;
    if (layers > 0) map.sized.warnings[farm] = found.warnings();
    for (size_t i = 0; i < layers; ++i) {
      map.sized.extras[farm * layers + i] = appraisal_figures()[i].layer_value(found, map.extra_layers[i]);
    }
  }
}

// For a farm whose plots are shares of a holding. `visit` takes each as it was read, and its share.
void for_each_plot(const FarmMap& map, const Farm& farm, auto visit) {
  const UsualParts& usual = map.kinds[farm.type].usual;
  if (!usual.crops()) {
    for (const Plot& plot : usual.plots) visit(plot, 1);
    return;
  }
  const std::vector<District::CropShare>& crops = (*map.farmland->districts)[farm.district].crops;
  for (size_t i = 0; i < crops.size(); ++i) {
    if ((farm.crops_left_out >> i & 1U) == 0)
      visit(usual.plots[usual.cropping_plots[crops[i].cropping]], crops[i].share);
  }
}

// Over the farms that are there, sized or not.
double mean_area_m2(const FarmMap& map, size_t piece) {
  const FarmKind& kind = map.kinds[map.region_kinds[map.territory->pieces[piece].region]];
  if (!kind.usual.holdings) return kind.usual.plots.empty() ? kind.site.area_m2() : kind.usual.holding_m2;
  double area_m2 = 0;
  double shares = 0;
  const auto add = [&](const District& district, double share) {
    for (const District::SizeClass& size : district.holdings) {
      area_m2 += share * size.share * size.area_m2;
      shares += share * size.share;
    }
  };
  const Farmland& land = *map.farmland;
  for (auto [parcel, end] = land.parcels_of(piece); parcel < end; ++parcel)
    add((*land.districts)[land.parcels[parcel].district], std::max(land.parcel_shares[parcel], 1e-12));
  for (size_t i = 0; land.parcels_of(piece).first == land.parcels_of(piece).second && i < land.districts->size(); ++i)
    add((*land.districts)[i], 1);
  return shares > 0 ? area_m2 / shares : std::numeric_limits<double>::infinity();
}

// If one region asks for an appraisal, all get one, so that a layer has no holes.
void choose_layers(FarmMap& map) {
  std::set<std::string> quotes;
  bool appraises = false;
  for (const FarmKind& kind : map.kinds) {
    appraises = appraises || kind.inquiry.scope > Inquiry::Scope::sizing;
    if (kind.inquiry.by_reliability)
      map.remarks.add({{"Pumps are sized for reliability, and not by the manuals' rule."}});
    if (!kind.rules->terms) continue;
    for (const economics::System& quote : kind.rules->terms->quotes) quotes.insert(quote.name);
  }
  if (!appraises) return;
  map.extra_layers = appraisal_specs(map.currency(), std::vector(quotes.begin(), quotes.end()));
  if (std::ranges::any_of(map.kinds, [](const FarmKind& k) { return k.site.by_month || k.site.has_fixed_size(); })) {
    for (LayerSpec& layer : map.extra_layers) {
      constexpr std::string_view rule = "manuals'";
      if (const size_t at = layer.title.find(rule); at != std::string::npos)
        layer.title.replace(at, rule.size(), "scenario's");
    }
  }
  map.remarks.notes.emplace_back(
      "Reliability and economics rest on assumed losses and prices, which `sunlift appraise --assumptions` lists.");
}

void remark_on_totals(FarmMap& map) {
  std::vector<std::string>& warnings = map.remarks.warnings;
  if (map.study().is_sample)
    warnings.insert(warnings.begin(), "The weather is synthetic: sample data, not for planning.");
  for (const auto& [pumps, what] :
       {std::pair{map.nation.redesign, "need a redesign, as no one pump serves the farm"},
        {map.nation.no_data - map.nation.not_grown, "have no weather, no depth to water or no place on the map"}}) {
    if (pumps <= 0 || pumps < 0.0005 * map.nation.pumps) continue;
    warnings.push_back(
        fmt::format("{:.1f}% of the pumps {}, and are left out of the costs.", 100 * pumps / map.nation.pumps, what));
  }
  if (map.nation.served < map.nation.sized / 2) {
    warnings.push_back(
        fmt::format("On average a pump of this size waters only {:.1f}% of its farm, but each is paid for in full.",
                    100 * map.nation.served / map.nation.sized));
  }
  if (!map.has_fixed_size() && map.nation.part_served > 0.0005 * map.nation.pumps) {
    // Large holdings are usual, but a farm of the user's own was meant to be served.
    (map.kinds.front().usual.holdings ? map.remarks.notes : warnings)
        .push_back(fmt::format(
            "{:.1f}% of the farms are too large for the biggest subsidised pump. They get that pump, which waters a "
            "part of each.",
            100 * map.nation.part_served / map.nation.pumps));
  }
  if (map.nation.part_served > 0 && !map.extra_layers.empty()) {
    map.remarks.notes.emplace_back(
        "Where a pump waters only a part of its farm, its reliability, its economics and the reliable pump beside it "
        "are those of that part.");
  }
  std::set<std::string> overpaid;
  for (const Farm& farm : map.farms) {
    const SizingTables& tables = map.kinds[farm.type].rules->tables;
    if (is_over_whole(subsidy_share(map.kinds[farm.type].site, tables, farm.state)))
      overpaid.insert(tables.states[farm.state].name);
  }
  if (overpaid.empty()) return;
  warnings.push_back(
      fmt::format("The shares of subsidy add up to over 100% in {}, and are scaled down there. Lower one.",
                  brief_list({overpaid.begin(), overpaid.end()})));
}

}  // namespace

PumpRank pump_rank(const Sizing& sizing) {
  const Design& design = sizing.baseline;
  return {design.status,     -design.served_share,         design.pump.hp,
          design.pump.pv_wp, sizing.demand.litres_per_day, sizing.demand.yearly_litres()};
}

void place_site(Site& site, const Farm& farm, const Grid& grid) {
  site.location = grid.centre(farm.cell);
  site.state = farm.state;
  site.source.depth_m = farm.depth_m;
  follow_state(site.plots, farm.state);
}

void plant(Site& site, int crop, MonthDay date) {
  for (Plot& plot : site.plots) {
    if (plot.crop != crop) continue;
    plot.calendar.planting = date;
    plot.season.reset();
  }
  if (site.state) follow_state(site.plots, *site.state);
}

void FarmMap::share_out(Site& site, const Farm& farm) const {
  const UsualParts& usual = kinds[farm.type].usual;
  const double holding_m2 = usual.holdings ? farm.holding_m2 : usual.holding_m2;
  site.holding_m2 = holding_m2;
  auto plot = site.plots.begin();
  for_each_plot(*this, farm, [&](const Plot& /*as_read*/, double share) { plot++->area_m2 = share * holding_m2; });
}

void FarmMap::lay_out(Site& site, const Farm& farm) const {
  const FarmKind& kind = kinds[farm.type];
  const UsualParts& usual = kind.usual;
  const District* district = farm.district < 0 ? nullptr : &(*farmland->districts)[farm.district];
  if (!usual.plots.empty()) {
    site.plots.clear();
    for_each_plot(*this, farm, [&](const Plot& plot, double /*share*/) { site.plots.push_back(plot); });
    share_out(site, farm);
  }
  if (district != nullptr) {
    if (usual.source) site.source.type = district->source;
    if (usual.lift) site.lift_m = district->lift_m;
    if (usual.pipe) site.pipe.length_m = std::max(kind.site.pipe.length_m, site.lift_m + site.elevation_m);
  }
  place_site(site, farm, study().land.grid);
}

void FarmMap::localise(Site& site, int farm) const {
  lay_out(site, farms[farm]);
  if (search && sized.plantings[farm] >= 0) plant(site, search->crop, search->dates[sized.plantings[farm]]);
}

double FarmMap::area_m2(int farm) const {
  const FarmKind& kind = kinds[farms[farm].type];
  return kind.usual.holdings        ? farms[farm].holding_m2
         : kind.usual.plots.empty() ? kind.site.area_m2()
                                    : kind.usual.holding_m2;
}

void FarmMap::add_to(Totals& totals, int farm, double pumps) const {
  if (farm == no_farm) return totals.add(pumps, nullptr, 0);
  totals.add(pumps, sizing(farm), area_m2(farm),
             std::span(sized.extras).subspan(farm * extra_layers.size(), extra_layers.size()), extra_layers);
}

void FarmMap::add_to(Totals& totals, Mix mix, double pumps) const {
  for (const FarmShare& each : mix) {
    add_to(totals, each.farm, pumps * each.share);
    if (each.not_grown >= 0) totals.not_grown += pumps * each.share;
  }
}

Totals FarmMap::one_pump(size_t piece) const {
  Totals totals;
  add_to(totals, piece_mixes[piece], 1);
  return totals;
}

std::vector<int> states_of_cells(const SizingTables& tables, const Territory& territory, const Grid& grid) {
  std::vector<int> states(grid.size());
  for (int cell = 0; tables.state_at && cell < grid.size(); ++cell) {
    if (territory.inside[cell]) states[cell] = tables.state_at(grid.centre(cell));
  }
  return states;
}

void assess_farms(FarmMap& map) {
  const std::vector<Farm>& farms = map.farms;
  const Grid& grid = map.study().land.grid;
  choose_layers(map);
  map.sized = {std::vector<Sizing>(farms.size()), std::vector<int>(map.search ? farms.size() : 0, -1),
               std::vector<double>(farms.size() * map.extra_layers.size())};
  map.sized.warnings.resize(map.extra_layers.empty() ? 0 : farms.size());
  std::vector<size_t> tile_starts;
  for (size_t i = 0; i < farms.size(); ++i) {
    if (i == 0 || grid.tile_of(farms[i].cell) != grid.tile_of(farms[i - 1].cell)) tile_starts.push_back(i);
  }
  tile_starts.push_back(farms.size());
  std::atomic<bool> some_not_simulated = false;
  tbb::parallel_for(size_t{0}, tile_starts.size() - 1, [&](size_t tile) {
    const SunTable sun(*map.table, 4);
    for (size_t first = tile_starts[tile], last = first; first < tile_starts[tile + 1]; first = last) {
      while (last < tile_starts[tile + 1] && farms[last].type == farms[first].type) ++last;
      assess_run(map, first, last, &sun, some_not_simulated);
    }
  });
  if (some_not_simulated)
    map.remarks.warnings.emplace_back("Reliability was not simulated for some farms. `sunlift size` says why.");
}

void add_up(FarmMap& map, std::span<const double> amounts, bool in_hectares) {
  const std::vector<Piece>& pieces = map.territory->pieces;
  map.piece_pumps.assign(amounts.begin(), amounts.end());
  map.regions.resize(map.territory->regions.size() + 1);
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (in_hectares) map.piece_pumps[i] *= 10'000 / mean_area_m2(map, i);
    map.add_to(map.regions[pieces[i].region], map.piece_mixes[i], map.piece_pumps[i]);
  }
  for (const Totals& region : map.regions) map.nation += region;
  remark_on_totals(map);
}

}  // namespace sunlift
