#include "engine/programme/gross_need.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <cmath>

#include "engine/programme/farms.hpp"

namespace sunlift {

GrossNeed gross_need_of(const Site& site, const SizingTables& tables, const DemandTable& table) {
  const Land& land = table.study().land;
  GrossNeed need;
  need.mm.fill(std::vector<double>(land.cells.size(), std::nan("")));
  const bool goes_by_state = tables.state_at && std::ranges::any_of(site.plots, &Plot::goes_by_state);
  std::atomic<int> cells = 0;
  std::atomic<int> not_grown = 0;
  tbb::parallel_for(0, land.grid.tiles(), [&](int tile) {
    Site own = site;
    for (int lane = 0; lane < static_cast<int>(kernels::lane_count); ++lane) {
      const std::optional<int> cell = land.grid.cell_in(tile, lane);
      if (!cell || !land.cells[*cell].has_data()) continue;
      const int state = site.state.value_or(goes_by_state ? tables.state_at(land.grid.centre(*cell)) : 0);
      place_site(own, {.cell = *cell, .state = state}, land.grid);
      if (std::ranges::any_of(own.plots,
                              [&](const Plot& plot) { return misfit_of(plot, own, table, *cell).has_value(); })) {
        ++not_grown;
        continue;
      }
      const Monthly litres = demand_of(own, &table).gross_litres;
      for (size_t month = 0; month < litres.size(); ++month) need.mm[month][*cell] = litres[month] / own.area_m2();
      ++cells;
    }
  });
  need.cells = cells;
  need.not_grown = not_grown;
  return need;
}

}  // namespace sunlift
