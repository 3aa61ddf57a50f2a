// An answer as text that shows its working.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sizing/advice.hpp"
#include "io/report/site/beside.hpp"
#include "io/report/site/reliability.hpp"
#include "io/report/site/words.hpp"

namespace sunlift {
namespace {

std::string wrapped(std::string_view text) { return paragraph(text, 96); }

std::string money_line(std::string_view label, double amount) {
  return fmt::format("  {:<26}{:>14}\n", label, in_lakhs(amount));
}

std::string headline(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  if (!design.pump) return design.status == Status::ok ? "No pump is needed\n" : "Redesign: no pump fits\n";
  const Cost cost = in_whole_rupees(design.cost);
  return fmt::format("{} pump with {} Wp of panels: {} {}, of which the beneficiary pays {}\n{}",
                     pump_words(design.pump), in_lakhs(design.pump.pv_wp), answer.input.tables().currency,
                     in_lakhs(cost.total), in_lakhs(cost.beneficiary),
                     design.served_share < 1 ? status_message(answer) + "\n" : "");
}

std::string plots_text(const Answer& answer) {
  constexpr int bar_width = 40;
  const Site& site = answer.input.site;
  const Demand& demand = answer.sizing.demand;
  const Agronomy& agronomy = answer.input.country->agronomy;
  std::string text;
  for (const Plot& plot : site.plots) {
    text += fmt::format("  {}, {:.4g} ha, planted {}, {} at {:.0f}% efficiency\n",
                        agronomy.crops[plot.variety.value_or(plot.crop)].id, plot.area_m2 / 1e4,
                        in_words(plot.calendar.planting), agronomy.methods[plot.method].id, plot.efficiency * 100);
  }
  text += fmt::format("  Gross litres in the mean year, by {}:\n",
                      site.need == Need::etir ? "ETIR" : "the root-zone water balance");
  const double most = std::ranges::max(demand.gross_litres);
  for (size_t month = 0; month < month_names.size(); ++month) {
    const double litres = demand.gross_litres[month];
    const auto bar = static_cast<size_t>(most > 0 ? std::lround(litres / most * bar_width) : 0);
    text += fmt::format("    {}{:>14}{}{}\n", month_names[month], in_lakhs(litres), bar > 0 ? "  " : "",
                        std::string(bar, '#'));
  }
  if (const Rows crops = crop_need_rows(answer); !crops.empty()) text += aligned(crops);
  const std::string peak =
      site.percentile ? fmt::format("Percentile {:g} of the years' peak months", *site.percentile) : "The peak month";
  return text +
         fmt::format("  {}: {} litres over {:g} days\n", peak, in_lakhs(demand.peak_litres), site.days_per_month);
}

std::string water_text(const Answer& answer) {
  const Site& site = answer.input.site;
  const Community& people = site.community;
  const Duty& duty = answer.sizing.baseline.duty;
  std::string text = "\nWater\n";
  if (needs_weather(site)) {
    text += plots_text(answer);
  } else if (const std::optional<BasePeriod>& period = site.base_period) {
    text +=
        fmt::format("  {:g} cm on {:.4g} ha, over {} days\n", period->depth_cm, period->area_m2 / 1e4, period->days);
  } else if (!site.litres_per_day) {
    text += fmt::format("  {} people at {:g} litres, with a {:g}% margin and {:g}% growth a year for {:g} years\n",
                        in_lakhs(people.population), people.litres_per_person, people.margin * 100,
                        people.yearly_growth * 100, people.years);
  }
  const double share = answer.sizing.baseline.pump ? answer.sizing.baseline.served_share : 1;
  return text + fmt::format("  {} l/day, {} {:.2f} l/s for {:g} hours\n", in_lakhs(duty.litres_per_day),
                            share < 1 ? "of which the pump's part is" : "or", duty.flow_l_s, site.hours_per_day);
}

std::string head_text(const Answer& answer) {
  const Site& site = answer.input.site;
  const Head& head = answer.sizing.baseline.duty.head;
  if (site.head_m) return fmt::format("\nHead\n  {:.1f} m, as given\n", head.total_m);
  std::string text =
      fmt::format("\nHead\n  Source: {}, {:g} m deep. Pipe: {:g} m of {:g} mm, {}.\n", source_words(site.source.type),
                  site.source.depth_m, site.pipe.length_m, head.pipe_mm, answer.input.details.pipe_material);

  for (const HeadPart& part : head_parts(head)) {
    if (part.metres > 0) text += fmt::format("  {:<26}{:>12.2f} m\n", part.label, part.metres);
  }
  return text + fmt::format("  {:<26}{:>12.2f} m\n", "Total", head.total_m);
}

std::string bill_text(const Bill& bill) {
  std::string text = fmt::format("  {:<44}{:>10} {:<6}{:>12}{:>14}\n", "Item", "Quantity", "", "Rate", "Amount");
  for (const BillLine& line : bill.lines) {
    const std::string rate = line.rate < 1000 ? fmt::format("{:g}", line.rate) : in_lakhs(line.rate);
    text += fmt::format("  {:<44}{:>10} {:<6}{:>12}{:>14}\n", line.item->name, std::round(line.quantity * 10) / 10,
                        line.item->unit, rate, in_lakhs(line.amount()));
  }
  const BillTotals& totals = bill.totals;
  return text + "\n" + money_line("Items free of VAT", totals.untaxed) + money_line("Other items", totals.taxed) +
         money_line("Contingency", totals.contingency) + money_line("VAT", totals.vat);
}

std::string cost_text(const Answer& answer) {
  const SiteInput& input = answer.input;
  const Design& design = answer.sizing.baseline;
  std::string text = fmt::format("\nCost in {} (subsidy: {})\n", input.tables().currency, input.details.subsidy_name);
  const Bill bill = bill_of(design.pump, design.served_duty(), input.site, input.tables());
  if (!bill.lines.empty()) text += bill_text(bill);
  const Cost cost = in_whole_rupees(design.cost);
  text += money_line("Total", cost.total) + money_line("Subsidy", cost.subsidy);
  if (cost.state > 0) text += money_line("  from the centre", cost.centre) + money_line("  from the state", cost.state);
  text += money_line("Beneficiary", cost.beneficiary);
  const UnitCosts unit = unit_costs(design, input.site);
  if (unit.per_acre) text += money_line("Total for each acre", *unit.per_acre);
  if (unit.per_person) text += money_line("Total for each person", *unit.per_person);
  if (unit.per_wp) text += money_line("Total for each Wp", *unit.per_wp);
  if (const std::optional<YearlyEnergy> energy = yearly_energy(answer.sizing, input.tables())) {
    text += "\nEnergy\n" + wrapped(energy_words(*energy));
  }
  return text;
}

std::string design_heading(std::string_view title) {
  return fmt::format("\n{:<28}{:>12}{:>9}  {:<36}{:>12}\n", title, "l/day", "Head, m", "Pump", "Cost");
}

std::string design_line(std::string_view label, const Design& design) {
  return fmt::format("  {:<26}{:>12}{:>9.1f}  {:<36}{:>12}\n", label, in_lakhs(design.duty.litres_per_day),
                     design.duty.head.total_m, design_words(design), design.pump ? in_lakhs(design.cost.total) : "-");
}

}  // namespace

std::string place_text(const SitePlace& place) {
  if (place.centre.empty() && place.supplied.empty()) return "";
  std::string text = fmt::format("\nPlace\n  {}, {}{}\n", place.district, place.state,
                                 place.centre.empty() ? "" : ", at the centre of " + place.centre);
  if (!place.supplied.empty()) text += "  Not given, and so taken from the district:\n";
  for (const SitePlace::Supplied& each : place.supplied) text += fmt::format("    {} = {}\n", each.key, each.value);
  return text;
}

std::string to_text(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  std::string text =
      headline(answer) + place_text(answer.input.details.place) + water_text(answer) + head_text(answer) + "\nPump\n";
  if (design.pump) text += fmt::format("  {} ({})\n", pump_words(design.pump), design.pump.model);
  text += wrapped(choice_words(answer));
  if (const Rows rows = supply_rows(answer); !rows.empty()) text += "\n" + aligned(rows);
  if (design.pump) text += cost_text(answer);
  if (answer.beside != nullptr)
    text += "\nBeside the official manual\n" + wrapped(beside_words(answer)) + "\n" + aligned(beside_rows(answer), 2);

  if (const std::vector<ScenarioRow> rows = scenario_rows(answer); rows.size() > 1) {
    text += design_heading("Scenarios");
    for (const ScenarioRow& row : rows) text += design_line(fmt::format("{:<4}{}", row.numeral, row.label), row.design);
    text += design_line("Recommended, to meet all", answer.sizing.recommended);
  }
  if (design.duty.litres_per_day > 0) {
    text += design_heading("With less water");
    for (const WhatIf& row : what_if_rows(answer.sizing, answer.input.site, answer.input.tables())) {
      text += design_line(fmt::format("{}%", row.percent), row.design);
    }
  }
  text += "\nNotes\n";
  if (is_from_sample(answer)) {
    text += wrapped("The weather is sample data, not for planning.");
  }
  for (const std::string& note : notes_of(answer)) text += wrapped(note);
  return answer.reliability() != nullptr ? text + reliability_text(*answer.reliability(), reliability_words(answer))
                                         : text;
}

}  // namespace sunlift
