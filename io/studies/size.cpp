#include "io/studies/size.hpp"

#include <fmt/core.h>

#include "io/config/assumptions.hpp"
#include "io/report/economics/presentation.hpp"

namespace sunlift {
namespace {

using economics::Json;

/// A base period's water falls on each of its days, and on no others.
void spread_over(const economics::BasePeriod& period, Demand& demand) {
  demand.gross_litres = {};
  const int first = day_number({2001, period.planting.month, period.planting.day});
  for (int day = first; day < first + period.days; ++day) {
    demand.gross_litres[date_from_day_number(day).month - 1] += demand.litres_per_day;
  }
}

void simulate_supply(SizedSite& sized, const SunTable& sun) {
  const Site& site = sized.input.site;
  const SiteSupply supply(site, sized.sizing.demand, sun, sized.rules);
  sized.sun_is_measured = supply.sun_is_measured();
  const Reliability& reliability =
      sized.reliability.emplace(assess_reliability(site, sized.input.tables(), sized.sizing, supply));
  if (sized.by_reliability) adopt_reliable_size(sized.sizing, reliability, site, sized.input.tables(), supply);
}

std::string verdict_message(const Reliability& reliability) {
  const std::string goal = fmt::format("{} good years in {}", reliability.needed_years, reliability.record.years());
  switch (reliability.verdict) {
    case SizeVerdict::no_need:
      return "No water is needed.";
    case SizeVerdict::right:
      return fmt::format("The manuals' pump is the smallest that gives {}.", goal);
    case SizeVerdict::too_small:
      return fmt::format("The manuals' pump gives fewer than {}.", goal);
    case SizeVerdict::too_large:
      return fmt::format("A smaller pump than the manuals' gives {}.", goal);
    case SizeVerdict::not_offered:
      return fmt::format("The manuals' rule finds no pump, but one gives {}.", goal);
    default:
      if (!reliability.most_good_years) return "No pump reaches the head.";
      return fmt::format("No pump gives {}; the best gives {}. Water less land, or on more days a month.", goal,
                         *reliability.most_good_years);
  }
}

Json tried_json(const Tried& tried, const SizedSite& site, Record record) {
  Json json = to_json(tried.design, site.input);
  json["good_years"] = nullptr;
  if (!tried.operation) return json;
  const Operation& operation = *tried.operation;
  json["good_years"] = operation.good_years;
  json["good_years_in_ten"] = 10.0 * operation.good_years / operation.years();
  Json& by_year = json["supplied_share_by_year"];
  for (int year = 0; year < operation.years(); ++year) {
    by_year[std::to_string(record.first_year + year)] = operation.supplied_share[year];
  }
  json["monthly_pumped_litres"] = operation.pumped_litres;
  json["monthly_short_litres"] = operation.short_litres;
  json["made_kwh"] = sum_of(operation.made_kwh);
  json["used_kwh"] = sum_of(operation.used_kwh);
  json["surplus_kwh"] = operation.surplus_kwh();
  return json;
}

}  // namespace

SizedSite size_from_settings(const Settings& site, const DemandTable* table, const SunTable* sun) {
  SizedSite sized;
  sized.table = table;
  sized.by_reliability = economics::sizes_by_reliability(site);
  sized.rules = economics::read_supply_rules(site);
  const Study* study = table != nullptr ? &table->study() : nullptr;
  Settings plain = site;
  for (const std::string_view key : economics::own_keys()) plain.erase(key);
  std::optional<economics::BasePeriod> period;
  if (site["economics"]) {
    period = economics::read_assumptions(site, read_country(plain, study)->tables.country).base_period;
  }
  if (period) {
    if (plain["plots"] || plain["litres_per_day"]) {
      site["economics"]["base_period"].fail(
          "the site gives its demand twice. Remove this, or its plots or litres_per_day.");
    }
    const double litres = 1000 * economics::base_period_m3_per_day(period->depth_cm, period->days, period->area_m2);
    plain.set("litres_per_day", Settings::of_number(litres, site["economics"]["base_period"].place()));
  }
  sized.input = read_site(plain, study);
  sized.sizing = size_site(sized.input.site, sized.input.tables(), table);
  if (period) spread_over(*period, sized.sizing.demand);

  if (table == nullptr || !sized.input.site.location) {
    if (sized.by_reliability)
      site["sizing"].fail("reliability comes from daily weather. Give a store, and lat and lon.");
    return sized;
  }
  try {
    sun != nullptr ? simulate_supply(sized, *sun) : simulate_supply(sized, SunTable(*table));
  } catch (const InputError& error) {
    // A place outside the store, or too many plots, need not stop the manuals' rule. A damaged store must.
    if (sized.by_reliability || error.has_place()) throw;
    sized.not_simulated = fmt::format("Reliability was not simulated: {}", error.what());
  }
  return sized;
}

Json reliability_json(const SizedSite& site) {
  if (!site.reliability) return nullptr;
  const Reliability& reliability = *site.reliability;
  Json json;
  json["verdict"] = to_string(reliability.verdict);
  json["message"] = verdict_message(reliability);
  json["first_year"] = reliability.record.first_year;
  json["years"] = reliability.record.years();
  json["needed_years"] = reliability.needed_years;
  json["good_year"] = needs_weather(site.input.site)
                          ? fmt::format("every plot gets {:g}% of its ET", 100 * site.rules.et_share)
                          : fmt::format("{:g}% of the water is delivered", 100 * site.rules.et_share);
  json["array_kwh_m2_per_day"] = reliability.array_kwh_m2;
  json["sun"] = site.table->study().is_sample ? "sample data, not for planning"
                : site.sun_is_measured        ? "from the store's radiation"
                                              : "estimated from temperatures";
  json["manual"] = tried_json(reliability.manual, site, reliability.record);
  json["reliable"] = tried_json(reliability.reliable, site, reliability.record);
  return json;
}

std::string reliability_text(const Json& reliability) {
  using namespace economics;
  if (reliability.is_null() || reliability["verdict"] == "no_need") return "";
  const int years = reliability["years"];
  const int first_year = reliability["first_year"];
  Rows pumps{{"", "Pump", "Good years", "Cost", "Subsidy", "Surplus kWh"}};
  Rows months{{"Short, m³"}};
  months[0].insert(months[0].end(), month_names.begin(), month_names.end());
  for (const auto& [key, label] : {std::pair{"manual", "Manuals' rule"}, {"reliable", "Reliable"}}) {
    const Json& tried = reliability[key];
    if (tried["good_years"].is_null()) {
      pumps.push_back({label, "none"});
      continue;
    }
    const Json& pump = tried["pump"];
    pumps.push_back(
        {label,
         fmt::format("{:g} HP, {} Wp, {}", pump["hp"].get<double>(), amount(pump["pv_wp"]), words(pump["model"])),
         fmt::format("{} of {}", tried["good_years"].get<int>(), years), amount(tried["cost"]["total"]),
         amount(tried["cost"]["subsidy"]), amount(tried["surplus_kwh"])});
    months.push_back({label});
    for (const double litres : tried["monthly_short_litres"]) months.back().push_back(amount(litres / 1000));
  }
  return fmt::format("\nReliability, day by day over {}-{}\n", first_year, first_year + years - 1) + aligned(pumps, 2) +
         (months.size() > 1 ? "\n" + aligned(months) : "") + "\n" +
         paragraph(fmt::format("{} In a good year, {}. The array gets {} kWh/m² a day ({}).",
                               words(reliability["message"]), words(reliability["good_year"]),
                               fixed(reliability["array_kwh_m2_per_day"], 1), words(reliability["sun"])));
}

std::vector<std::string> warnings_of(const SizedSite& site) {
  std::vector<std::string> warnings = warnings_of(site.answer());
  if (!site.not_simulated.empty()) warnings.push_back(site.not_simulated);
  if (!site.reliability) return warnings;
  const Reliability& reliability = *site.reliability;
  const std::optional<Operation>& manual = reliability.manual.operation;
  if (!site.by_reliability && manual && manual->good_years < reliability.needed_years) {
    warnings.push_back(
        fmt::format("This pump gives {} good years in {}.{}", manual->good_years, manual->years(),
                    reliability.reliable.operation ? " Set sizing = \"reliable\" for one that gives enough." : ""));
  }
  if (site.by_reliability && reliability.record.years() < 10) {
    warnings.push_back(fmt::format("The store has only {} of the ten years that reliability should be judged on.",
                                   reliability.record.years()));
  }
  return warnings;
}

Json to_json(const SizedSite& site) {
  Json json = to_json(site.answer());
  json["warnings"] = warnings_of(site);
  json["sizing"] = site.by_reliability ? "reliable" : "manual";
  json["reliability"] = reliability_json(site);
  return json;
}

std::string to_text(const SizedSite& site) { return to_text(site.answer()) + reliability_text(reliability_json(site)); }

}  // namespace sunlift
