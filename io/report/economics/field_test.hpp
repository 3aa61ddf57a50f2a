// A field test's result as JSON, as text and as a chart.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "engine/economics/fieldtest/evaluate.hpp"

namespace sunlift::economics::fieldtest {

inline constexpr std::array<std::string_view, 5> verdict_names{"not_judged", "below", "within", "above", "impossible"};

/// All that `sunlift fieldtest --json` prints.
nlohmann::ordered_json evaluation_json(const Evaluation& result);
std::string evaluation_text(const Evaluation& result);
/// The efficiency of each test point. PNG, SVG or PDF, by the extension.
void save_efficiency_chart(const Evaluation& result, const std::string& path);

}  // namespace sunlift::economics::fieldtest
