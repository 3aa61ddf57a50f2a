#include "engine/programme/farms.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>
#include <tuple>

namespace sunlift {
namespace {

// Smaller is better.
auto pump_rank(const Sizing& sizing) {
  const Design& design = sizing.baseline;
  return std::tuple(design.status, design.pump.hp, design.pump.pv_wp, sizing.demand.litres_per_day,
                    sizing.demand.yearly_litres());
}

// Farms of one type in one tile.
class FarmRun {
 public:
  FarmRun(std::span<const Farm> farms, size_t first, const FarmJob& job, const DemandTable& table, SizedFarms& sized)
      : farms_(farms),
        first_(first),
        job_(job),
        type_(job.types[farms.front().type]),
        table_(table),
        grid_(table.study().land.grid),
        sized_(sized),
        site_(*type_.site) {}

  void size() {
    const bool searches = job_.search && std::ranges::count(site_.plots, job_.search->crop, &Plot::crop) > 0;
    if (searches) {
      search_dates();
    } else {
      for (size_t i = 0; i < farms_.size(); ++i) sized_.sizings[first_ + i] = size_farm(i);
    }
    if (type_.hook) run_hook(searches);
  }

 private:
  Sizing size_farm(size_t i) {
    place_site(site_, farms_[i], grid_);
    return size_site(site_, *type_.tables, &table_);
  }

  // Dates are the outer loop, because one simulation serves the whole tile.
  void search_dates() {
    for (int date = 0; date < std::ssize(job_.search->dates); ++date) {
      plant(site_, job_.search->crop, job_.search->dates[date]);
      for (size_t i = 0; i < farms_.size(); ++i) {
        const Sizing sizing = size_farm(i);
        if (date > 0 && !(pump_rank(sizing) < pump_rank(sized_.sizings[first_ + i]))) continue;
        sized_.sizings[first_ + i] = sizing;
        sized_.plantings[first_ + i] = date;
      }
    }
  }

  void run_hook(bool searched) {
    std::vector<Site> sites(farms_.size(), site_);
    std::vector<int> cells;
    cells.reserve(farms_.size());
    for (size_t i = 0; i < farms_.size(); ++i) {
      place_site(sites[i], farms_[i], grid_);
      if (searched) plant(sites[i], job_.search->crop, job_.search->dates[sized_.plantings[first_ + i]]);
      cells.push_back(farms_[i].cell);
    }
    type_.hook({table_, *type_.tables, grid_.tile_of(cells.front()), cells, sites,
                std::span(sized_.sizings).subspan(first_, farms_.size()),
                std::span(sized_.extras).subspan(first_ * job_.extra_layers, farms_.size() * job_.extra_layers)});
  }

  std::span<const Farm> farms_;
  size_t first_;
  const FarmJob& job_;
  const FarmType& type_;
  const DemandTable& table_;
  const Grid& grid_;
  SizedFarms& sized_;
  Site site_;
};

}  // namespace

void place_site(Site& site, const Farm& farm, const Grid& grid) {
  site.location = grid.centre(farm.cell);
  site.state = farm.state;
  site.source.depth_m = farm.depth_m;
}

void plant(Site& site, int crop, MonthDay date) {
  for (Plot& plot : site.plots) {
    if (plot.crop == crop) plot.calendar.planting = date;
  }
}

SizedFarms size_farms(std::span<const Farm> farms, const FarmJob& job, const DemandTable& table) {
  const Grid& grid = table.study().land.grid;
  SizedFarms sized{std::vector<Sizing>(farms.size()), std::vector<int>(job.search ? farms.size() : 0, -1),
                   std::vector<double>(farms.size() * job.extra_layers, std::numeric_limits<double>::quiet_NaN())};
  std::vector<size_t> tile_starts;
  for (size_t i = 0; i < farms.size(); ++i) {
    if (i == 0 || grid.tile_of(farms[i].cell) != grid.tile_of(farms[i - 1].cell)) tile_starts.push_back(i);
  }
  tile_starts.push_back(farms.size());
  tbb::parallel_for(size_t{0}, tile_starts.size() - 1, [&](size_t tile) {
    for (size_t first = tile_starts[tile], last = first; first < tile_starts[tile + 1]; first = last) {
      while (last < tile_starts[tile + 1] && farms[last].type == farms[first].type) ++last;
      FarmRun(farms.subspan(first, last - first), first, job, table, sized).size();
    }
  });
  return sized;
}

}  // namespace sunlift
