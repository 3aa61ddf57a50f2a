#include "io/report/programme/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/programme/figures.hpp"
#include "io/report/site/words.hpp"
#include "io/text/layout.hpp"

namespace sunlift {
namespace {

std::string demand_words(const SiteInput& input, const FarmKind& kind) {
  const Site& site = input.site;
  if (site.litres_per_day) return fmt::format("{} litres a day", in_lakhs(*site.litres_per_day));
  if (kind.plots().empty()) return fmt::format("Drinking water for {} people", in_lakhs(site.community.population));
  const Agronomy& agronomy = input.country->agronomy;
  const auto hectares = [](double m2) { return fmt::format(" {:g} ha", std::round(m2 / 100) / 100); };
  const UsualParts& usual = kind.usual;
  const std::string holdings = usual.plots.empty() ? ""
                               : usual.holdings    ? " on holdings of the usual sizes"
                                                   : " on" + hectares(usual.holding_m2);
  if (usual.crops()) {
    const Plot& dry =
        *std::ranges::min_element(usual.plots, {}, [](const Plot& plot) { return plot.calendar.crop.ponded(); });
    return fmt::format("Each district's usual crops{}, by {} irrigation", holdings,
                       spaced(agronomy.methods[dry.method].id));
  }
  std::vector<std::string> plots;
  for (const Plot& plot : kind.plots()) {
    plots.push_back(
        fmt::format("{}{} ({}, {})", agronomy.crops[plot.crop].name, usual.plots.empty() ? hectares(plot.area_m2) : "",
                    plot.season ? fmt::format("{} season", to_string(*plot.season)) : in_words(plot.calendar.planting),
                    agronomy.methods[plot.method].id));
  }
  return brief_list(plots, 4) + holdings;
}

}  // namespace

MoneyUnit::MoneyUnit(double largest, const std::string& currency)
    : size(largest >= 1e8   ? 1e7
           : largest >= 2e6 ? 1e5
                            : 1),
      name(currency + (size == 1e7   ? " crore"
                       : size == 1e5 ? " lakh"
                                     : "")) {}

std::string money_words(double amount, const std::string& currency, double beside) {
  const MoneyUnit unit(std::max(amount, beside), currency);
  const double scaled = amount / unit.size;
  return fmt::format("{} {}{}", currency, grouped(scaled, scaled < 100 && unit.size > 1 ? 1 : 0),
                     unit.name.substr(currency.size()));
}

std::string pumps_left_words(const Totals& totals, bool is_fixed) {
  std::string text;
  const auto add = [&](double pumps, std::string_view what) {
    if (pumps > 0.0005 * totals.pumps)
      text += fmt::format("{}{:.1f}% {}", text.empty() ? "" : " ", percent_of(pumps, totals.pumps), what);
  };
  add(totals.redesign + totals.no_data, "of the pumps could not be sized, and are not in the cost.");
  add(totals.no_need, "of the farms need no pump, as rain is enough.");
  add(totals.part_served,
      is_fixed ? "of the pumps can water only a part of their farm."
               : "of the farms are too large for the biggest subsidised pump, which waters a part of each.");
  return text;
}

std::string members_words(const ScenarioMap& map) {
  if (map.members.empty()) return "";
  const Spread subsidy = spread_of(map.nation, "subsidy");
  std::string served = fmt::format(" Each pump serves {} of {} members.", map.members_served, map.members.size());
  if (std::isnan(subsidy.low)) return served;
  return fmt::format("{} On one member alone, the subsidy would be {} to {}.", served,
                     money_words(subsidy.low, map.currency(), subsidy.high), money_words(subsidy.high, map.currency()));
}

std::string headline(const ScenarioMap& map) {
  const Totals& nation = map.nation;
  const double mwp = nation.pv_wp / 1e6;
  return fmt::format("{} of {}{} pumps are sized. They need {} MWp and cost {}, of which {} is subsidy.",
                     in_lakhs(nation.sized), map.has_assumed_pumps ? "an assumed " : "", in_lakhs(nation.pumps),
                     grouped(mwp, mwp < 100 ? 2 : 0), money_words(nation.cost.total, map.currency()),
                     money_words(nation.cost.subsidy, map.currency())) +
         members_words(map);
}

std::string headline(const Allocation& allocation) {
  const std::string& currency = allocation.map.currency();
  const Allocation::Share& nation = allocation.nation;
  const bool for_pumps = allocation.goal == Allocation::Goal::pumps;
  std::string text =
      fmt::format("{} funds {} pumps", money_words(allocation.budget, currency), in_lakhs(nation.funded.pumps));
  if (nation.funded.area_ha > 0) text += fmt::format(" on {} ha", in_lakhs(nation.funded.area_ha));
  text += fmt::format(", and leaves {}. ", money_words(std::max(0.0, allocation.budget - nation.spent), currency));
  if (nation.excluded >= 0.5) text += fmt::format("{} pumps are excluded. ", in_lakhs(nation.excluded));
  if (allocation.map.has_assumed_pumps)
    text += fmt::format("It is assumed that {} farms apply. ", in_lakhs(allocation.map.nation.pumps));
  if (nation.funded.pumps > nation.eligible - 0.5) return text + "Every eligible pump is funded.";
  const double gap = allocation.bound - allocation.value;
  if (gap == 0) {
    return text + fmt::format("No allocation by {} within the rules gets more {}.",
                              allocation.by_cells ? "cells" : "regions", for_pumps ? "pumps" : "area");
  }
  return text + fmt::format("The best allocation gets at most {:.3g} {} more.", gap, for_pumps ? "pumps" : "ha");
}

std::string farm_words(const ScenarioMap& map) {
  const SiteInput& input = map.types.front();
  std::string text = demand_words(input, map.kinds.front());
  if (input.site.head_m) {
    text += fmt::format(", at a head of {:g} m", *input.site.head_m);
  } else if (map.kinds.front().usual.source) {
    text += ", from the district's usual source";
  } else {
    text += ", from " + std::string(input.site.source.type == SourceType::open_well ? "an " : "a ") +
            source_words(input.site.source.type);
    if (input.site.lift_m > 0) text += fmt::format(" with {:g} m of lift", input.site.lift_m);
  }
  if (input.site.has_fixed_size())
    text +=
        input.site.hp ? fmt::format(", with a pump of {:g} HP", *input.site.hp) : ", with a pump sized by the holding";
  text += fmt::format(". Subsidy: {}.", input.details.subsidy_name);
  if (map.types.size() > 1) text += " Some regions have settings of their own.";
  if (map.search)
    text +=
        fmt::format(" {} is planted on each cell's best date.", input.country->agronomy.crops[map.search->crop].name);
  if (const ClimateChange change = map.table->climate_change(); change != ClimateChange{}) {
    text += fmt::format(" Climate: {:+g} °C, rain × {:g}.", change.warming_c, change.rain_factor);
  }
  return text;
}

std::string origin_words(const ScenarioMap& map) {
  const Study& study = map.study();
  const SiteInput& input = map.types.front();
  std::string text = fmt::format("Preset: {}. Weather: {}. Cells of {:g}°.", input.country->preset,
                                 map.weather_origin(), study.land.grid.resolution_deg);
  if (needs_weather(input.site)) text += fmt::format(" Demand by {}.", input.site.need == Need::etir ? "ETIR" : "RZWB");
  if (!map.depth_origin.empty()) text += fmt::format(" Depth to water: {}.", map.depth_origin);
  return text + fmt::format(" Prices of {}. Regions: {}. Boundaries are for illustration and are not authoritative.",
                            input.country->price_date, map.territory->origin);
}

}  // namespace sunlift
