#include "released/extensions.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "engine/core/names.hpp"
#include "engine/programme/columns.hpp"
#include "io/config/list_columns.hpp"
#include "released/config.hpp"

namespace sunlift {
namespace {

Settings only_keys(const Settings& site, const std::vector<std::string>& keys) {
  Settings own = Settings::of_table(site.place());
  for (const std::string& key : keys) {
    if (site[key]) own.add(key, site[key]);
  }
  return own;
}

// The rules of `input`, under the keys that an extension has taken from it.
std::shared_ptr<const CountryRules> rules_under(const Settings& own, const SiteInput& input) {
  return std::make_shared<CountryRules>(
      CountryRules{input.tables(), economics::read_supply_rules(own),
                   std::make_shared<economics::Assumptions>(economics::read_assumptions(own, input.tables().country))});
}

// The two extensions of Sunlift's own are types, so that they can be known and left to the engine.
struct AppraiseRow {
  std::shared_ptr<const SunTable> sun;
  using Kept = std::map<std::pair<std::shared_ptr<const Country>, std::string>, std::shared_ptr<const CountryRules>>;
  std::shared_ptr<Kept> kept = std::make_shared<Kept>();  // as the sizings refer to them
  std::shared_ptr<std::mutex> mutex = std::make_shared<std::mutex>();

  std::vector<std::string> operator()(const Settings& own, const SiteInput& input, Sizing& sizing) const {
    const std::lock_guard lock(*mutex);
    auto& rules = (*kept)[{input.country, own.to_json()}];
    if (!rules) rules = rules_under(own, input);
    const Assessment found =
        assess_site(input.site, *rules, {Inquiry::Scope::appraisal, read_inquiry(own).by_reliability},
                    sun ? &sun->table() : nullptr, sun.get());
    sizing = found.sizing;
    std::vector<std::string> cells;
    for (const AppraisalColumn& column : appraisal_figures()) {
      const std::optional<double> number = column.number != nullptr ? column.number(found) : std::nullopt;
      cells.push_back(number ? fmt::format("{:.{}f}", *number, column.spec.decimals)
                             : std::string(column.word != nullptr ? column.word(found) : ""));
    }
    return cells;
  }
};

struct PlanAppraisal {
  MapExtension::Plan operator()(const Settings& own, const SiteInput& input) const {
    const Inquiry inquiry = read_inquiry(own);
    if (inquiry.scope == Inquiry::Scope::sizing) return {};
    const std::vector<LayerSpec> specs = appraisal_specs(input.tables().currency, {});
    return {specs, [specs, inquiry, rules = rules_under(own, input)](const TileFarms& farms) {
              const SunTable sun(farms.table);
              for (size_t farm = 0; farm < farms.sites.size(); ++farm) {
                const Assessment found = assess_site(farms.sites[farm], *rules, inquiry, &farms.table, &sun);
                farms.sizings[farm] = found.sizing;
                for (size_t i = 0; i < specs.size(); ++i)
                  farms.extras[farm * specs.size() + i] = appraisal_figures()[i].layer_value(found, specs[i]);
              }
            }};
  }
};

ScenarioMap map_with(const MapExtension& extension, const Settings& given, std::span<const Change> changes,
                     InputCache& cache) {
  Scenario read = read_scenario(given, changes, cache, extension);
  ScenarioMap& map = read.map;
  if (std::ranges::any_of(map.kinds,
                          [](const FarmKind& kind) { return kind.usual.any() || !kind.usual.plots.empty(); }))
    given.fail("a planner with an extension needs the whole farm. Give its plots and its depth.");
  place_farms(map);
  FarmJob job{.search = map.search, .extra_layers = map.extra_layers.size()};
  for (size_t type = 0; type < map.types.size(); ++type) {
    job.types.push_back({&map.types[type].site, &map.types[type].tables(), read.placements[type].hook});
  }
  map.sized = size_farms(map.farms, job, *map.table);
  add_up(map, read.extent->amounts, read.extent->in_hectares);
  // A hook's sizings may refer to what it holds.
  for (size_t type = 0; type < map.kinds.size(); ++type) {
    const auto both = std::make_shared<std::pair<std::shared_ptr<const CountryRules>, TileHook>>(map.kinds[type].rules,
                                                                                                 job.types[type].hook);
    map.kinds[type].rules = {both, both->first.get()};
  }
  return std::move(map);
}

// One row of results, or an InputError.
void size_applicant(BatchResult& result, Settings site, const Table& list, const DemandTable* table,
                    const CountryCache& countries, const BatchExtension& extension, std::vector<std::string>& further) {
  const Settings own = only_keys(site, extension.keys);
  for (const std::string& key : extension.keys) site.erase(key);
  const SiteInput input = read_site(site, countries.get(site), list.spelling());
  Sizing sizing = size_site(input.site, input.tables(), table);
  if (extension.run) further = extension.run(own, input, sizing);
  write_result(result.table, {input, sizing, table});
  BatchSummary& summary = result.summary;
  ++(sizing.baseline.status == Status::ok ? summary.ok : summary.redesign);
  summary.pv_wp += sizing.baseline.pump.pv_wp;
  if (summary.currency.empty()) summary.currency = input.tables().currency;
  if (summary.currency != input.tables().currency) return;
  summary.cost += sizing.baseline.cost.total;
  summary.subsidy += sizing.baseline.cost.subsidy;
}

}  // namespace

BatchExtension appraisal_columns(const Table& list, const Settings& defaults, const DemandTable* table) {
  BatchExtension extension{.keys = {economics::own_keys().begin(), economics::own_keys().end()}};
  if (read_inquiry(defaults).scope == Inquiry::Scope::sizing && !ListColumns(list).asks_for_appraisal())
    return extension;
  for (const AppraisalColumn& column : appraisal_figures()) extension.columns.push_back(column.spec.id);
  extension.run = AppraiseRow{table != nullptr ? std::make_shared<SunTable>(*table) : nullptr};
  return extension;
}

MapExtension appraisal_layers() {
  return {{economics::own_keys().begin(), economics::own_keys().end()}, PlanAppraisal{}};
}

BatchResult size_batch(const Table& list, const Settings& defaults, const DemandTable* table,
                       const BatchExtension& extension) {
  const bool has_own_keys = std::ranges::equal(extension.keys, economics::own_keys()) || extension.keys.empty();
  if (has_own_keys && (extension.run ? extension.run.target<AppraiseRow>() != nullptr : extension.columns.empty()))
    return size_batch(list, defaults, table);

  const ListColumns columns(list, extension.keys);
  const SiteRows sites(list, columns.id());
  const CountryCache countries(table != nullptr ? &table->study() : nullptr);
  const std::vector<Keyed> plots = Keyed(defaults["plots"], "plots").items();
  BatchResult result{TableWriter(columns.header(result_columns(), extension.columns)),
                     {.sites = sites.size(), .warnings = columns.warnings()}};
  for (size_t site = 0; site < sites.size(); ++site) {
    columns.write_id(result.table, sites[site], site);
    std::vector<std::string> further;
    try {
      size_applicant(result, columns.site(sites[site], defaults, plots.size() == 1 ? *plots.front() : Settings{}), list,
                     table, countries, extension, further);
    } catch (const InputError& error) {
      write_no_result(result.table, "error",
                      InputError(error.has_place() ? "" : list.place(sites[site].front()), error.what()).what());
      ++result.summary.errors;
    }
    further.resize(extension.columns.size());
    for (const std::string& cell : further) {
      const std::optional<double> number = cell.empty() ? std::nullopt : try_parse_number(cell);
      number ? result.table.number(*number) : result.table.text(cell);
    }
    columns.copy_cells(result.table, sites[site]);
  }
  return result;
}

Scenario read_scenario(const Settings& given, std::span<const Change> changes, InputCache& cache,
                       const MapExtension& extension) {
  ScenarioInput read = read_scenario(given, changes, cache, extension.keys);
  const std::string& country = read.map.types.front().tables().country;
  const SpatialContext context{cache, read_zones(given["regions"], country, cache), country};
  Scenario scenario{std::move(read.map), context.zones, read_regional(given["regional"], context), read.extent};
  ScenarioMap& map = scenario.map;
  for (size_t type = 0; type < map.kinds.size(); ++type) {
    const Settings own = only_keys(read.set_aside.empty() ? Settings{} : read.set_aside[type], extension.keys);
    const MapExtension::Plan plan = extension.plan ? extension.plan(own, map.types[type]) : MapExtension::Plan{};
    if (type == 0) map.extra_layers = plan.layers;
    if (!std::ranges::equal(plan.layers, map.extra_layers, {}, &LayerSpec::id, &LayerSpec::id)) {
      given["regional"].fail("one region asks for other layers than the rest. Ask for them in the whole scenario.");
    }
    map.remarks.add({plan.notes});
    const FarmKind& kind = map.kinds[type];
    scenario.placements.push_back({std::static_pointer_cast<const Levels>(kind.depths), kind.extra_depth_m,
                                   kind.depth_factor, kind.region_states, plan.run});
  }
  return scenario;
}

Planner::Planner(std::shared_ptr<const DemandTable> table, MapExtension extension) : Planner(std::move(table)) {
  if (extension.plan ? extension.plan.target<PlanAppraisal>() != nullptr : extension.keys.empty()) return;
  run_ = std::bind_front(map_with, std::move(extension));
}

}  // namespace sunlift
