#include "engine/economics/life_cycle.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift::economics {
namespace {

/// A sheet at the prices of one view.
struct Priced {
  double goods_factor;
  double installed;
  double yearly;
  double yearly_energy;
};

Priced price(const CostSheet& sheet, const CostTerms& terms, View view) {
  const bool financial = view == View::financial;
  const double import_markup = financial ? terms.import_duty : terms.import_shadow_price - 1;
  const double goods = 1 + sheet.imported_share * import_markup;
  const double labour = financial ? 1 : terms.labour_shadow_price;
  const double installed = (sheet.capital + sheet.installation_materials) * goods + sheet.installation_labour * labour;
  return {.goods_factor = goods,
          .installed = financial ? std::max(0.0, installed - sheet.subsidy) : installed,
          .yearly = sheet.yearly_materials * goods + sheet.yearly_labour * labour,
          .yearly_energy = financial
                               ? sheet.yearly_energy
                               : sheet.yearly_energy_economic * (1 + sheet.energy_imported_share * import_markup)};
}

double recurrent_worth(const CostSheet& sheet, const Priced& priced, const CostTerms& terms, double rate) {
  double worth = priced.yearly * present_worth_factor(rate, terms.years) +
                 priced.yearly_energy * present_worth_factor(rate, terms.years, terms.energy_escalation);
  for (const Overhaul& overhaul : sheet.overhauls) {
    const double rate_per_interval = std::pow(1 + rate, overhaul.every_years) - 1;
    const int count = replacements_within(terms.years, overhaul.every_years);
    if (count > 0) worth += overhaul.cost * priced.goods_factor * present_worth_factor(rate_per_interval, count);
  }
  return worth;
}

double share(double part, double whole) { return whole > 0 ? part / whole : 0; }

}  // namespace

LifeCycleCost life_cycle_cost(const CostSheet& sheet, const CostTerms& terms, View view) {
  const Priced priced = price(sheet, terms, view);
  const double rate = terms.discount_rate(view);
  const double annuity = present_worth_factor(rate, terms.years);

  LifeCycleCost cost{.installed = priced.installed, .recurrent = recurrent_worth(sheet, priced, terms, rate)};
  if (view == View::financial) {
    const double borrowed = terms.loan_share * priced.installed;
    cost.installed += terms.loan.present_worth(borrowed, rate) - borrowed;
    cost.installed -= terms.tax_rate * priced.installed / terms.years * annuity;
    cost.recurrent *= 1 - terms.tax_rate;
  }
  cost.installed -= terms.salvage_share * sheet.capital * priced.goods_factor / std::pow(1 + rate, terms.years);
  cost.total = cost.installed + cost.recurrent;
  cost.per_m3 = cost.total / annuity / sheet.yearly_m3;
  cost.per_m4 = cost.per_m3 / sheet.head_m;
  cost.capital_share = share(cost.installed, cost.total);
  const double spent_later = recurrent_worth(sheet, priced, terms, 0);
  cost.recurrent_intensity = share(spent_later, priced.installed + spent_later);
  if (terms.water_value_per_m3 && cost.per_m3 > 0) cost.benefit_cost_ratio = *terms.water_value_per_m3 / cost.per_m3;
  return cost;
}

std::vector<double> costs_by_year(const CostSheet& sheet, const CostTerms& terms) {
  const Priced priced = price(sheet, terms, View::financial);
  std::vector<double> costs{priced.installed};
  for (int year = 1; year <= terms.years; ++year) {
    costs.push_back(priced.yearly + priced.yearly_energy * std::pow(1 + terms.energy_escalation, year));
  }
  for (const Overhaul& overhaul : sheet.overhauls) {
    for (int n = replacements_within(terms.years, overhaul.every_years); n > 0; --n) {
      costs[static_cast<size_t>(std::ceil(n * overhaul.every_years - 1e-9))] += overhaul.cost * priced.goods_factor;
    }
  }
  return costs;
}

}  // namespace sunlift::economics
