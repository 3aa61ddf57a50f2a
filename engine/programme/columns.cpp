#include "engine/programme/columns.hpp"
#include <cmath>

namespace sunlift {
namespace {

using economics::Appraisal;
using economics::View;
using Number = std::optional<double>;

/// A figure of one of the two designs, unless that has no answer.
template <Tried Reliability::*which, auto part, auto field>
Number of_design(const Assessment& found) {
  if (!found.reliability) return std::nullopt;
  const Design& design = ((*found.reliability).*which).design;
  return design.status == Status::ok ? Number(design.*part.*field) : std::nullopt;
}

template <Number Appraisal::*field>
Number of_appraisal(const Assessment& found) {
  return (*found.appraisal).*field;
}

template <View view>
std::string_view cheapest_in(const Assessment& found) {
  return found.appraisal->comparison.cheapest_name(view);
}

Number good_years_in_ten(const Assessment& found) {
  return found.operation() != nullptr ? Number(found.operation()->good_years_in_ten()) : std::nullopt;
}

Number short_m3(const Assessment& found) {
  return found.operation() != nullptr ? Number(sum_of(found.operation()->short_litres) / 1000) : std::nullopt;
}

std::string_view verdict_of(const Assessment& found) {
  return found.reliability ? to_string(found.reliability->verdict) : "";
}

}  // namespace

double AppraisalColumn::layer_value(const Assessment& found, const LayerSpec& layer) const {
  if (number != nullptr) return number(found).value_or(NAN);
  const auto named = std::ranges::find(layer.classes, word(found));
  return named == layer.classes.end() ? NAN : static_cast<double>(named - layer.classes.begin());
}

const std::vector<AppraisalColumn>& appraisal_figures() {
  using enum LayerSpec::Kind;
  using enum LayerSpec::Total;
  constexpr auto manual = &Reliability::manual;
  constexpr auto reliable = &Reliability::reliable;
  constexpr bool paired = true;
  static const std::vector<std::string> verdicts(size_verdict_names.begin(), size_verdict_names.end());
  static const std::vector<std::string> kinds(economics::technology_names.begin(), economics::technology_names.end());
  // In a unit, ¤ stands for the currency.
  static const std::vector<AppraisalColumn> columns{
      {{"reliability", "Good years in ten", "years", amount, mean, 1}, good_years_in_ten},
      {{"short_m3", "Water short in the mean year", "m³", amount, sum, 0}, short_m3},
      {{"size_verdict", "The manuals' pump against the reliable one", "", category, none, 0, verdicts}, {}, verdict_of},
      {{"manual_hp", "Pump size by the manuals' rule", "HP", amount, mean, 2, {}, paired},
       of_design<manual, &Design::pump, &Pump::hp>},
      {{"manual_subsidy", "Subsidy for the manuals' pump", "¤", money, sum, 0, {}, paired},
       of_design<manual, &Design::cost, &Cost::subsidy>},
      {{"reliable_hp", "Reliable pump size", "HP", amount, mean, 2, {}, paired},
       of_design<reliable, &Design::pump, &Pump::hp>},
      {{"reliable_pv_wp", "Array of the reliable pump", "Wp", amount, sum, 0, {}, paired},
       of_design<reliable, &Design::pump, &Pump::pv_wp>},
      {{"reliable_cost", "Cost of the reliable pump", "¤", money, sum, 0, {}, paired},
       of_design<reliable, &Design::cost, &Cost::total>},
      {{"reliable_subsidy", "Subsidy for the reliable pump", "¤", money, sum, 0, {}, paired},
       of_design<reliable, &Design::cost, &Cost::subsidy>},
      {{"surplus_kwh", "Surplus energy in a year", "kWh", amount, sum, 0}, of_appraisal<&Appraisal::surplus_kwh>},
      {{"payback_years", "Payback of the farmer's share from running costs saved", "years", amount, mean, 2},
       of_appraisal<&Appraisal::payback_years>},
      {{"cost_per_m3", "Cost of solar-pumped water to the farmer", "¤/m³", amount, mean, 3},
       of_appraisal<&Appraisal::cost_per_m3>},
      {{"economic_cost_per_m3", "Cost of solar-pumped water to the nation", "¤/m³", amount, mean, 3},
       of_appraisal<&Appraisal::economic_cost_per_m3>},
      {{"cheapest", "Cheapest technology for the farmer, at assumed prices", "", category, none, 0, kinds},
       {},
       cheapest_in<View::financial>},
      {{"economic_cheapest", "Cheapest technology for the nation, at assumed prices", "", category, none, 0, kinds},
       {},
       cheapest_in<View::economic>},
      {{"co2_avoided_kg", "CO₂ avoided in a year", "kg", amount, sum, 0}, of_appraisal<&Appraisal::co2_avoided_kg>},
  };
  return columns;
}

std::vector<LayerSpec> appraisal_specs(const std::string& currency, std::span<const std::string> quotes) {
  constexpr std::string_view sign = "¤";
  std::vector<LayerSpec> specs;
  for (const AppraisalColumn& column : appraisal_figures()) {
    LayerSpec& spec = specs.emplace_back(column.spec);
    if (spec.unit.starts_with(sign)) spec.unit.replace(0, sign.size(), currency);
    if (spec.id.ends_with("cheapest")) spec.classes.insert(spec.classes.end(), quotes.begin(), quotes.end());
  }
  return specs;
}

}  // namespace sunlift
