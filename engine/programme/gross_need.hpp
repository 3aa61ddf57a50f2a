// The water that one crop needs in every cell, month by month.
#pragma once

#include <array>
#include <vector>

#include "engine/simulation/demand_table.hpp"
#include "engine/sizing/site.hpp"
#include "engine/sizing/tables.hpp"

namespace sunlift {

struct GrossNeed {
  /// For each month of the mean year, each cell's. NaN without weather, and where the crop does not grow.
  std::array<std::vector<double>, 12> mm;
  int cells = 0;  // with values
  int not_grown = 0;
};

/// As the site would need at each cell's centre, with that state's variety and date.
GrossNeed gross_need_of(const Site& site, const SizingTables& tables, const DemandTable& table);

}  // namespace sunlift
