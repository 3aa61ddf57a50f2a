// Finished maps, charts and briefings, as the bytes of a PNG, SVG or PDF file.
#pragma once

#include <string>

#include "io/report/draw/canvas.hpp"
#include "io/report/programme/results.hpp"

namespace sunlift {

/// `layer` is one of layers_of(map), or of an allocation of it.
std::string draw_layer(const ScenarioMap& map, const Layer& layer, draw::Format format);

/// `layer` is one of difference_layers(comparison, what_if).
std::string draw_difference(const Comparison& comparison, const ComparedCase& what_if, const Layer& layer,
                            draw::Format format);

/// Each region in the colour of its total: of subsidy, or of the budget.
std::string draw_regions(const ScenarioMap& map, draw::Format format);
std::string draw_regions(const Allocation& allocation, draw::Format format);

/// Cost, subsidy and the share left unsized, along the sweep. The comparison must have one.
std::string draw_sweep(const Comparison& comparison, draw::Format format);

/// A PDF of one page that sums it all up, and then the main maps, the tables and the assumptions.
std::string draw_briefing(const ScenarioMap& map);
std::string draw_briefing(const Comparison& comparison);
std::string draw_briefing(const Allocation& allocation);

}  // namespace sunlift
