#include "io/report/site/reliability.hpp"

#include <fmt/format.h>

#include "io/report/site/words.hpp"
#include "io/text/json.hpp"
#include "io/text/layout.hpp"

namespace sunlift {
namespace {

Json tried_json(const Tried& tried, const SiteInput& input, Record record) {
  Json json = to_json(tried.design, input);
  json["good_years"] = nullptr;
  if (!tried.operation) return json;
  const Operation& run = *tried.operation;
  JsonObject by_year;
  for (int year = 0; year < run.years(); ++year)
    by_year(std::to_string(record.first_year + year), run.supplied_share[year]);
  JsonObject more;
  more("good_years", run.good_years)("good_years_in_ten", run.good_years_in_ten())("supplied_share_by_year",
                                                                                   by_year.done());
  more("monthly_pumped_litres", run.pumped_litres)("monthly_short_litres", run.short_litres);
  more("made_kwh", sum_of(run.made_kwh))("used_kwh", sum_of(run.used_kwh))("surplus_kwh", run.surplus_kwh());
  json.update(more.done());
  return json;
}

// What the pump that the site's own rule chose is called.
struct RuleWords {
  const char* label;
  const char* rule;
  const char* pump;
  const char* after_than;
};

RuleWords rule_words(const Reliability& reliability) {
  if (reliability.is_fixed) return {"Fixed size", "fixed rule", "fixed pump", "fixed one"};
  if (reliability.by_month) return {"Monthly rule", "monthly rule", "monthly rule's pump", "monthly rule's"};
  return {"Manuals' rule", "manuals' rule", "manuals' pump", "manuals'"};
}

}  // namespace

ReliabilityWords reliability_words(const Answer& answer) {
  if (answer.reliability() == nullptr) return {};
  const double percent = 100 * answer.input.country->supply.et_share;
  const Design& design = answer.sizing.baseline;
  const std::string part =
      design.pump && design.served_share > 0 && design.served_share < 1
          ? fmt::format(", counting only the {} that the pump serves", share_words(design.served_share))
          : "";
  const auto is_ponded = [](const Plot& plot) { return plot.calendar.crop.ponded(); };
  const char* pond = std::ranges::any_of(answer.input.site.plots, is_ponded) ? ", whether or not its pond is kept" : "";
  return {needs_weather(answer.input.site) ? fmt::format("every plot gets {:g}% of its ET{}{}", percent, part, pond)
                                           : fmt::format("{:g}% of the water is delivered{}", percent, part),
          answer.table->study().is_sample         ? "sample data, not for planning"
          : answer.reliability()->sun_is_measured ? "from the store's radiation"
                                                  : "estimated from temperatures"};
}

std::string verdict_message(const Reliability& reliability) {
  const std::string goal = fmt::format("{} good years in {}", reliability.needed_years, reliability.record.years());
  const RuleWords own = rule_words(reliability);
  switch (reliability.verdict) {
    case SizeVerdict::no_need:
      return "No water is needed.";
    case SizeVerdict::right:
      return fmt::format("The {} is the smallest that gives {}.", own.pump, goal);
    case SizeVerdict::too_small:
      return fmt::format("The {} gives fewer than {}.", own.pump, goal);
    case SizeVerdict::too_large:
      return fmt::format("A smaller pump than the {} gives {}.", own.after_than, goal);
    case SizeVerdict::not_offered:
      return fmt::format("The {} finds no pump, but one gives {}.", own.rule, goal);
    default:
      if (!reliability.most_good_years) return "No pump reaches the head.";
      return fmt::format("No pump gives {}; the best gives {}. Water less land, or on more days a month.", goal,
                         *reliability.most_good_years);
  }
}

Json reliability_json(const Answer& answer) {
  if (answer.reliability() == nullptr) return nullptr;
  const Reliability& found = *answer.reliability();
  const ReliabilityWords words = reliability_words(answer);
  JsonObject json;
  json("verdict", to_string(found.verdict))("message", verdict_message(found))("first_year", found.record.first_year);
  json("years", found.record.years())("needed_years", found.needed_years)("good_year", words.good_year);
  json("is_fixed_size", found.is_fixed);
  json("array_kwh_m2_per_day", found.array_kwh_m2)("sun", words.sun);
  json("manual", tried_json(found.manual, answer.input, found.record));
  if (found.by_month) json("monthly", tried_json(found.manual, answer.input, found.record));
  return json("reliable", tried_json(found.reliable, answer.input, found.record)).done();
}

std::string reliability_text(const Reliability& reliability, const ReliabilityWords& words) {
  if (reliability.verdict == SizeVerdict::no_need) return "";
  const Record record = reliability.record;
  Rows pumps{{"", "Pump", "Good years", "Cost", "Subsidy", "Surplus kWh"}};
  Rows months{{"Short, m³"}};
  months[0].insert(months[0].end(), month_names.begin(), month_names.end());
  for (const auto& [label, tried] :
       {std::pair{rule_words(reliability).label, &reliability.manual}, {"Reliable", &reliability.reliable}}) {
    if (!tried->operation) {
      pumps.push_back({label, "none"});
      continue;
    }
    const Design& design = tried->design;
    pumps.push_back({label,
                     fmt::format("{:g} HP, {} Wp, {}", design.pump.hp, amount(design.pump.pv_wp), design.pump.model),
                     fmt::format("{} of {}", tried->operation->good_years, record.years()), amount(design.cost.total),
                     amount(design.cost.subsidy), amount(tried->operation->surplus_kwh())});
    months.push_back({label});
    for (const double litres : tried->operation->short_litres) months.back().push_back(amount(litres / 1000));
  }
  return fmt::format("\nReliability, day by day over {}-{}\n", record.first_year, record.last_year) +
         aligned(pumps, 2) + (months.size() > 1 ? "\n" + aligned(months) : "") + "\n" +
         paragraph(fmt::format("{} In a good year, {}. The array gets {:.1f} kWh/m² a day ({}).",
                               verdict_message(reliability), words.good_year, reliability.array_kwh_m2, words.sun));
}

}  // namespace sunlift
