// Adding up the pumps of a region or of the nation.
#pragma once

#include <span>
#include <vector>

#include "engine/programme/layer.hpp"
#include "engine/sizing/size_site.hpp"

namespace sunlift {

/// pumps = sized + no_need + redesign + no_data. Everything else is over the sized pumps.
struct Totals {
  double pumps = 0;
  double sized = 0;
  double no_need = 0;  // rain is enough
  double redesign = 0;
  double no_data = 0;

  double hp = 0;
  double pv_wp = 0;
  Cost cost;
  double water_m3 = 0;  // pumped in the mean year
  double area_ha = 0;   // that is served

  struct Extra {
    double sum = 0;
    double pumps = 0;  // that have a value
  };
  std::vector<Extra> extras;

  double not_grown = 0;    // those of `no_data` that are left out because a crop does not grow there
  double served = 0;       // the sum of the sized pumps' served shares
  double part_served = 0;  // the sized pumps that water only a part of their farm

  std::vector<Totals> members;  // in a map of several stores, the same on each alone. Sums leave them out

  /// `sizing` is null where there is no data. `layers` are those of the extra values, if any is paired.
  void add(double count, const Sizing* sizing, double area_m2, std::span<const double> extra_values = {},
           std::span<const LayerSpec> layers = {});
  Totals& operator+=(const Totals& other);

  /// False if it has pumps but none could be sized, so that sums of 0 would mislead.
  [[nodiscard]] bool has_sums() const { return pumps == 0 || sized + no_need > 0; }

  /// NaN if no pump has a value.
  [[nodiscard]] double extra(size_t index, LayerSpec::Total how) const;
};

/// Whether it has a pump, and so a cost.
inline bool is_sized(const Sizing* sizing) {
  return sizing != nullptr && sizing->baseline.status == Status::ok && sizing->baseline.pump;
}

}  // namespace sunlift
