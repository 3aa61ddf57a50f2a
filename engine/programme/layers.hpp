// The layers of a map.
#pragma once

#include "engine/programme/farms.hpp"

namespace sunlift {

struct CellCounts {
  int ok = 0;
  int redesign = 0;
  int no_data = 0;
  int not_grown = 0;  // those of `no_data` where a crop does not grow
};
CellCounts count_cells(const FarmMap& map);
/// That of most of its farms. None if it has none.
std::optional<Status> status_of_cell(const FarmMap& map, size_t cell);

/// The date of a value in a layer of days.
MonthDay month_day_of(double day);

/// subsidy, cost, farmer_share, hp, kwp, demand, water, peak_month, head, depth, status, pumps, quality and flags;
/// served_share, well_distance and planting where they apply; and then those of an appraisal and of an ensemble's
/// spread. Where a cell has several farms, an amount is the mean of their pumps.
std::vector<Layer> layers_of(const FarmMap& map);
/// Throws InputError, suggesting the nearest, if there is none.
const Layer& find_layer(const std::vector<Layer>& layers, std::string_view id);

/// One layer for each piece of the territory, by the piece's own farm and not that at its cell's centre.
std::vector<double> piece_values(const FarmMap& map, std::string_view layer);

/// Whether the layer is an amount that each farm has, such as its cost, and so has a mean over a region.
bool is_amount_of_farms(const FarmMap& map, const LayerSpec& layer);
/// For each region, the mean of such a layer over its pumps, or over its land if it has none. NaN without a value.
std::vector<double> region_means(const FarmMap& map, std::string_view layer);

}  // namespace sunlift
