#include "io/studies/scenario.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "engine/core/names.hpp"

#include "io/gis/spatial/region_table.hpp"
#include "io/studies/scenario_places.hpp"
#include "io/studies/usual_farm.hpp"

namespace sunlift {
namespace {

std::vector<int> states_of_regions(const Territory& territory, const std::vector<State>& states) {
  std::unordered_map<std::string, int> rows;
  for (int row = 1; row < std::ssize(states); ++row) {
    for (const std::string& name : {states[row].id, states[row].name}) rows.emplace(region_key(name), row);
  }
  std::vector<int> region_states(territory.regions.size() + 1, -1);
  for (size_t region = 0; region < territory.regions.size(); ++region) {
    const std::string& parent = territory.parents[region];
    const auto row = rows.find(region_key(parent.empty() ? territory.regions[region].name : parent));
    if (row != rows.end()) region_states[region] = row->second;
  }
  return region_states;
}

PlantingSearch read_search(const Keyed& window, const ScenarioMap& map) {
  const FarmKind& base = map.kinds.front();
  if (base.plots().empty() || base.site.litres_per_day) {
    window->fail(
        "the demand does not come from plots, so no planting date changes it. Give plots, and no litres_per_day.");
  }
  PlantingSearch search{base.plots().front().crop};
  if (const Settings& crop = base.usual.crops() ? window["crop"].given() : *window["crop"]) {
    search.crop =
        crop.parse([&](const std::string& name) { return map.types.front().country->agronomy.crop_index(name); });
    if (std::ranges::none_of(map.kinds, [&](const FarmKind& kind) {
          return std::ranges::count(kind.plots(), search.crop, &Plot::crop) > 0;
        })) {
      crop.fail(fmt::format("no plot has '{}'. Name one of the farm's crops.", crop.text()));
    }
  }
  constexpr int common_year = 2001;
  const auto day_of = [&](std::string_view key) {
    const MonthDay date = window[key].given().parse([](const std::string& text) { return parse_month_day(text); });
    return day_number({common_year, date.month, date.day});
  };
  const int first = day_of("from");
  const int last = day_of("to") + (day_of("to") < first ? days_in_year(common_year) : 0);
  const int step = window["step_days"].integer();
  for (int day = first; day <= last; day += step) {
    const Date date = date_from_day_number(day);
    search.dates.push_back({date.month, date.day});
  }
  return search;
}

bool may_change(const Change& change, Where where) {
  const Key* key = find_key(top_key(change));
  return key == nullptr || key->stands_in(where);  // an unknown one is refused later, with a suggestion
}

void read_depth(FarmKind& kind, const Keyed& site, const SpatialContext& context, ScenarioMap& map) {
  const Keyed source = site["source"];
  kind.extra_depth_m = source["extra_depth_m"].number();
  kind.depth_factor = 1 + source["deeper_percent"].share();
  const bool varies = varies_in_space(*source["depth_m"]);
  if (site["head_m"] && (varies || kind.extra_depth_m != 0 || kind.depth_factor != 1)) {
    site["head_m"]->fail("a total head leaves no room for the depth to vary. Remove it, or the source's depth.");
  }
  if (!knows_depth(*site) && !kind.usual.depth) {
    site->fail(
        "the depth to water is not known. Give the source's depth_m: a number, a raster, a table by region or wells.");
  }
  std::string origin =
      kind.usual.depth ? "each district's, partly assumed" : fmt::format("{:g} m", kind.site.source.depth_m);
  if (varies) {
    const std::shared_ptr<const Levels> depths = read_depths(*source["depth_m"], context);
    kind.depths = depths;
    origin = depths->origin;
    map.remarks.add(depths->remarks);
    if (!map.well_distance_km) map.well_distance_km = depths->well_distance_km;
  }
  if (kind.extra_depth_m != 0) origin += fmt::format(", {:+g} m", kind.extra_depth_m);
  if (kind.depth_factor != 1) origin += fmt::format(", {:+g}%", (kind.depth_factor - 1) * 100);
  if (map.kinds.empty() && !kind.site.head_m) map.depth_origin = origin;
}

// Those in which a kind of farm may stand. The first kind is the scenario's own, and is read for all.
std::vector<int> districts_of_kind(const ScenarioMap& map, int kind) {
  std::vector<bool> is_met(map.farmland->districts->size(), kind == 0);
  for (const Parcel& parcel : map.farmland->parcels) {
    if (map.region_kinds[map.territory->pieces[parcel.piece].region] == kind) is_met[parcel.district] = true;
  }
  // One that is nowhere in the store is still read, so that its mistakes are found.
  if (std::ranges::count(is_met, true) == 0) is_met.flip();
  std::vector<int> districts;
  for (int district = 0; district < std::ssize(is_met); ++district) {
    if (is_met[district]) districts.push_back(district);
  }
  return districts;
}

void add_kind(ScenarioMap& map, const Settings& settings, std::shared_ptr<const Country> country,
              const SpatialContext& context) {
  const auto need_farmland = [&] {
    if (!map.farmland) map.farmland = read_farmland(context.districts, *context.zones, context.follow, context.cache);
  };
  UsualParts usual;
  SiteInput& input = map.types.emplace_back(
      read_farm(settings, with_usual_crops(std::move(country), settings, context.cache.study()), usual, [&] {
        need_farmland();
        return districts_of_kind(map, static_cast<int>(map.kinds.size()));
      }));
  if (usual.any() || context.follow != Follow::area) need_farmland();
  if (needs_weather(input.site) && input.site.plots.empty() && usual.plots.empty()) {
    settings.fail("the need for water is not known. Give a plot (crop, area, planting and method), or litres_per_day.");
  }
  if (map.etir_by_default && !settings["demand"]) input.site.need = Need::etir;
  const bool is_farm = input.site.application == Application::irrigation;
  input.site.takes_largest =
      usual.crops() || usual.holdings || (is_farm && input.country->rules["largest_pump"].boolean());

  FarmKind kind{.site = input.site, .rules = input.country, .inquiry = input.inquiry, .usual = std::move(usual)};
  if (settings["programme"]["hectares"] && !kind.has_land())
    settings["programme"]["hectares"].fail("hectares need a farm with plots. Give pumps instead.");
  read_depth(kind, {settings, Where::scenario}, context, map);
  const std::vector<State>& states = input.tables().states;
  std::string key = "states|" + context.zones->cache_key;
  for (const State& state : states) key += fmt::format("{}{}{}", state.id, state.name, fmt::join(state.aliases, "|"));
  kind.region_states = context.cache.inputs.get<std::vector<int>>(
      key, [&] { return states_of_regions(context.zones->territory, states); });
  if (!kind.site.state) {
    kind.cell_states = context.cache.inputs.get<std::vector<int>>("cell " + key, [&] {
      return states_of_cells(input.tables(), context.zones->territory, map.study().land.grid);
    });
  }
  map.kinds.push_back(std::move(kind));
}

void remark_on_districts(ScenarioMap& map) {
  const UsualParts& usual = map.kinds.front().usual;
  const Country& country = *map.types.front().country;
  std::vector<std::string>& notes = map.remarks.notes;
  if (map.farmland) map.remarks.add(country.districts->remarks());
  if (usual.crops()) {
    notes.emplace_back(
        "The crops and dates are those of each district's usual irrigated farm. See `sunlift list farms`.");
    if (!country.borrowed_crops.empty())
      notes.push_back(fmt::format("This preset has no {}, so another's is used.", brief_list(country.borrowed_crops)));
  } else if (!usual.plots.empty()) {
    notes.emplace_back("The plots have no area, so each covers the whole holding.");
  }
  if (usual.has_assumed_plots) {
    notes.push_back(fmt::format("A plot with no date has its state's usual one, and one with no method has {}.",
                                country.rules["usual_method"].text()));
  }
  if (usual.holdings) {
    notes.emplace_back(
        "Each size of holding is sized on its own. It is assumed that pumps follow land, and that one pump is to water "
        "a whole holding. See `sunlift list holdings`.");
  }
  if (usual.depth) {
    notes.emplace_back(
        "The depth is each district's before the monsoon, with an assumed drawdown. Where no wells are measured, it is "
        "all assumed. See `sunlift list water`.");
  }
  if (map.is_mixed()) notes.emplace_back("A cell's figures are the means over its farms.");
  if (usual.crops() && std::ranges::all_of(map.study().land.cells, [](const Cell& cell) {
        return !cell.inside() || (cell.flags & flag_soil_assumed) != 0;
      })) {
    notes.emplace_back("The store has no map of soil, so loam is assumed. A run with land.soil = \"builtin\" has one.");
  }
}

void remark_on_farm(ScenarioMap& map, const Settings& settings) {
  const SiteInput& base = map.types.front();
  remark_on_districts(map);
  for (const SiteInput& type : map.types) {
    map.remarks.add({.warnings = type.country->warnings});
    map.remarks.add({.warnings = type.details.warnings});
    if (follows_head(type.site, type.tables()) && !type.country->pump_doubt.empty())
      map.remarks.add({.warnings = {type.country->pump_doubt}});
    if (needs_weather(type.site) && !type.country->store_doubt.empty())
      map.remarks.add({.warnings = {type.country->store_doubt}});
  }
  if (map.etir_by_default) map.remarks.notes.emplace_back(etir_note);
  if (std::ranges::any_of(base.site.plots, &Plot::goes_by_state)) {
    map.remarks.notes.emplace_back(
        "A crop's variety, and the day of a season that is named, are each state's own. cells.csv gives them as "
        "`planted`.");
  }
  if (base.site.pipe.is_auto && !base.site.head_m) {
    map.remarks.notes.push_back(
        fmt::format("The pipe is {:g} m long, and as wide as each farm's flow calls for.", base.site.pipe.length_m));
  } else if (base.details.pipe_assumed && !base.site.head_m) {
    map.remarks.notes.push_back(fmt::format("The pipe is assumed to be {:g} m long and {:g} mm wide.",
                                            base.site.pipe.length_m, base.site.pipe.diameter_mm));
  }
  if (!settings["state"]) return;
  map.remarks.warnings.push_back(fmt::format(
      "state = \"{}\" does not limit the map to that state: it only chooses whose rules apply{}. To map "
      "one state, give it as region.",
      settings["state"].text(), base.site.state ? ", and that state's prices and shares are used everywhere" : ""));
}

}  // namespace

bool calls_for_etir(std::string_view section) { return section == "climate" || section == "best_planting"; }

ScenarioInput read_scenario(const Settings& given, std::span<const Change> changes, InputCache& cache,
                            std::span<const std::string> set_aside) {
  Settings settings = given;
  for (const Change& change : changes) {
    if (!may_change(change, Where::what_if)) {
      change.value.fail(fmt::format("a what-if cannot change '{}'. Make it a scenario of its own.", top_key(change)));
    }
    apply_change(settings, change);
  }
  const auto without_set_aside = [&](Settings site) {
    for (const std::string& key : set_aside) site.erase(key);
    return site;
  };
  const Settings base = without_set_aside(settings);
  if (const Settings& place = base[base["lat"] ? "lat" : "lon"])
    place.fail("a scenario is for every cell. Remove lat and lon.");
  const Keyed keys(base, Where::scenario);

  ScenarioInput read;
  ScenarioMap& map = read.map;
  map.title = base["title"].text_or("");
  read.served_share = keys["serve_percent"].share();
  map.table = cache.table(base["climate"]);
  map.etir_by_default = !base["demand"] && std::ranges::any_of(base.items(), calls_for_etir, &Settings::key);
  const std::shared_ptr<const Country> country = read_country(base, &cache.study());
  SpatialContext context = place_scenario(map, base, *country, cache);
  const std::shared_ptr<const Regional> regional = read_regional(base["regional"], context);
  map.region_kinds = regional->region_types;

  // A region's own settings go over the scenario's, and a what-if's go over both.
  for (const char* large : {"regional", "what_if", "sweep", "allocate"}) settings.erase(large);
  for (const std::vector<Change>& own : regional->types) {
    Settings site = settings;
    bool changes_country = false;
    for (const Change& change : own) {
      if (!may_change(change, Where::region)) {
        change.value.fail(fmt::format("'{}' cannot differ by region. Set it for the whole scenario.", top_key(change)));
      }
      changes_country = changes_country || std::ranges::count(country_keys(), top_key(change)) > 0;
      apply_change(site, change);
    }
    for (const Change& change : changes) {
      if (!own.empty() && may_change(change, Where::region)) apply_change(site, change);
    }
    if (!set_aside.empty()) site = without_set_aside(read.set_aside.emplace_back(site));
    add_kind(map, site, changes_country ? read_country(site, &cache.study()) : country, context);
  }
  if (const Settings& usual_pumps = country->rules["programme_pumps"];
      usual_pumps && (context.follow != Follow::area || !map.kinds.front().usual.plots.empty()))
    context.usual_pumps = usual_pumps.number();
  read.extent = read_extent(base["programme"], context);
  map.has_assumed_pumps = read.extent->is_assumed;
  Remarks remarks = read.extent->remarks;
  for (const Remarks* more : {&context.zones->remarks, &regional->remarks, &std::as_const(map).remarks})
    remarks.add(*more);
  map.remarks = std::move(remarks);
  if (const Keyed window = keys["best_planting"]) map.search = read_search(window, map);
  remark_on_farm(map, base);
  return read;
}

}  // namespace sunlift
