#include "io/studies/scenario_places.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/core/names.hpp"
#include "io/config/places/district_tables.hpp"

namespace sunlift {
namespace {

bool has_own_outlines(const Settings& regions) { return regions && (!regions.is_table() || regions["path"]); }

// Without `by`, a map is by district only if one of its regions is a district.
Division division_of(const Keyed& scenario, const Districts* districts) {
  const Keyed by = scenario["by"];
  const std::vector<Keyed> chosen = scenario["region"].items();
  const auto district = std::ranges::find_if(chosen, [&](const Keyed& name) {
    return districts != nullptr && !districts_named(*name, districts->names()).is_parent;
  });
  if (by && by.choice<Division>() == Division::state && district != chosen.end())
    (*district)->fail(fmt::format("'{}' is a district. Total by district, or name its state.", district->text()));
  if (by && by.choice<Division>() == Division::district && districts == nullptr)
    by->fail("this country has no table of districts. Give a file of them as `regions`.");
  return by ? by.choice<Division>() : district != chosen.end() ? Division::district : Division::state;
}

std::vector<int> chosen_regions(const Settings& name, const Zones& zones, const Districts* districts,
                                ScenarioMap& map) {
  const bool is_builtin = zones.division && districts != nullptr;
  Gazetteer::Match match = is_builtin ? districts_named(name, districts->names()) : zones.names.find(name.text());
  if (is_builtin && zones.division == Division::state) match.regions = zones.names.find(match.name).regions;
  if (match.ambiguous) name.fail(no_such_place(zones.names, match, name.text(), Gazetteer::Level::region));
  if (match.regions.empty()) {
    name.fail(fmt::format("no region of {} is named {}. Name one as they do.", zones.territory.origin,
                          zones.names.with_suggestion(name.text(), Gazetteer::Level::region)));
  }
  if (!match.exact) map.remarks.notes.push_back(fmt::format("Read '{}' as '{}'.", name.text(), match.name));
  add_once(map.chosen, match.name);
  return match.regions;
}

}  // namespace

std::shared_ptr<const Zones> zones_of(const Settings& scenario, const std::string& country, InputCache& cache) {
  const Settings& regions = scenario["regions"];
  if (!scenario["by"] && (has_own_outlines(regions) || !scenario["region"])) return read_zones(regions, country, cache);
  const std::shared_ptr<const Districts> districts = read_districts(find_country(country), scenario["tables"]);
  const Division division = division_of({scenario, Where::scenario}, districts.get());
  Settings builtin = Settings::of_table(regions.place());
  if (!has_own_outlines(regions) && regions["aliases"]) builtin.add("aliases", regions["aliases"]);
  return division == Division::state ? read_zones(builtin, country, cache)
                                     : read_district_zones(*districts, builtin, cache);
}

SpatialContext place_scenario(ScenarioMap& map, const Settings& scenario, const Country& country, InputCache& cache) {
  const Keyed keys(scenario, Where::scenario);
  SpatialContext context{cache, zones_of(scenario, country.tables.country, cache), country.tables.country};
  const Zones& zones = *context.zones;
  if (keys["by"] && has_own_outlines(scenario["regions"]))
    map.remarks.notes.emplace_back("`by` chooses the built-in regions, so the scenario's file of regions is not read.");
  map.division = zones.division;
  map.territory = {context.zones, &zones.territory};
  if (keys["region"]) {
    std::vector<int> chosen;
    for (const Keyed& name : keys["region"].items())
      std::ranges::copy(chosen_regions(*name, zones, country.districts.get(), map), std::back_inserter(chosen));
    context.shown_key = fmt::format("|{}", fmt::join(chosen, " "));
    map.territory = cache.inputs.get<Territory>("shown|" + zones.cache_key + context.shown_key,
                                                [&] { return zones.territory.showing(chosen); });
    if (std::ranges::count(map.territory->inside, true) == 0)
      scenario["region"].fail("the store has no cell there. Name another region, or use a store that covers it.");
  }
  context.shown = map.territory;
  const Keyed follow = keys["programme"]["follow"];
  context.follow = (follow ? follow : Keyed(country.rules["follow"], "rules.follow")).choice<Follow>();
  context.districts = country.districts;
  if (!country.districts && context.follow != Follow::area) {
    if (follow) follow->fail("this country has no table of farmland. Give `weights`, or follow = \"area\".");
    context.follow = Follow::area;
  }
  return context;
}

}  // namespace sunlift
