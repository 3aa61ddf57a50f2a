// An appraisal in some twenty lines, as answers to a planner's three questions.
#include <fmt/core.h>

#include "io/report/economics/appraisal.hpp"
#include "io/report/site/words.hpp"

namespace sunlift::economics {
namespace {

std::string money_in(const AppraisalReport& report, double sum) { return report.currency + " " + amount(sum); }

std::string pump_lines(const AppraisalReport& report) {
  const Design& design = report.found.sizing.baseline;
  const std::string need = fmt::format("The site needs {} litres a day at a head of {:.1f} m.",
                                       amount(design.duty.litres_per_day), design.duty.head.total_m);
  if (!design.pump) return paragraph(need + " " + report.message);
  return paragraph(fmt::format("{} A {} pump with {} Wp of panels costs {}, of which the farmer pays {}.", need,
                               pump_words(design.pump), amount(design.pump.pv_wp), money_in(report, design.cost.total),
                               amount(design.cost.beneficiary)));
}

std::string reliability_lines(const AppraisalReport& report) {
  const Assessment& found = report.found;
  if (!found.reliability) return paragraph("This is not known. It takes a store, and lat and lon inside it.");
  const Reliability& reliability = *found.reliability;
  const Operation* run = found.operation();
  const bool is_enough = run != nullptr && run->good_years >= reliability.needed_years;
  std::string text = run == nullptr
                         ? "No: there is no pump."
                         : fmt::format("{}. It gives {} good years in {}, and {} are wanted. In a good year, {}.",
                                       is_enough ? "Yes" : "No", run->good_years, run->years(),
                                       reliability.needed_years, report.words.good_year);
  if (const Tried& other = reliability.reliable;
      other.operation && !found.sizing.by_reliability && reliability.verdict != SizeVerdict::right) {
    text += fmt::format(" A {} pump with {} Wp gives {}, and costs {}.", pump_words(other.design.pump),
                        amount(other.design.pump.pv_wp), other.operation->good_years,
                        money_in(report, other.design.cost.total));
  } else if (!is_enough) {
    text += " " + verdict_message(reliability);
  }
  return paragraph(text);
}

std::string payment_lines(const AppraisalReport& report) {
  std::string text;
  if (const std::optional<Investment>& investment = report.found.studies->investment) {
    const double gain = investment->whole.yearly_benefit;
    text = paragraph(fmt::format("After {} for upkeep, the farm {} {} a year. The investment {}.",
                                 money_in(report, investment->yearly_cost), gain < 0 ? "loses" : "gains",
                                 amount(std::abs(gain)),
                                 investment->land_cost ? "includes the array's land" : "is the cost that you gave"));
    for (const auto& [whom, test] :
         {std::pair{"For the farmer", &investment->farmer}, {"Without the subsidy", &investment->whole}}) {
      const std::optional<double> years = test->discounted_payback_years;
      text +=
          paragraph(fmt::format("{}: {}. {} is {} {} years, with interest at {:g}%.", whom, test->pays() ? "yes" : "no",
                                money_in(report, test->investment), years ? "repaid in" : "not repaid within",
                                years ? fixed(years, 1) : amount(report.terms.investment.years),
                                100 * report.terms.investment.discount_rate));
    }
  } else {
    text = paragraph(
        "Whether what it earns repays it is not known. Give the yearly return_before and return_after under "
        "[economics.investment].");
  }
  const Appraisal& found = *report.found.appraisal;
  if (!found.yearly_saving) return text;
  return text +
         paragraph(fmt::format(
             "It costs {} a year {} to run than a {} pump, {} the farmer's share{}. It avoids {} kg of CO₂ a year.",
             money_in(report, std::abs(*found.yearly_saving)), found.payback_years ? "less" : "more",
             name_of(report.terms.prices.replaces),
             found.payback_years ? "which alone repays" : "so that does not repay",
             found.payback_years ? " in " + fixed(found.payback_years, 1) + " years" : "",
             amount(found.co2_avoided_kg)));
}

std::string option_line(const AppraisalReport& report, std::string_view whom, View view) {
  const Comparison& comparison = report.found.appraisal->comparison;
  const Entrant& solar = comparison.of(Technology::solar);
  const std::optional<int> index = comparison.cheapest(view, 1);
  if (!index) return paragraph(fmt::format("For the {}, no other pump can do the work.", whom));
  const auto name_in_full = [&](const Entrant& one) {
    const bool has_line = &one == &comparison.of(Technology::grid);
    return one.system.name +
           (has_line ? fmt::format(" with {:g} km of new line", report.terms.prices.market.line_km) : "");
  };
  const Entrant& best = comparison.cheapest(view) == 0 ? solar : comparison.entrants[*index];
  const Entrant& next = &best == &solar ? comparison.entrants[*index] : solar;
  const std::string against =
      next.system.feasible() ? fmt::format(", against {:.2f} for {}", next.cost(view).per_m3, name_in_full(next)) : "";
  return paragraph(fmt::format("For the {}, {} is cheapest: {} {:.2f} a m³{}.", whom, name_in_full(best),
                               report.currency, best.cost(view).per_m3, against));
}

}  // namespace
}  // namespace sunlift::economics

std::string sunlift::summary_text(const AppraisalReport& report) {
  using namespace economics;
  const std::string text =
      fmt::format("Appraisal{}\n", report.is_sample ? " (sample data, not for planning)" : "") + pump_lines(report);
  if (!report.found.appraisal->contest)
    return text + paragraph("No water has to be lifted, so there is nothing to appraise.");
  return text +
         fmt::format("\nDoes the pump {}?\n",
                     report.words.good_year.starts_with("every plot") ? "keep the crop alive" : "deliver the water") +
         reliability_lines(report) + "\nDoes it pay, and for whom?\n" + payment_lines(report) +
         "\nWhat is the next best option?\n" + option_line(report, "farmer", View::financial) +
         option_line(report, "nation", View::economic) +
         "\nOther pumps' prices, fuel and upkeep are assumed unless the site sets them.\n";
}
