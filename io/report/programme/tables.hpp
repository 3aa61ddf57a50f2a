// Maps, comparisons and allocations as tables, JSON and readable text.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "io/report/programme/results.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {

/// lat, lon, the result columns of a batch, and more: a row for each cell inside the boundary.
TableWriter cells_table(const ScenarioMap& map);
TableWriter regions_table(const ScenarioMap& map);

/// A row for each case, and for each case and region.
TableWriter comparison_table(const Comparison& comparison);
TableWriter regions_table(const Comparison& comparison);

TableWriter regions_table(const Allocation& allocation);

/// The nation's totals on each of several stores alone.
TableWriter members_table(const ScenarioMap& map);
TableWriter members_table(const Comparison& comparison);

/// lat, lon and a column for each layer: a row for each cell inside the boundary.
TableWriter layers_table(const ScenarioMap& map, std::span<const Layer> layers);

/// summary.json: title, currency, sample, weather, cells, nation, regions, notes, warnings and unmatched.
nlohmann::ordered_json to_json(const ScenarioMap& map);

/// The same frame, with `cases` for cells, nation and regions.
nlohmann::ordered_json to_json(const Comparison& comparison);

/// The same frame, with the budget, the bound on the best allocation, nation and regions.
nlohmann::ordered_json to_json(const Allocation& allocation);

/// id, title, unit, classes, the grid, and `values` from the south-west, with null for none.
nlohmann::ordered_json to_json(const Layer& layer, const Grid& grid);

std::string to_text(const ScenarioMap& map);
std::string to_text(const Comparison& comparison);
std::string to_text(const Allocation& allocation);

}  // namespace sunlift
