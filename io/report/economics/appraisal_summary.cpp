// An appraisal in some twenty lines, as answers to a planner's three questions.
#include <fmt/format.h>

#include "io/report/economics/appraisal.hpp"
#include "io/report/site/words.hpp"

namespace sunlift::economics {
namespace {

std::string money_in(const AppraisalReport& report, double sum) { return report.currency + " " + amount(sum); }

std::string pump_lines(const AppraisalReport& report) {
  const Design& design = report.found.sizing.baseline;
  const Head& head = design.duty.head;
  const std::string need = fmt::format(
      "The site needs {} litres a day at a head of {:.1f} m{}.", amount(design.duty.litres_per_day), head.total_m,
      head.friction_m() > head.total_m / 4
          ? fmt::format(", of which a wider pipe would save up to {:.1f}", head.friction_m())
          : "");
  if (!design.pump) return paragraph(need + " " + report.message);
  return paragraph(fmt::format("{} A {} pump with {} Wp of panels costs {}, of which the {} pays {}.", need,
                               pump_words(design.pump), amount(design.pump.pv_wp), money_in(report, design.cost.total),
                               report.owner, amount(design.cost.beneficiary)));
}

std::string reliability_lines(const AppraisalReport& report) {
  const Assessment& found = report.found;
  if (!found.reliability) return paragraph("This is not known. It takes a store, and lat and lon inside it.");
  const Reliability& reliability = *found.reliability;
  const Operation* run = found.operation();
  std::string text = run == nullptr
                         ? "No pump was chosen."
                         : fmt::format("{}. It gives {} good years in {}, and {} are wanted. In a good year, {}.",
                                       found.is_reliable() ? "Yes" : "No", run->good_years, run->years(),
                                       reliability.needed_years, report.words.good_year);
  if (const Tried& other = reliability.reliable; other.operation && found.studies->reliable_pump) {
    text += fmt::format(" A {} pump with {} Wp gives {} good years, and costs {}.", pump_words(other.design.pump),
                        amount(other.design.pump.pv_wp), other.operation->good_years,
                        money_in(report, other.design.cost.total));
  } else if (!found.is_reliable()) {
    text += " " + verdict_message(reliability);
  }
  return paragraph(text);
}

std::string investment_lines(const AppraisalReport& report) {
  const std::optional<Investment>& investment = report.found.studies->investment;
  const InvestmentTerms& terms = report.terms.investment;
  if (!investment) {
    return paragraph(
        terms.return_after
            ? "This is not known, as there is no pump to pay for."
            : "This is not known. Give the yearly return_before and return_after under [economics.investment].");
  }
  const double gain = investment->whole.yearly_benefit;
  const bool falls_short = report.found.reliability && !report.found.is_reliable();
  std::string text = paragraph(
      fmt::format("{} {} for upkeep, the site {} {} a year. The investment {}.",
                  falls_short ? "These answers hold only if all the water comes, which it does not. After" : "After",
                  money_in(report, investment->yearly_cost), gain < 0 ? "loses" : "gains", amount(std::abs(gain)),
                  investment->land_cost ? "includes the array's land" : "is your own " + amount(terms.cost)));
  for (const auto& [whom, test] :
       {std::pair{"For the " + report.owner, &investment->farmer}, {"Without the subsidy", &investment->whole}}) {
    const std::optional<double> years = test->discounted_payback_years;
    text +=
        paragraph(fmt::format("{}: {}. {} is {} {} years, with interest at {:g}%.", whom, test->pays() ? "yes" : "no",
                              money_in(report, test->investment), years ? "repaid in" : "not repaid within",
                              years ? fixed(years, 1) : amount(terms.years), 100 * terms.discount_rate));
  }
  return text;
}

std::string saving_lines(const AppraisalReport& report) {
  const Appraisal& found = *report.found.appraisal;
  if (!found.yearly_saving) return "";
  const int life = report.terms.prices.terms.years;
  const bool repays = found.payback_years && *found.payback_years <= life;
  return paragraph(
      fmt::format("It costs {} a year {} to run than a {} pump, and avoids {} kg of CO₂. That {} the {}'s {} {} years, "
                  "without interest.",
                  money_in(report, std::abs(*found.yearly_saving)), found.payback_years ? "less" : "more",
                  name_of(report.terms.prices.replaces), amount(found.co2_avoided_kg),
                  repays ? "saving alone repays" : "does not repay", report.owner,
                  amount(report.found.sizing.baseline.cost.beneficiary),
                  repays ? "in " + fixed(found.payback_years, 1) : "within " + amount(life)));
}

std::string option_line(const AppraisalReport& report, std::string_view whom, View view) {
  const Comparison& comparison = report.found.appraisal->comparison;
  const Entrant& solar = comparison.of(Technology::solar);
  const std::optional<int> index = comparison.cheapest(view, 1);
  if (!index) return view == View::financial ? paragraph("No other kind of pump can do the work.") : "";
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

std::string reliable_pump_line(const AppraisalReport& report) {
  const std::optional<Appraisal>& other = report.found.studies->reliable_pump;
  if (!other || !other->cost_per_m3) return "";
  return paragraph(
      fmt::format("The reliable solar pump above is not ranked here. Its m³ costs the {} {} and the nation {}. Set "
                  "sizing = \"reliable\" to appraise it.",
                  report.owner, fixed(other->cost_per_m3, 2), fixed(other->economic_cost_per_m3, 2)));
}

}  // namespace
}  // namespace sunlift::economics

std::string sunlift::summary_text(const AppraisalReport& report) {
  using namespace economics;
  const std::string text =
      fmt::format("Appraisal{}\n", report.is_sample ? " (sample data, not for planning)" : "") + pump_lines(report);
  if (!report.found.appraisal->contest)
    return text + paragraph("No water has to be lifted, so there is nothing to appraise.");
  const std::optional<SolarOffer>& solar = report.found.appraisal->contest->solar;
  const bool shares_works = solar && solar->cost < report.found.sizing.baseline.cost.total;
  return text +
         fmt::format("\nDoes the pump {}?\n",
                     report.words.good_year.starts_with("every plot") ? "keep the crop alive" : "deliver the water") +
         reliability_lines(report) + "\nDoes it pay, and for whom?\n" + investment_lines(report) +
         saving_lines(report) + "\nWhat is the next best option?\n" +
         option_line(report, report.owner, View::financial) + option_line(report, "nation", View::economic) +
         reliable_pump_line(report) +
         (shares_works ? paragraph("These costs leave out the pipes and reservoirs that any pump needs.") : "") +
         "\nOther pumps' prices, fuel and upkeep are assumed unless the site sets them.\n";
}
