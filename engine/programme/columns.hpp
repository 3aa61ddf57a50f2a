// The figures of an appraisal that a list has as columns, and a map as layers.
#pragma once

#include "engine/assess/assess_site.hpp"
#include "engine/programme/layer.hpp"

namespace sunlift {

struct AppraisalColumn {
  LayerSpec spec;
  // A category has a word, which may be empty. Any other has a number.
  std::optional<double> (*number)(const Assessment&) = nullptr;
  std::string_view (*word)(const Assessment&) = nullptr;

  /// The number, or the index of the word among the classes of `layer`. NaN for none.
  [[nodiscard]] double layer_value(const Assessment& found, const LayerSpec& layer) const;
};

/// For assessments whose scope is at least an appraisal.
const std::vector<AppraisalColumn>& appraisal_figures();

/// Their specs, in a currency. `quotes` are the names of the offers that may be the cheapest.
std::vector<LayerSpec> appraisal_specs(const std::string& currency, std::span<const std::string> quotes);

}  // namespace sunlift
