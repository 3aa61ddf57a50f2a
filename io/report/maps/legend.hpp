// Sorting a layer's values into a few coloured classes.
#pragma once

#include <string>
#include <vector>

#include "engine/programme/layer.hpp"
#include "io/report/draw/chart.hpp"

namespace sunlift {

/// Every palette can be read with any of the common kinds of colour blindness.
struct Legend {
  struct Class {
    double below = 0;  // holds the values under this that no earlier class holds
    std::string label;
    draw::Colour colour;
  };

  /// A difference has a class for no change, with falls in blue and rises in orange.
  Legend(const Layer& layer, bool is_difference);

  [[nodiscard]] size_t class_of(double value) const;

  std::string unit;
  std::vector<Class> classes;  // none if the layer has no value
};

}  // namespace sunlift
