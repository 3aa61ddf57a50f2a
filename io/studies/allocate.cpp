#include "io/studies/allocate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/gis/spatial/region_table.hpp"
#include "io/gis/spatial/spatial.hpp"
#include "io/text/measures.hpp"

namespace sunlift {
namespace {

// 5e9 or "Rs 500 crore", or "10%" where there is a `whole`.
double read_sum(const Settings& setting, std::optional<double> whole = std::nullopt) {
  if (whole && setting.is_text() && setting.text().ends_with('%')) return setting.number({0, 100, "%"}) / 100 * *whole;
  return setting.number({0, 1e18, money_unit});
}

// Each limit is one value for every region, or a table by name with an optional `default`.
std::vector<RegionRule> read_limits(const Settings& rules, const Zones& zones, Allocation& out) {
  std::vector<RegionRule> limits(out.map.regions.size());
  for (const auto& [key, limit] : {std::pair<std::string_view, double RegionRule::*>{"floor", &RegionRule::floor_money},
                                   {"cap", &RegionRule::cap_money},
                                   {"floor_pumps", &RegionRule::floor_pumps},
                                   {"cap_pumps", &RegionRule::cap_pumps}}) {
    const Settings& setting = rules[key];
    const auto sum_in = [&, is_count = key.ends_with("pumps")](const Settings& sum) {
      return is_count ? sum.number({0, 1e18, "pumps"}) : read_sum(sum, out.budget);
    };
    if (const Settings& usual = setting.is_table() ? setting["default"] : setting) {
      for (RegionRule& rule : limits) rule.*limit = sum_in(usual);
      if (key.starts_with("floor")) limits.back().*limit = 0;
    }
    for (const Settings& item : setting.items()) {
      if (!setting.is_table() || item.key() == "default") continue;
      for (const int region : named_regions(item.key(), item, zones, out.remarks)) limits[region].*limit = sum_in(item);
    }
  }
  return limits;
}

void read_exclusion(const Keyed& rule, const SpatialContext& context, Allocation& out) {
  if (!rule->is_table())
    return exclude_regions(out, out.map, named_regions(rule.text(), *rule, *context.zones, out.remarks));
  if (!rule["above"] && !rule["below"]) rule->fail("an exclusion needs a limit. Add above or below.");
  Threshold limit;
  rule.read({{"above", &limit.above}, {"below", &limit.below}});
  if (const Keyed layer = rule["layer"]) {
    rule->allow_only({"layer", "above", "below"});
    return layer->parse([&](const std::string& id) { exclude_by_layer(out, out.map, id, limit); });
  }
  const std::shared_ptr<const Levels> levels = read_levels(*rule, context);
  exclude_by_level(out, out.map, *levels, limit);
  out.remarks.add(levels->remarks);
  std::vector<std::string> missed;
  for (const auto& [name, value] : levels->unmatched) {
    if (limit.excludes(value)) missed.push_back(name);
  }
  if (!missed.empty()) {
    out.remarks.warnings.push_back(fmt::format(
        "These are past the limit, but match no region and so are not excluded: {}.", brief_list(missed, 100)));
  }
  out.remarks.add({.notes = {fmt::format("Places with no value in {} are not excluded.", levels->origin)}});
}

}  // namespace

Allocation allocate(const Planner& planner, const Settings& given) {
  const Keyed rules(given["allocate"], "allocate");
  Settings scenario = given;
  if (constexpr int first_division = 2; rules["by"].choice() >= first_division) scenario.set("by", *rules["by"]);
  if (!rules) scenario.fail("there is no budget to allocate. Give --budget, or an [allocate] section with a budget.");
  Allocation allocation;
  allocation.budget = read_sum(rules["budget"].given());
  allocation.goal = rules["goal"].choice<Allocation::Goal>();
  allocation.by_cells = rules["by"].choice() == 1;
  allocation.pays = rules["pays"].key().choices[rules["pays"].choice()].front();
  allocation.map = planner.map(scenario);
  allocation.remarks = allocation.map.remarks;
  if (allocation.goal == Allocation::Goal::area && !allocation.map.kinds.front().has_land()) {
    rules["goal"]->fail("the farm has no plots, and so no area. Set goal = \"pumps\".");
  }
  const SpatialContext context = planner.context(scenario, allocation.map);
  for (const Keyed& rule : rules["exclude"].items()) read_exclusion(rule, context, allocation);
  std::vector<RegionRule> limits = read_limits(*rules, *context.zones, allocation);
  try {
    fund(allocation, allocation.map, std::move(limits));
  } catch (const InputError& error) {
    rules->fail(error.what());
  }
  return allocation;
}

}  // namespace sunlift
