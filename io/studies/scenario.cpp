#include "io/studies/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/gis/spatial/region_table.hpp"

namespace sunlift {
namespace {

constexpr std::array<std::string_view, 9> scenario_sections{
    "title", "regions", "regional", "programme", "climate", "best_planting", "what_if", "sweep", "allocate"};

bool is_among(std::string_view key, const auto& keys) { return std::ranges::find(keys, key) != keys.end(); }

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

PlantingSearch read_search(const Settings& window, const std::vector<SiteInput>& types) {
  window.allow_only({"crop", "from", "to", "step_days"});
  const SiteInput& base = types.front();
  if (base.site.plots.empty() || base.site.litres_per_day) {
    window.fail(
        "the demand does not come from plots, so no planting date changes it. Give plots, and no litres_per_day.");
  }
  PlantingSearch search{base.site.plots.front().crop};
  if (const Settings& crop = window["crop"]) {
    search.crop = crop.parse([&](const std::string& name) { return base.country->agronomy.crop_index(name); });
    if (std::ranges::none_of(types, [&](const SiteInput& type) {
          return std::ranges::count(type.site.plots, search.crop, &Plot::crop) > 0;
        })) {
      crop.fail(fmt::format("no plot has '{}'. Name one of the farm's crops.", crop.text()));
    }
  }
  constexpr int common_year = 2001;
  const auto day_of = [&](std::string_view key) {
    const MonthDay date = window.required(key).parse([](const std::string& text) { return parse_month_day(text); });
    return day_number({common_year, date.month, date.day});
  };
  const int first = day_of("from");
  const int last = day_of("to") + (day_of("to") < first ? days_in_year(common_year) : 0);
  const int step = window["step_days"] ? window["step_days"].integer({1, 183}) : 1;
  for (int day = first; day <= last; day += step) {
    const Date date = date_from_day_number(day);
    search.dates.push_back({date.month, date.day});
  }
  return search;
}

class ScenarioReader {
 public:
  ScenarioReader(Settings settings, std::span<const Change> changes, InputCache& cache, const MapExtension& extension)
      : settings_(std::move(settings)), changes_(changes), cache_(cache), extension_(extension) {
    for (const Change& change : changes) {
      if (is_among(top_key(change), std::array{"country", "regions", "what_if", "sweep", "allocate"})) {
        change.value.fail(fmt::format("a what-if cannot change '{}'. Make it a scenario of its own.", top_key(change)));
      }
      apply_change(settings_, change);
    }
    std::vector<std::string_view> keys(scenario_sections.begin(), scenario_sections.end());
    keys.insert(keys.end(), site_keys().begin(), site_keys().end());
    keys.insert(keys.end(), country_keys().begin(), country_keys().end());
    keys.insert(keys.end(), extension.keys.begin(), extension.keys.end());
    settings_.allow_only(keys);
  }

  Scenario read() {
    ScenarioMap& map = scenario_.map;
    map.title = settings_["title"].text_or("");
    map.table = cache_.table(settings_["climate"]);
    map.etir_by_default =
        !settings_["demand"] && std::ranges::any_of(settings_.items(), calls_for_etir, &Settings::key);
    country_ = read_country(settings_, &cache_.study());
    scenario_.zones = read_zones(settings_["regions"], country_->tables.country, cache_);
    map.territory = {scenario_.zones, &scenario_.zones->territory};
    const SpatialContext context{cache_, scenario_.zones, country_->tables.country};
    scenario_.regional = read_regional(settings_["regional"], context);
    scenario_.extent = read_extent(settings_["programme"], context);
    map.remarks.add(scenario_.extent->remarks);
    map.remarks.add(scenario_.regional->remarks);

    Settings site = settings_;
    for (const std::string_view section : scenario_sections) site.erase(section);
    for (const std::vector<Change>& own : scenario_.regional->types) read_type(site, own, context);
    if (settings_["best_planting"]) map.search = read_search(settings_["best_planting"], map.types);
    if (map.etir_by_default) map.remarks.notes.emplace_back(etir_note);
    return std::move(scenario_);
  }

 private:
  // A region's own settings go over the scenario's, and a what-if's go over both.
  std::shared_ptr<const Country> change_for_region(Settings& site, std::span<const Change> own) const {
    if (own.empty()) return country_;
    bool changes_tables = false;
    for (const Change& change : own) {
      if (top_key(change) == "country" || is_among(top_key(change), scenario_sections)) {
        change.value.fail(fmt::format("'{}' cannot differ by region. Set it for the whole scenario.", top_key(change)));
      }
      changes_tables = changes_tables || is_among(top_key(change), country_keys());
      apply_change(site, change);
    }
    for (const Change& change : changes_) {
      if (!is_among(top_key(change), scenario_sections)) apply_change(site, change);
    }
    return changes_tables ? read_country(site, &cache_.study()) : country_;
  }

  // Takes out of the site's [source] what only a scenario may have there.
  FarmPlacement take_depth(Settings& site, const SpatialContext& context) {
    FarmPlacement placement;
    if (!site["source"].is_table()) return placement;
    Settings source = site["source"];
    source.allow_only({"type", "name", "depth_m", "extra_depth_m", "deeper_percent"});
    placement.extra_depth_m = source["extra_depth_m"].number_or(0, {-1000, 1000});
    placement.depth_factor = 1 + source["deeper_percent"].number_or(0, {-100, 1000}) / 100;
    const bool varies = varies_in_space(source["depth_m"]);
    if (site["head_m"] && (varies || placement.extra_depth_m != 0 || placement.depth_factor != 1)) {
      site["head_m"].fail("a total head leaves no room for the depth to vary. Remove it, or the source's depth.");
    }
    if (varies) {
      placement.depths = read_depths(source["depth_m"], context);
      scenario_.map.remarks.add(placement.depths->remarks);
      if (!scenario_.map.well_distance_km) scenario_.map.well_distance_km = placement.depths->well_distance_km;
      source.set("depth_m", Settings::of_number(0, ""));
    }
    source.erase("extra_depth_m");
    source.erase("deeper_percent");
    site.set("source", source);
    return placement;
  }

  void require_demand_and_depth(const Settings& settings, const Site& site) const {
    if (site.application == Application::irrigation && site.plots.empty() && !site.litres_per_day) {
      settings.fail(
          "the need for water is not known. Give a plot (crop, area, planting and method), or litres_per_day.");
    }
    if (scenario_.extent->in_hectares && site.area_m2() <= 0) {
      settings_["programme"]["hectares"].fail("hectares need a farm with plots. Give pumps instead.");
    }
    const bool has_depth = settings["source"].is_table() && settings["source"]["depth_m"];
    const bool is_well =
        settings["source"] && (site.source.type == SourceType::tube_well || site.source.type == SourceType::open_well);
    if (!has_depth && !site.head_m && (is_well || !settings["lift_m"])) {
      settings.fail(
          "the depth to water is not known. Give the source's depth_m: a number, a raster, a table by region or "
          "wells.");
    }
  }

  TileHook plan_extension(const Settings& own, const SiteInput& input) {
    if (!extension_.plan) return {};
    MapExtension::Plan plan = extension_.plan(own, input);
    ScenarioMap& map = scenario_.map;
    if (map.types.empty()) map.extra_layers = plan.layers;
    if (!std::ranges::equal(plan.layers, map.extra_layers, {}, &LayerSpec::id, &LayerSpec::id)) {
      settings_["regional"].fail("one region asks for other layers than the rest. Ask for them in the whole scenario.");
    }
    map.remarks.add({.notes = std::move(plan.notes)});
    return std::move(plan.run);
  }

  void read_type(Settings site, std::span<const Change> own, const SpatialContext& context) {
    std::shared_ptr<const Country> country = change_for_region(site, own);
    FarmPlacement placement = take_depth(site, context);
    Settings extension_keys = Settings::of_table(site.place());
    for (const std::string& key : extension_.keys) {
      if (site[key]) extension_keys.add(key, site[key]);
      site.erase(key);
    }
    SiteInput input = read_site(site, std::move(country), {}, SiteKind::scenario);
    require_demand_and_depth(site, input.site);
    if (scenario_.map.etir_by_default && !site["demand"]) input.site.need = Need::etir;
    placement.hook = plan_extension(extension_keys, input);

    const std::vector<State>& states = input.tables().states;
    std::string key = "states|" + scenario_.zones->cache_key;
    for (const State& state : states) key += state.id + state.name;
    placement.region_states =
        cache_.inputs.get<std::vector<int>>(key, [&] { return states_of_regions(scenario_.zones->territory, states); });

    if (scenario_.map.types.empty()) scenario_.map.depth_origin = depth_origin(placement, input.site);
    scenario_.map.types.push_back(std::move(input));
    scenario_.placements.push_back(std::move(placement));
  }

  static std::string depth_origin(const FarmPlacement& placement, const Site& site) {
    if (site.head_m) return "";
    std::string origin = placement.depths ? placement.depths->origin : fmt::format("{:g} m", site.source.depth_m);
    if (placement.extra_depth_m != 0) origin += fmt::format(", {:+g} m", placement.extra_depth_m);
    if (placement.depth_factor != 1) origin += fmt::format(", {:+g}%", (placement.depth_factor - 1) * 100);
    return origin;
  }

  Settings settings_;
  std::span<const Change> changes_;
  InputCache& cache_;
  const MapExtension& extension_;
  std::shared_ptr<const Country> country_;
  Scenario scenario_;
};

}  // namespace

bool calls_for_etir(std::string_view section) { return section == "climate" || section == "best_planting"; }

Scenario read_scenario(const Settings& given, std::span<const Change> changes, InputCache& cache,
                       const MapExtension& extension) {
  return ScenarioReader(given, changes, cache, extension).read();
}

}  // namespace sunlift
