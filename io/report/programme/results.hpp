// A scenario sized in every cell, with its totals by region.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/programme/farms.hpp"
#include "engine/programme/territory.hpp"
#include "engine/programme/totals.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {

/// What the user should know beside the numbers.
struct Remarks {
  std::vector<std::string> notes;      // what was assumed
  std::vector<std::string> warnings;   // what to act on or distrust
  std::vector<std::string> unmatched;  // names that are no region's

  /// Leaves out those that it has already.
  void add(const Remarks& other);
};

inline constexpr int no_farm = -1;

struct ScenarioMap {
  std::string title;
  std::shared_ptr<const DemandTable> table;
  std::shared_ptr<const Territory> territory;
  std::string depth_origin;  // "30 m", or the file; empty if the head is given whole
  Remarks remarks;
  bool etir_by_default = false;  // because of a change of climate or a search over dates

  std::vector<SiteInput> types;  // the scenario's farm, and then those of regions with settings of their own
  std::optional<PlantingSearch> search;
  std::vector<LayerSpec> extra_layers;

  std::vector<Farm> farms;
  SizedFarms sized;
  std::vector<int> cell_farms;   // the farm at each cell's centre; `no_farm` without weather or depth
  std::vector<int> piece_farms;  // likewise for each piece, under its own region's rules
  std::vector<double> piece_pumps;
  std::shared_ptr<const std::vector<double>> well_distance_km;  // for each cell, if depths come from wells

  std::vector<Totals> regions;  // with one more for Territory::elsewhere()
  Totals nation;

  [[nodiscard]] const Study& study() const { return table->study(); }
  [[nodiscard]] const std::string& currency() const { return types.front().tables().currency; }

  /// Whether the cell is inside the boundary.
  [[nodiscard]] bool covers(size_t cell) const { return territory->inside[cell]; }

  /// Null for `no_farm`.
  [[nodiscard]] const Sizing* sizing(int farm) const { return farm == no_farm ? nullptr : &sized.sizings[farm]; }

  /// The farm as `sunlift size` would be given it.
  [[nodiscard]] SiteInput input(int farm) const;

  /// Adds `pumps` of the farm.
  void add_to(Totals& totals, int farm, double pumps) const;
};

struct CellCounts {
  int ok = 0;
  int redesign = 0;
  int no_data = 0;
};

CellCounts count_cells(const ScenarioMap& map);

/// The date of a value in a layer of days.
MonthDay month_day_of(double day);

/// subsidy, cost, farmer_share, hp, kwp, demand, water, peak_month, head, depth, status, pumps, quality and flags;
/// well_distance and planting where they apply; and then the extension's.
std::vector<Layer> layers_of(const ScenarioMap& map);

/// Throws InputError, suggesting the nearest, if there is none.
const Layer& find_layer(const std::vector<Layer>& layers, std::string_view id);

}  // namespace sunlift
