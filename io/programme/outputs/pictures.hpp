// Finished maps, as the bytes of a PNG, SVG or PDF file.
#pragma once

#include <string>

#include "io/draw/canvas.hpp"
#include "io/programme/compare.hpp"

namespace sunlift {

/// `layer` is one of layers_of(map).
std::string draw_layer(const ScenarioMap& map, const Layer& layer, draw::Format format);

/// `layer` is one of difference_layers(comparison, what_if).
std::string draw_difference(const Comparison& comparison, const ComparedCase& what_if, const Layer& layer,
                            draw::Format format);

}  // namespace sunlift
