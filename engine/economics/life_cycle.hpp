// The life-cycle cost of any pumping system, to its buyer and to the nation, after section 5 of USAID's comparative
// evaluation of water-pumping systems (McGowan, Kenna and Hodgkin).
#pragma once

#include <optional>
#include <vector>

#include "engine/economics/finance.hpp"

namespace sunlift::economics {

/// A cost that recurs, but not each year. None falls in the last year.
struct Overhaul {
  double cost = 0;
  double every_years = 1;
};

/// What a system does and costs, at today's market prices and before import duty.
struct CostSheet {
  double yearly_m3 = 0;
  double head_m = 0;

  double capital = 0;
  double installation_materials = 0;
  double installation_labour = 0;
  double subsidy = 0;
  double imported_share = 0;  // of the capital, the materials and the overhauls

  double yearly_labour = 0;
  double yearly_materials = 0;
  double yearly_energy = 0;
  double yearly_energy_economic = 0;  // without its taxes and subsidies
  double energy_imported_share = 0;
  std::vector<Overhaul> overhauls;
};

/// The buyer's view counts subsidy, duty, interest and tax. The nation's leaves them out and takes shadow prices.
enum class View { financial, economic };

struct CostTerms {
  int years = 1;
  double financial_discount_rate = 0;
  double economic_discount_rate = 0;
  double energy_escalation = 0;  // above inflation
  double salvage_share = 0;      // of the capital

  double labour_shadow_price = 1;
  double import_shadow_price = 1;

  double import_duty = 0;
  double tax_rate = 0;    // at which running costs and straight-line depreciation are written off
  double loan_share = 0;  // of what the buyer pays to install it
  Loan loan;

  std::optional<double> water_value_per_m3;

  [[nodiscard]] double discount_rate(View view) const {
    return view == View::financial ? financial_discount_rate : economic_discount_rate;
  }
};

/// Present worths, and what follows from them.
struct LifeCycleCost {
  double installed = 0;  // less any salvage
  double recurrent = 0;
  double total = 0;
  double per_m3 = 0;
  double per_m4 = 0;
  double capital_share = 0;        // of the total
  double recurrent_intensity = 0;  // the share of all spending, not discounted, that comes after installation
  std::optional<double> benefit_cost_ratio;

  [[nodiscard]] double recurrent_share() const { return total > 0 ? 1 - capital_share : 0; }
};

/// The sheet's water and head must be above 0.
LifeCycleCost life_cycle_cost(const CostSheet& sheet, const CostTerms& terms, View view);

/// What the buyer spends in each year, not discounted and before any loan or tax. Year 0 is the installation.
std::vector<double> costs_by_year(const CostSheet& sheet, const CostTerms& terms);

}  // namespace sunlift::economics
