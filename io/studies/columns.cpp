#include "io/studies/columns.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/core/names.hpp"
#include "io/config/assumptions.hpp"

namespace sunlift {
namespace {

using economics::Indicators;

/// What a site's own keys ask for.
struct Request {
  Request(const Settings& own, const std::string& country)
      : by_reliability(economics::sizes_by_reliability(own)),
        rules(economics::read_supply_rules(own)),
        prices(economics::read_assumptions(own, country).prices) {}

  bool by_reliability;
  SupplyRules rules;
  economics::Prices prices;
};

bool asks_for_appraisal(const Settings& own) {
  return economics::sizes_by_reliability(own) ||
         own["appraise"].boolean_or(own["solar"] || own["reliability"] || own["economics"]);
}

struct Findings {
  std::optional<Reliability> reliability;
  std::optional<Operation> operation;  // of the pump that is chosen
  Indicators indicators;
};

Findings examine(const Request& request, const Site& site, const SizingTables& tables, Sizing& sizing,
                 const SunTable* sun) {
  Findings found;
  if (sun != nullptr && site.location) {
    const SiteSupply supply(site, sizing.demand, *sun, request.rules);
    const Reliability& reliability = found.reliability.emplace(assess_reliability(site, tables, sizing, supply));
    found.operation = (request.by_reliability ? reliability.reliable : reliability.manual).operation;
    if (request.by_reliability) adopt_reliable_size(sizing, reliability, site, tables, supply);
  } else if (request.by_reliability) {
    throw InputError("reliability comes from daily weather. Give a store, and lat and lon.");
  }
  found.indicators =
      economics::indicators_of(site, tables, sizing, found.operation ? &*found.operation : nullptr, request.prices);
  return found;
}

using Number = std::optional<double>;

struct Column {
  LayerSpec spec;
  Number (*value)(const Findings&);
};

/// A figure of one of the two designs, unless that has no answer.
template <Tried Reliability::*which, auto part, auto field>
Number of_design(const Findings& found) {
  if (!found.reliability) return std::nullopt;
  const Design& design = ((*found.reliability).*which).design;
  return design.status == Status::ok ? Number(design.*part.*field) : std::nullopt;
}

template <auto field>
Number of_indicators(const Findings& found) {
  const auto& value = found.indicators.*field;
  return value ? Number(static_cast<double>(*value)) : std::nullopt;
}

std::vector<Column> columns_in(const std::string& currency) {
  using enum LayerSpec::Kind;
  using enum LayerSpec::Total;
  constexpr auto manual = &Reliability::manual;
  constexpr auto reliable = &Reliability::reliable;
  const std::vector<std::string> technologies(economics::technology_names.begin(), economics::technology_names.end());
  const std::vector<std::string> verdicts(size_verdict_names.begin(), size_verdict_names.end());
  const std::string per_m3 = currency + "/m³";
  return {
      {{"reliability", "Good years in ten", "years", amount, mean, 1},
       [](const Findings& f) {
         return f.operation ? Number(10.0 * f.operation->good_years / f.operation->years()) : Number();
       }},
      {{"short_m3", "Water short in the mean year", "m³", amount, sum, 0},
       [](const Findings& f) { return f.operation ? Number(sum_of(f.operation->short_litres) / 1000) : Number(); }},
      {{"size_verdict", "The manuals' pump against the reliable one", "", category, none, 0, verdicts},
       [](const Findings& f) {
         return f.reliability ? Number(static_cast<double>(f.reliability->verdict)) : Number();
       }},
      {{"manual_hp", "Pump size by the manuals' rule", "HP", amount, mean, 2},
       of_design<manual, &Design::pump, &Pump::hp>},
      {{"manual_subsidy", "Subsidy for the manuals' pump", currency, money, sum, 0},
       of_design<manual, &Design::cost, &Cost::subsidy>},
      {{"reliable_hp", "Reliable pump size", "HP", amount, mean, 2}, of_design<reliable, &Design::pump, &Pump::hp>},
      {{"reliable_pv_wp", "Array of the reliable pump", "Wp", amount, sum, 0},
       of_design<reliable, &Design::pump, &Pump::pv_wp>},
      {{"reliable_cost", "Cost of the reliable pump", currency, money, sum, 0},
       of_design<reliable, &Design::cost, &Cost::total>},
      {{"reliable_subsidy", "Subsidy for the reliable pump", currency, money, sum, 0},
       of_design<reliable, &Design::cost, &Cost::subsidy>},
      {{"surplus_kwh", "Surplus energy in a year", "kWh", amount, sum, 0}, of_indicators<&Indicators::surplus_kwh>},
      {{"payback_years", "Payback of the farmer's share by selling the surplus", "years", amount, mean, 2},
       of_indicators<&Indicators::payback_years>},
      {{"cost_per_m3", "Cost of solar-pumped water to the farmer", per_m3, amount, mean, 3},
       of_indicators<&Indicators::cost_per_m3>},
      {{"economic_cost_per_m3", "Cost of solar-pumped water to the nation", per_m3, amount, mean, 3},
       of_indicators<&Indicators::economic_cost_per_m3>},
      {{"cheapest", "Cheapest technology for the farmer, at assumed prices", "", category, none, 0, technologies},
       of_indicators<&Indicators::cheapest>},
      {{"economic_cheapest", "Cheapest technology for the nation, at assumed prices", "", category, none, 0,
        technologies},
       of_indicators<&Indicators::economic_cheapest>},
      {{"co2_avoided_kg", "CO₂ avoided in a year", "kg", amount, sum, 0}, of_indicators<&Indicators::co2_avoided_kg>},
  };
}

const std::vector<Column>& all_columns() {
  static const std::vector<Column> columns = columns_in("");
  return columns;
}

std::string cell_text(const Column& column, const Findings& found) {
  const Number value = column.value(found);
  if (!value) return "";
  return column.spec.classes.empty() ? fmt::format("{:.{}f}", *value, column.spec.decimals)
                                     : column.spec.classes[static_cast<size_t>(*value)];
}

bool has_own_column(const Table& list) {
  return std::ranges::any_of(list.header(), [](const std::string& name) {
    return std::ranges::count(economics::own_keys(), fold_name(name.substr(0, name.find('.')))) > 0;
  });
}

}  // namespace

BatchExtension appraisal_columns(const Table& list, const Settings& defaults, const DemandTable* table) {
  BatchExtension extension{.keys = {economics::own_keys().begin(), economics::own_keys().end()}};
  if (!asks_for_appraisal(defaults) && !has_own_column(list)) return extension;
  for (const Column& column : all_columns()) extension.columns.push_back(column.spec.id);
  const auto sun = table != nullptr ? std::make_shared<SunTable>(*table) : nullptr;
  const auto requests = std::make_shared<Recent<std::string, Request>>(64);
  extension.run = [sun, requests](const Settings& own, const SiteInput& input, Sizing& sizing) {
    const std::string& country = input.tables().country;
    const auto request = requests->get(country + own.to_json(), [&] { return Request(own, country); });
    const Findings found = examine(*request, input.site, input.tables(), sizing, sun.get());
    std::vector<std::string> cells;
    for (const Column& column : all_columns()) cells.push_back(cell_text(column, found));
    return cells;
  };
  return extension;
}

MapExtension appraisal_layers() {
  MapExtension extension{.keys = {economics::own_keys().begin(), economics::own_keys().end()}};
  extension.plan = [](const Settings& own, const SiteInput& input) {
    MapExtension::Plan plan;
    if (!asks_for_appraisal(own)) return plan;
    for (Column& column : columns_in(input.tables().currency)) plan.layers.push_back(std::move(column.spec));
    const auto request = std::make_shared<const Request>(own, input.tables().country);
    plan.run = [request](const TileFarms& farms) {
      const SunTable sun(farms.table);
      auto extra = farms.extras.begin();
      for (size_t farm = 0; farm < farms.sites.size(); ++farm) {
        const Findings found = examine(*request, farms.sites[farm], farms.tables, farms.sizings[farm], &sun);
        for (const Column& column : all_columns()) *extra++ = column.value(found).value_or(std::nan(""));
      }
    };
    if (request->by_reliability)
      plan.notes.emplace_back("Pumps are sized for reliability, and not by the manuals' rule.");
    plan.notes.emplace_back(
        "Reliability and economics rest on assumed losses and prices, which `sunlift appraise --assumptions` lists.");
    return plan;
  };
  return extension;
}

}  // namespace sunlift
