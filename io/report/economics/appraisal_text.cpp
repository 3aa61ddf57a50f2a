// The details of an appraisal, as text.
#include <fmt/format.h>

#include "io/report/economics/appraisal.hpp"
#include "io/text/layout.hpp"

namespace sunlift::economics {
namespace {

std::string years_or_none(std::optional<double> years) { return years ? fixed(years, 1) : "none"; }

std::string energy_text(const EnergySize& size, std::string_view sun) {
  return "\nSizing by energy (Karki and Lohani)\n" +
         paragraph(fmt::format(
             "Pump {:.2f} kW, array {:.2f} kWp on {:.1f} m² of land, inverter {:.2f} kVA, at {:.2f} kWh/m² a day ({}).",
             size.pump_kw, size.array_kwp, size.land_m2, size.inverter_kva, size.sun_kwh_m2, sun));
}

std::string investment_text(const Investment& investment, const InvestmentTerms& terms) {
  Rows rows{{"", "Invested", "Present worth", "NPW", "B/C", "IRR", "Payback, years"}};
  std::string verdicts;
  for (const auto& [label, test] :
       {std::pair{"Whole cost", &investment.whole}, {"After subsidy", &investment.farmer}}) {
    rows.push_back({label, amount(test->investment), amount(test->present_worth), amount(test->net_present_worth),
                    fixed(test->benefit_cost_ratio, 2), test->irr ? percent(test->irr, 2) : "none",
                    years_or_none(test->discounted_payback_years)});
    verdicts += paragraph(fmt::format("{}: {}", label, investment_message(*test, terms.years)));
  }
  return fmt::format("\nInvestment: {} more a year after upkeep, for {} years at {}\n",
                     amount(investment.whole.yearly_benefit), terms.years, percent(terms.discount_rate, 1)) +
         aligned(rows) + verdicts;
}

std::string extension_text(const GridExtension& extension) {
  Rows rows{{"Line, km", "Conductor", "Reaches, km", "Line cost", "Even at, km", "Cheaper", "Grid first wins at"}};
  for (const GridLine& line : extension.lines) {
    rows.push_back({fixed(line.length_km, 2), line.conductor.empty() ? "none" : line.conductor,
                    fixed(line.feasible_km, 2), amount(line.line_cost), fixed(line.equal_cost_km, 2),
                    line.grid_wins ? "grid" : "solar",
                    line.break_even_ha           ? fmt::format("{:g} ha", *line.break_even_ha)
                    : line.break_even_m3_per_day ? fmt::format("{:g} m³/day", *line.break_even_m3_per_day)
                                                 : "no size that a solar pump serves"});
  }
  return fmt::format("\nGrid extension for {:.2f} kW, against solar without subsidy\n", extension.costs.load_kw) +
         aligned(rows, 2);
}

std::string grid_connected_text(const GridConnected& grid, const BuyBackTerms& terms) {
  Rows rows;
  for (const GridCase& one : grid.cases) {
    const BuyBack& main = one.daily ? *one.daily : one.need;
    size_t row = 0;
    const auto add = [&](const std::string& label, const std::string& cell) {
      if (row == rows.size()) rows.push_back({label});
      rows[row++].push_back(cell);
    };
    add("Array, kWp", fixed(one.rig.array_kwp, 1));
    add("Import from the grid", one.rig.grid_hours > 0 ? "yes" : "no");
    if (one.operation) add("Good years", amount(one.operation->good_years));
    add("Made, kWh a year", amount(main.energy.made_kwh));
    add("Imported", amount(main.energy.imported_kwh));
    if (one.daily) add("Surplus, by the daily run", amount(main.energy.surplus_kwh));
    add("Surplus, by utilizability", amount(one.need.energy.surplus_kwh));
    add(fmt::format("Surplus, if it pumps {:g} h a day", terms.pumping_hours), amount(one.all_day.energy.surplus_kwh));
    add("Water saved against that, m³ a year", amount(one.groundwater_saved_m3));
    add(fmt::format("Income a year, selling on {:g} days", terms.days_per_year), amount(main.income));
    add("Down payment", amount(one.need.down_payment));
    add("Monthly instalment", amount(one.need.monthly_instalment));
    add("Life-cycle cost", amount(main.life_cycle_cost));
    add("Life-cycle cost less income", amount(main.net_life_cycle_cost()));
    add("Levelised cost of a kWh", fixed(main.levelised_cost, 2));
    add("Levelised cost less income", fixed(main.net_levelised_cost, 2));
    add("Payback, years", years_or_none(main.payback_years));
    add("CO₂ avoided, kg a year", amount(main.co2_avoided_kg));
  }
  return fmt::format("\nA grid-connected {:g} HP pump (Srinivasarao and others)\n", grid.pump_hp) + aligned(rows);
}

std::string water_line(const Comparison& comparison) {
  const double own_m3 = comparison.of(Technology::solar).system.sheet.yearly_m3;
  const double others_m3 = comparison.of(Technology::diesel).system.sheet.yearly_m3;
  if (others_m3 <= 0) return "";
  return paragraph(fmt::format("Each is costed for {} m³ a year{}.", amount(others_m3),
                               own_m3 == others_m3 ? "" : ", but solar for the " + amount(own_m3) + " that it lifts"));
}

std::string matrix_text(const Comparison& comparison, int years) {
  Rows rows{{"", "Lift", "kWh a", "Installed", "Life-cycle", "Farmer's", "Nation's", "Nation's", "Recurrent", "Social",
             "Institu-"},
            {"", "limit, m", "day, most", "cost", "cost", "per m³", "per m³", "per m⁴", "share", "score", "tional"}};
  std::string obstacles;
  for (const auto& [system, financial, economic] : comparison.entrants) {
    auto& row =
        rows.emplace_back(Rows::value_type{system.name, amount(system.max_head_m), fixed(system.max_kwh_per_day, 1)});
    if (system.feasible()) {
      row.insert(row.end(),
                 {amount(financial.installed), amount(financial.total), fixed(financial.per_m3, 2),
                  fixed(economic.per_m3, 2), fixed(economic.per_m4, 4), percent(financial.recurrent_share())});
    } else {
      row.insert(row.end(), 6, "-");
      obstacles += paragraph(fmt::format("Not {}: {}.", system.name, system.obstacle));
    }
    row.insert(row.end(), {amount(system.scores.social), amount(system.scores.institutional)});
  }
  return fmt::format("\nTechnologies over {} years (USAID)\n", years) + aligned(rows) + obstacles +
         water_line(comparison) +
         paragraph(comparison.cheapest(View::financial)
                       ? fmt::format("Cheapest for the farmer: {}. For the nation: {}.",
                                     comparison.cheapest_name(View::financial),
                                     comparison.cheapest_name(View::economic))
                       : "None can do it.");
}

// A row that has a cell for each feasible entrant.
std::vector<std::string> entrant_row(std::string label, const Comparison& comparison, auto cell) {
  std::vector<std::string> row{std::move(label)};
  for (size_t i = 0; i < comparison.entrants.size(); ++i) {
    if (comparison.entrants[i].system.feasible()) row.push_back(cell(i));
  }
  return row;
}

std::string yearly_costs_text(const Comparison& comparison, const std::vector<std::vector<double>>& costs) {
  Rows rows{entrant_row("Year", comparison, [&](size_t i) { return comparison.entrants[i].system.name; })};
  for (size_t year = 0; !costs.empty() && year < costs.front().size(); ++year) {
    rows.push_back(entrant_row(std::to_string(year), comparison, [&](size_t i) { return amount(costs[i][year]); }));
  }
  return "\nWhat the farmer spends in each year, not discounted. Year 0 is the purchase\n" + aligned(rows, 0);
}

std::string sensitivity_text(const Comparison& comparison, const std::vector<Sensitivity>& cases, double step) {
  Rows rows{entrant_row("", comparison, [&](size_t i) { return comparison.entrants[i].system.name; })};
  rows[0].insert(rows[0].end(), {"Farmer's choice", "Nation's choice"});
  for (size_t n = 0; n + 1 < cases.size(); n += 2) {
    const Comparison& low = cases[n].comparison;
    const Comparison& high = cases[n + 1].comparison;
    const auto cost = [](const Entrant& one) { return one.system.feasible() ? fixed(one.economic.per_m3, 2) : "-"; };
    rows.push_back(entrant_row(spaced(std::string(cases[n].assumption)), comparison,
                               [&](size_t i) { return cost(low.entrants[i]) + " / " + cost(high.entrants[i]); }));
    for (const View view : {View::financial, View::economic}) {
      const std::string_view when_low = low.cheapest_name(view);
      const std::string_view when_high = high.cheapest_name(view);
      rows.back().push_back(when_low == when_high ? std::string(when_low)
                                                  : fmt::format("{} / {}", when_low, when_high));
    }
  }
  return fmt::format("\nSensitivity: the nation's cost of a m³ with each assumption {} lower / higher\n",
                     percent(step)) +
         aligned(rows);
}

}  // namespace
}  // namespace sunlift::economics

std::string sunlift::details_text(const AppraisalReport& report) {
  using namespace economics;
  const Studies& studies = *report.found.studies;
  const auto& comparison = report.found.appraisal->comparison;
  const Prices& prices = report.terms.prices;
  std::string text = report.found.reliability ? reliability_text(*report.found.reliability, report.words) : "";
  if (studies.energy_size) text += energy_text(*studies.energy_size, studies.sun_origin);
  if (studies.investment) text += investment_text(*studies.investment, report.terms.investment);
  if (studies.extension) text += extension_text(*studies.extension);
  if (studies.grid_connected) text += grid_connected_text(*studies.grid_connected, prices.buy_back);
  if (!comparison.entrants.empty()) text += matrix_text(comparison, prices.terms.years);
  if (comparison.cheapest(View::financial)) {
    text += yearly_costs_text(comparison, studies.costs_by_year) +
            sensitivity_text(comparison, studies.sensitivity, report.terms.sensitivity_step);
  }
  return text + notes_text(report.notes);
}
