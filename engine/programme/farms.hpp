// A scenario's farm, placed and assessed in every cell and in each part of a cell that a region has.
#pragma once

#include <cstdint>

#include "engine/assess/assess_site.hpp"
#include "engine/core/remarks.hpp"
#include "engine/programme/farmland.hpp"
#include "engine/programme/mix.hpp"
#include "engine/programme/totals.hpp"
#include "engine/sizing/plots.hpp"

namespace sunlift {

/// What a farm takes from each district.
struct UsualParts {
  std::vector<Plot> plots;          // each on 1 m², in place of the site's; empty if those are whole
  std::vector<int> cropping_plots;  // the plot for each of the districts' croppings; empty if the crops are given
  bool holdings = false;
  double holding_m2 = 0;  // that `plots` are on, without those
  bool depth = false;
  bool source = false;
  bool lift = false;
  bool pipe = false;                                        // is as long as that lift needs
  bool has_assumed_plots = false;                           // a given crop has the usual method or date
  std::shared_ptr<const std::vector<int>> district_states;  // rows of SizingTables::states, or -1

  [[nodiscard]] bool crops() const { return !cropping_plots.empty(); }
  [[nodiscard]] bool any() const { return crops() || holdings || depth; }
};

/// The farm as it is in some regions.
struct FarmKind {
  Site site;
  std::shared_ptr<const CountryRules> rules;
  Inquiry inquiry;
  std::shared_ptr<const Level> depths;  // null if the site's own depth holds everywhere
  double extra_depth_m = 0;
  double depth_factor = 1;
  /// For each region, the row of SizingTables::states that it or its parent names, or -1.
  std::shared_ptr<const std::vector<int>> region_states;
  std::shared_ptr<const std::vector<int>> cell_states;  // from states_of_cells(); null if the site names its state
  UsualParts usual;

  /// All that any of its farms may have.
  [[nodiscard]] const std::vector<Plot>& plots() const { return usual.plots.empty() ? site.plots : usual.plots; }
  [[nodiscard]] bool has_land() const { return !usual.plots.empty() || site.area_m2() > 0; }
};

struct Farm {
  int cell = 0;
  int type = 0;   // an index into FarmMap::kinds
  int state = 0;  // an index into its SizingTables::states
  double depth_m = 0;
  int district = -1;                 // if it takes anything from one
  double holding_m2 = 0;             // if it is of a district's class
  std::uint32_t crops_left_out = 0;  // a bit for each of the district's crops that does not grow in the cell
  int member = 0;                    // of an ensemble, whose weather it is sized on

  bool operator==(const Farm&) const = default;
  /// Whether the two have the same crops in the same weather.
  [[nodiscard]] bool is_beside(const Farm& other) const {
    return std::tie(cell, type, state, district) == std::tie(other.cell, other.type, other.state, other.district);
  }
  /// Whether it differs only by a larger holding.
  [[nodiscard]] bool is_larger_than(const Farm& other) const {
    return is_beside(other) && depth_m == other.depth_m && holding_m2 > other.holding_m2;
  }
};

/// Every plot of `crop` is planted on whichever of `dates` needs the smallest pump, and then the least water.
struct PlantingSearch {
  int crop = 0;
  std::vector<MonthDay> dates;
};

/// A farm that is left out, because one of its crops does not grow there.
struct NotGrown {
  int type = 0;  // an index into FarmMap::kinds
  int crop = 0;
  Misfit misfit;
};

struct SizedFarms {
  std::vector<Sizing> sizings;
  std::vector<int> plantings;  // indices into the search's dates; -1 for a farm without the crop; empty with no search
  std::vector<double> extras;  // [farm × layers + layer]
  std::vector<std::vector<std::string>> warnings;  // each farm's Assessment::warnings(); empty with no appraisal
};

struct FarmMap {
  // What is given.
  std::shared_ptr<const DemandTable> table;
  std::shared_ptr<const Territory> territory;
  std::vector<FarmKind> kinds;    // the scenario's farm, and then those of regions with settings of their own
  std::vector<int> region_kinds;  // with one more for Territory::elsewhere()
  std::optional<PlantingSearch> search;
  std::shared_ptr<const std::vector<double>> well_distance_km;  // for each cell, if depths come from wells
  std::shared_ptr<const Farmland> farmland;                     // if any kind or the spread of pumps needs it
  // What is found.
  std::vector<Farm> farms;      // in the order of tiles
  Mixes cell_mixes;             // the farm at each cell's centre, or if is_mixed(), all those of its pieces
  Mixes piece_mixes;            // under each piece's own region's rules
  std::vector<int> cell_farms;  // the leading farm of each mix
  std::vector<int> piece_farms;
  SizedFarms sized;
  std::vector<LayerSpec> extra_layers;  // those of an appraisal, if any kind asks for one
  std::vector<double> piece_pumps;
  std::vector<Totals> regions;  // with one more for Territory::elsewhere()
  Totals nation;
  Remarks remarks;
  std::vector<NotGrown> not_grown;
  // Only a map of several stores has these.
  std::vector<std::shared_ptr<const DemandTable>> member_tables;
  std::vector<std::shared_ptr<const CountryRules>> member_rules;  // into which their pumps point
  std::vector<Layer> spread_layers;

  [[nodiscard]] const DemandTable& table_of(int farm) const {
    return member_tables.empty() ? *table : *member_tables[farms[farm].member];
  }
  [[nodiscard]] const Study& study() const { return table->study(); }
  [[nodiscard]] const std::string& currency() const { return kinds.front().rules->tables.currency; }
  /// Whether the cell is inside the boundary.
  [[nodiscard]] bool covers(size_t cell) const { return territory->inside[cell]; }
  /// Null for `no_farm`.
  [[nodiscard]] const Sizing* sizing(int farm) const { return farm == no_farm ? nullptr : &sized.sizings[farm]; }
  [[nodiscard]] bool has_fixed_size() const {
    return std::ranges::any_of(kinds, [](const FarmKind& kind) { return kind.site.has_fixed_size(); });
  }
  /// Whether a place may have several farms.
  [[nodiscard]] bool is_mixed() const {
    return std::ranges::any_of(kinds, [](const FarmKind& kind) { return kind.usual.any(); });
  }
  /// Whether any pump may water only a part of its farm.
  [[nodiscard]] bool may_serve_part() const {
    return has_fixed_size() || std::ranges::any_of(kinds, [](const FarmKind& kind) { return kind.site.takes_largest; });
  }
  /// Why the cell has no farm, if that is because a crop does not grow. Otherwise null.
  [[nodiscard]] const NotGrown* not_grown_in(size_t cell) const {
    const int why = leading_share(cell_mixes[cell]).not_grown;
    return why < 0 ? nullptr : &not_grown[why];
  }

  /// Gives `site`, a copy of the farm's kind, the farm's place, source and plots.
  void lay_out(Site& site, const Farm& farm) const;
  /// Changes only the areas of a site that is laid out for a farm beside this one.
  void share_out(Site& site, const Farm& farm) const;
  /// As lay_out(), with the date that a search has found.
  void localise(Site& site, int farm) const;
  /// That of its plots, or the holding if they are shares of one.
  [[nodiscard]] double area_m2(int farm) const;
  /// Adds `pumps` of the farm.
  void add_to(Totals& totals, int farm, double pumps) const;
  void add_to(Totals& totals, Mix mix, double pumps) const;
  /// The totals of one pump that is shared among a piece's farms.
  [[nodiscard]] Totals one_pump(size_t piece) const;
};

/// For each cell of the territory, the row of SizingTables::states at its centre.
std::vector<int> states_of_cells(const SizingTables& tables, const Territory& territory, const Grid& grid);

// The three steps of a map, in order.
void place_farms(FarmMap& map);
/// In parallel.
void assess_farms(FarmMap& map);
/// `amounts` are the pumps, or the hectares, of each piece.
void add_up(FarmMap& map, std::span<const double> amounts, bool in_hectares);

/// Smaller is better.
using PumpRank = std::tuple<Status, double, double, double, double, double>;
PumpRank pump_rank(const Sizing& sizing);

void place_site(Site& site, const Farm& farm, const Grid& grid);
void plant(Site& site, int crop, MonthDay date);

}  // namespace sunlift
