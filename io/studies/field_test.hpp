// A pump's field test, from its description and sheets to JSON, and from that to text and a chart.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "io/text/settings.hpp"

namespace sunlift {

/// All that `sunlift fieldtest --json` prints. Each sheet is the name of a table's file, or a list of its rows.
nlohmann::ordered_json field_test(const Settings& test);

std::string field_test_text(const nlohmann::ordered_json& result);

/// The efficiency of each test point. PNG, SVG or PDF, by the extension.
void save_field_test_chart(const nlohmann::ordered_json& result, const std::string& path);

}  // namespace sunlift
