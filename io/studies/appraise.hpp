// The appraisal of one site, from its settings to JSON, and from that to text and a chart.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "engine/simulation/demand_table.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// All that `sunlift appraise --json` prints. `table` may be null for a site without plots.
nlohmann::ordered_json appraise(const Settings& site, const DemandTable* table);

std::string appraisal_text(const nlohmann::ordered_json& appraisal);

/// The cost of water by technology, and its sensitivity. PNG, SVG or PDF, by the extension.
void save_appraisal_chart(const nlohmann::ordered_json& appraisal, const std::string& path);

}  // namespace sunlift
