// Maps, comparisons and allocations as JSON.
#include <cmath>

#include "engine/core/version.hpp"
#include "engine/programme/overview.hpp"
#include "io/report/programme/figures.hpp"
#include "io/report/programme/tables.hpp"
#include "io/text/json.hpp"

namespace sunlift {
namespace {

Json rounded(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::isfinite(value) ? Json(std::round(value * scale) / scale + 0.0) : Json();
}

Json figures_json(const Figures& figures, Json json = Json::object()) {
  for (const Figure& figure : figures) json[figure.id] = rounded(figure.value, figure.decimals);
  return json;
}

Json region_json(const Territory& territory, int region, const Figures& figures) {
  Json json;
  json["region"] = region_name(territory, region);
  if (!parent_name(territory, region).empty()) json["within"] = parent_name(territory, region);
  return figures_json(figures, std::move(json));
}

Json frame_json(const ScenarioMap& map, const Remarks& remarks) {
  JsonObject json(25);
  json("title", map.title)("sunlift", version())("country", map.types.front().tables().country);
  json("currency", map.currency())("price_date", map.types.front().country->price_date)("sample",
                                                                                        map.study().is_sample);
  json("preset", map.types.front().country->preset);
  json("weather", map.weather_origin())("outlines", map.territory->origin)("depth", map.depth_origin);
  if (!map.members.empty()) json("members", map.members)("members_served", map.members_served);
  return json("notes", remarks.notes)("warnings", remarks.warnings)("unmatched", remarks.unmatched).done();
}

void add_members(Json& json, const ScenarioMap& map, const Totals& nation, std::span<const LayerSpec> layers) {
  for (size_t i = 0; i < map.members.size(); ++i) {
    Json named;
    named["member"] = map.members[i];
    json["by_member"].push_back(figures_json(total_figures(nation.members[i], layers, layers), std::move(named)));
  }
}

Json sizes_json(const Pumps& pumps) {
  Json sizes = Json::array();
  for (const auto& [hp, count] : pumps_by_size(pumps)) sizes.push_back({{"hp", hp}, {"pumps", rounded(count, 4)}});
  return sizes;
}

void add_regions(Json& json, const ScenarioMap& map, const RegionFigures& all) {
  json["nation"] = figures_json(all.nation);
  Json& regions = json["regions"] = Json::array();
  for (const auto& [region, figures] : all.rows) regions.push_back(region_json(*map.territory, region, figures));
}

}  // namespace

Json to_json(const ScenarioMap& map) {
  Json json = frame_json(map, map.remarks);
  const CellCounts counts = count_cells(map);
  json["cells"] = {{"total", counts.ok + counts.redesign + counts.no_data},
                   {"ok", counts.ok},
                   {"redesign", counts.redesign},
                   {"no_data", counts.no_data},
                   {"not_grown", counts.not_grown}};
  json["sizes"] = sizes_json({map, map.piece_pumps});
  add_regions(json, map, figures_of(map));
  add_members(json, map, map.nation, map.extra_layers);
  return json;
}

Json to_json(const Comparison& comparison) {
  const Territory& territory = *comparison.baseline().territory;
  Json json = frame_json(comparison.baseline(), comparison.remarks);
  const std::vector<std::string> folders = folder_names(comparison);
  const std::vector<int> listed = listed_regions(comparison);
  Json& cases = json["cases"] = Json::array();
  for (size_t i = 0; i < comparison.cases.size(); ++i) {
    const ComparedCase& each = comparison.cases[i];
    Json& entry = cases.emplace_back();
    entry["name"] = each.name;
    entry["changes"] = each.changes;
    entry["against"] = comparison.cases[each.baseline].name;
    if (!each.sweep_key.empty()) entry["value"] = each.sweep_value;
    entry["nation"] = figures_json(figures_of(comparison, each));
    add_members(entry, comparison.baseline(), each.nation.totals, each.extra_layers);
    if (!each.map) continue;
    if (each.baseline != i) entry["folder"] = folders[i];
    Json& regions = entry["regions"] = Json::array();
    for (const int region : listed)
      regions.push_back(region_json(territory, region, figures_of(comparison, each, region)));
  }
  return json;
}

Json to_json(const Allocation& allocation) {
  Json json = frame_json(allocation.map, allocation.remarks);
  json["goal"] = allocation.goal == Allocation::Goal::pumps ? "pumps" : "area";
  json["by"] = allocation.by_cells ? "cells" : "regions";
  json["pays"] = allocation.pays;
  json["budget"] = allocation.budget;
  json["unspent"] = rounded(allocation.budget - allocation.nation.spent, 2);
  json["value"] = allocation.value;
  json["upper_bound"] = allocation.bound;
  json["optimal"] = allocation.bound == allocation.value;
  json["sizes"] = sizes_json({allocation.map, allocation.piece_pumps, true});
  add_regions(json, allocation.map, figures_of(allocation));
  return json;
}

Json to_json(const Layer& layer, const Grid& grid) {
  const LayerSpec& spec = layer.spec;
  JsonObject json;
  json("id", spec.id)("title", spec.title)("unit", spec.unit)("classes", spec.classes)("west", grid.box().west);
  json("south", grid.box().south)("resolution_deg", grid.resolution_deg)("rows", grid.rows)("columns", grid.columns);
  return json("values", json_list(layer.values, [&](double value) { return rounded(value, spec.decimals); })).done();
}

}  // namespace sunlift
