// Maps and comparisons as tables, JSON and readable text.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "io/programme/compare.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {

/// lat, lon, the result columns of a batch, and more: a row for each cell inside the boundary.
TableWriter cells_table(const ScenarioMap& map);
TableWriter regions_table(const ScenarioMap& map);

/// A row for each case, and for each case and region.
TableWriter comparison_table(const Comparison& comparison);
TableWriter regions_table(const Comparison& comparison);

/// summary.json: title, currency, sample, weather, cells, nation, regions, notes, warnings and unmatched.
nlohmann::ordered_json to_json(const ScenarioMap& map);

/// The same frame, with `cases` for cells, nation and regions.
nlohmann::ordered_json to_json(const Comparison& comparison);

/// id, title, unit, classes, the grid, and `values` from the south-west, with null for none.
nlohmann::ordered_json to_json(const Layer& layer, const Grid& grid);

std::string to_text(const ScenarioMap& map);
std::string to_text(const Comparison& comparison);

}  // namespace sunlift
