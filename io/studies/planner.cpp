#include "io/studies/planner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <set>

#include "engine/programme/ensemble.hpp"
#include "engine/programme/figures.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/presets.hpp"
#include "io/store/store_reader.hpp"
#include "io/studies/scenario_places.hpp"

namespace sunlift {
namespace {

void remark_on_misfits(ScenarioMap& map) {
  std::set<std::string> crops;
  for (const NotGrown& why : map.not_grown) crops.insert(map.types[why.type].country->agronomy.crops[why.crop].id);
  if (crops.empty()) return;
  // The usual farms have next to no pumps in such cells.
  const bool is_slight = map.kinds.front().usual.crops() && map.nation.not_grown < 0.005 * map.nation.pumps;
  (is_slight ? map.remarks.notes : map.remarks.warnings)
      .push_back(
          fmt::format("{} of the cells are too high or too cold for {}. They are left out, with {:.2f}% of the pumps.",
                      count_cells(map).not_grown,
                      crops.size() > 2 ? "the farm's crops" : fmt::format("{}", fmt::join(crops, " or ")),
                      percent_of(map.nation.not_grown, std::max(map.nation.pumps, 1e-9))));
}

ScenarioMap run_scenario(const Settings& scenario, std::span<const Change> changes, InputCache& cache) {
  ScenarioInput read = read_scenario(scenario, changes, cache);
  if (scenario["serve_percent"])
    read.map.remarks.warnings.emplace_back("There is only one store, so the share of stores to serve changes nothing.");
  place_farms(read.map);
  assess_farms(read.map);
  add_up(read.map, read.extent->amounts, read.extent->in_hectares);
  remark_on_misfits(read.map);
  return std::move(read.map);
}

struct MemberStore {
  std::string name;
  std::shared_ptr<InputCache> cache;
};

// The files' stems. If two would share one, the part of the path that differs, or failing that the whole.
std::vector<std::string> member_names(std::span<const std::string> paths) {
  std::vector<std::filesystem::path> rest(paths.begin(), paths.end());
  for (bool is_file = true; !rest.front().filename().empty(); is_file = false) {
    std::vector<std::string> names;
    for (std::filesystem::path& path : rest) {
      names.push_back(is_file ? path.stem() : path.filename());
      path = path.parent_path();
    }
    if (std::set(names.begin(), names.end()).size() == names.size()) return names;
  }
  return {paths.begin(), paths.end()};
}

// A pattern such as *.nc passes over a member that is still to be finished.
std::vector<std::string> doubts_about_unfinished(std::span<const std::string> paths) {
  std::set<std::filesystem::path> folders;
  for (const std::string& path : paths) folders.insert(std::filesystem::absolute(path).parent_path());
  std::set<std::string> unfinished;
  std::error_code unreadable;
  for (const std::filesystem::path& folder : folders) {
    for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
      if (entry.path().string().ends_with(".nc.partial")) unfinished.insert(entry.path().stem());
    }
  }
  if (unfinished.empty()) return {};
  return {
      fmt::format("A run of {} is unfinished beside these stores, so the ensemble may lack members. Finish it with "
                  "`sunlift simulate --resume`.",
                  brief_list({unfinished.begin(), unfinished.end()}))};
}

void require_alike(const Study& study, const std::string& path, const Study& first, const std::string& first_path) {
  const auto share = &Cell::inside_share;
  const auto tables = [](const Study& of) {
    const AgronomyCsv csv = to_csv(of.agronomy);
    return csv.crops + csv.soils + csv.methods;
  };
  const char* differing = nullptr;
  if (study.is_sample != first.is_sample) differing = "kind of weather (sample or real)";
  if (tables(study) != tables(first)) differing = "table of crops, soils or methods";
  if (Preset({}, study.preset).id() != Preset({}, first.preset).id()) differing = "preset";
  if (study.land.grid != first.land.grid || !std::ranges::equal(study.land.cells, first.land.cells, {}, share, share))
    differing = "boundary or resolution";
  if (study.country != first.country) differing = "country";
  if (differing == nullptr) return;
  throw InputError(path,
                   fmt::format("it has another {} than {}, and members may differ only in their weather. Simulate "
                               "them as one [ensemble].",
                               differing, first_path));
}

// {member} in a what-if's store pairs each member with its own future.
ScenarioInput read_member(Settings scenario, std::span<const Change> given, const MemberStore& member) {
  std::vector<Change> changes(given.begin(), given.end());
  scenario.replace_text("{member}", member.name);
  for (Change& change : changes) change.value.replace_text("{member}", member.name);
  return read_scenario(scenario, changes, *member.cache);
}

ScenarioMap run_members(const Settings& scenario, std::span<const Change> changes,
                        std::span<const MemberStore> stores) {
  std::vector<ScenarioInput> read;
  for (const MemberStore& store : stores) read.push_back(read_member(scenario, changes, store));
  ScenarioMap map = read.front().map;
  std::vector<const FarmMap*> members;
  for (ScenarioInput& member : read) {
    place_farms(member.map);
    assess_farms(member.map);
    map.remarks.add(member.map.remarks);
    add_up(member.map, member.extent->amounts, member.extent->in_hectares);
    members.push_back(&member.map);
    map.members.push_back(stores[members.size() - 1].name);
  }
  map.members_served = members_in_share(read.front().served_share, members.size());
  join_members(map, members, map.members_served);
  add_up(map, read.front().extent->amounts, read.front().extent->in_hectares);
  add_members_totals(map, members);
  remark_on_misfits(map);
  map.remarks.notes.push_back(fmt::format(
      "With serve_percent = {:g}, each farm has the smallest of its members' pumps that serves {} of the {} members, "
      "and "
      "the water of that pump's member. So the totals are no one member's, and may lie outside their range.",
      100 * read.front().served_share, map.members_served, members.size()));
  return map;
}

}  // namespace

Planner Planner::of_stores(std::span<const std::string> paths) {
  if (paths.empty() || paths.size() > max_stores)
    throw InputError(fmt::format("{} stores were given. Give from 1 to {}.", paths.size(), max_stores));
  const std::vector<std::string> names = member_names(paths);
  std::vector<MemberStore> stores;
  std::map<std::string, std::string> by_inputs;
  for (size_t i = 0; i < paths.size(); ++i) {
    const auto store = std::make_shared<const StoreReader>(paths[i]);
    const auto table = std::make_shared<const DemandTable>(store);
    if (paths.size() == 1) return Planner(table);
    const Provenance& made = store->provenance();
    if (const auto [same, is_new] = by_inputs.emplace(made.config + made.inputs, paths[i]); !is_new) {
      throw InputError(
          paths[i],
          fmt::format("this is the same run as {}, so it would count twice. Give each member once.", same->second));
    }
    if (i > 0) require_alike(table->study(), paths[i], stores.front().cache->study(), paths.front());
    stores.push_back({names[i], std::make_shared<InputCache>(table)});
  }
  Planner planner(stores.front().cache->table({}));
  planner.run_ = [stores, doubts = doubts_about_unfinished(paths)](
                     const Settings& scenario, std::span<const Change> changes, InputCache& /*first*/) {
    ScenarioMap map = run_members(scenario, changes, stores);
    map.remarks.add({.warnings = doubts});
    return map;
  };
  return planner;
}

Planner::Planner(std::shared_ptr<const DemandTable> table)
    : cache_(std::make_unique<InputCache>(std::move(table))), run_(run_scenario) {}

SpatialContext Planner::context(const Settings& scenario, const std::string& country) const {
  return {*cache_, zones_of(scenario, country, *cache_), country};
}

}  // namespace sunlift
