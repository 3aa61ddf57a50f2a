// The named numbers of a row of totals, which tables, JSON and GIS files all share.
#pragma once

#include "engine/programme/funding.hpp"
#include "engine/programme/like_for_like.hpp"

namespace sunlift {

struct Figure {
  std::string id;
  double value = 0;  // NaN if there is none
  int decimals = 2;
};

using Figures = std::vector<Figure>;

// `own` are the layers that the totals were made with. One of `shown` that is not among them has no value.
Figures total_figures(const Totals& totals, std::span<const LayerSpec> own, std::span<const LayerSpec> shown);
/// With their changes from `was`.
Figures compared_figures(const ComparedTotals& after, const Totals& was, std::span<const LayerSpec> own,
                         std::span<const LayerSpec> shown);
Figures funded_figures(const Funding::Share& share, double budget, std::span<const LayerSpec> layers);

struct Spread {
  double low = 0;
  double median = 0;
  double high = 0;
};

/// There must be a value.
Spread spread_of(std::vector<double> values);
/// Of a figure of total_figures() over the members of `totals`, less the same member's of `was` if that is given.
/// NaN unless every member has it.
Spread spread_of(const Totals& totals, std::string_view id, const Totals* was = nullptr);

/// The pumps that the totals of the paired layers are over.
double pumps_compared(const Totals& totals, std::span<const LayerSpec> layers);

/// NaN if `whole` is 0.
double percent_of(double part, double whole);

}  // namespace sunlift
