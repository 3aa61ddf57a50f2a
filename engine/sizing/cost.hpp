// What a pump costs, by benchmark or by a bill of quantities, and who pays for it.
#pragma once

#include <vector>

#include "engine/sizing/pumps.hpp"

namespace sunlift {

/// In the country's currency. centre + state = subsidy, and subsidy + beneficiary = total.
struct Cost {
  double total = 0;
  double subsidy = 0;
  double centre = 0;
  double state = 0;
  double beneficiary = 0;
};

struct BillLine {
  const BillItem* item = nullptr;  // in the tables
  double quantity = 0;
  double rate = 0;
  const PriceBand* band = nullptr;  // that the rate came from

  [[nodiscard]] double amount() const { return quantity * rate; }
};

struct BillTotals {
  double untaxed = 0;  // sub-totals of the lines
  double taxed = 0;
  double contingency = 0;
  double vat = 0;
  double total = 0;
};

struct Bill {
  std::vector<BillLine> lines;
  BillTotals totals;
};

/// The site's row of SizingTables::states: the one it names, or else the one at its location.
int state_of(const Site& site, const SizingTables& tables);

/// The centre's share and the state's together, which cost_of() scales down if they are above 1.
double subsidy_share(const Site& site, const SizingTables& tables, int state);
constexpr bool is_over_whole(double share) { return share > 1 + 1e-9; }
/// The duty sizes the reservoir and the pipe of a bill. `state` is what state_of() gives.
Cost cost_of(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, int state);
Cost cost_of(const Pump& pump, double litres_per_day, const Site& site, const SizingTables& tables, int state);

/// The total of cost_of(), or infinity if something has no price.
double list_price(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, int state);

/// Whether a tube well waters the site's fields with no lift to a reservoir.
bool is_direct_well(const Site& site);
inline bool is_billed(const BillItem& item, const Site& site) {
  return item.included && (item.at_direct_well || !is_direct_well(site));
}

/// The lines behind cost_of(). There are none where costs are benchmarks.
Bill bill_of(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables);
Bill bill_of(const Pump& pump, double litres_per_day, const Site& site, const SizingTables& tables);

/// Adds contingency to both sub-totals, and then VAT to the taxed one.
BillTotals total_bill(double untaxed, double taxed, const SizingTables& tables);

/// A larger pump gets the subsidy of one of this size.
std::optional<double> subsidy_limit_hp(const Site& site, const SizingTables& tables, int state);

}  // namespace sunlift
