// An appraisal as JSON.
#include <fmt/format.h>

#include "io/report/economics/appraisal.hpp"
#include "io/text/json.hpp"

namespace sunlift::economics {
namespace {

Json summary_json(const Appraisal& found, const Terms& terms) {
  JsonObject json;
  json("surplus_kwh", found.surplus_kwh)("payback_years", found.payback_years)("cost_per_m3", found.cost_per_m3);
  json("economic_cost_per_m3", found.economic_cost_per_m3);
  json("cheapest", text_or_null(found.comparison.cheapest_name(View::financial)));
  json("economic_cheapest", text_or_null(found.comparison.cheapest_name(View::economic)));
  json("co2_avoided_kg", found.co2_avoided_kg)("replaces", name_of(terms.prices.replaces));
  return json("pumped_m3", found.pumped_m3)("yearly_saving", found.yearly_saving).done();
}

Json energy_size_json(const EnergySize& size, std::string_view sun) {
  JsonObject json;
  json("sun_kwh_m2", size.sun_kwh_m2)("sun", sun)("pump_kw", size.pump_kw)("array_kwp", size.array_kwp);
  return json("inverter_kva", size.inverter_kva)("land_m2", size.land_m2).done();
}

Json test_json(const InvestmentTest& test, int years) {
  JsonObject json;
  json("investment", test.investment)("present_worth", test.present_worth)("net_present_worth", test.net_present_worth);
  json("benefit_cost_ratio", test.benefit_cost_ratio)("irr", test.irr);
  json("discounted_payback_years", test.discounted_payback_years)("pays", test.pays());
  return json("message", investment_message(test, years)).done();
}

Json investment_json(const Investment& found, const InvestmentTerms& terms) {
  JsonObject json;
  json("years", terms.years)("discount_rate", terms.discount_rate)("yearly_benefit", found.whole.yearly_benefit);
  json("yearly_cost", found.yearly_cost)("land_cost", found.land_cost);
  return json("whole", test_json(found.whole, terms.years))("farmer", test_json(found.farmer, terms.years)).done();
}

Json line_json(const GridLine& line) {
  JsonObject json;
  json("km", line.length_km)("conductor", text_or_null(line.conductor))("feasible_km", line.feasible_km);
  json("line_cost", line.line_cost)("equal_cost_km", line.equal_cost_km)("grid_wins", line.grid_wins);
  json("break_even_ha", line.break_even_ha)("break_even_m3_per_day", line.break_even_m3_per_day);
  return json("break_even_conductor", text_or_null(line.break_even_conductor)).done();
}

Json extension_json(const GridExtension& found) {
  JsonObject reach;
  for (const auto& [conductor, km] : found.feasible_km) reach(conductor, km);
  JsonObject json;
  json("load_kw", found.costs.load_kw)("solar_life_cycle_cost", found.costs.solar_cost);
  json("grid_life_cycle_cost", found.costs.grid_cost)("feasible_km", reach.done());
  return json("lines", json_list(found.lines, line_json)).done();
}

Json buy_back_json(const BuyBack& result, const MeanDays* days = nullptr) {
  const EnergyYear& energy = result.energy;
  JsonObject json(20);
  json("made_kwh", energy.made_kwh)("used_kwh", energy.used_kwh)("surplus_kwh", energy.surplus_kwh);
  json("imported_kwh", energy.imported_kwh)("pumped_m3", energy.pumped_m3)("sold_kwh", result.sold_kwh);
  json("income", result.income)("life_cycle_savings", result.life_cycle_savings);
  json("net_life_cycle_cost", result.net_life_cycle_cost())("levelised_cost", result.levelised_cost);
  json("net_levelised_cost", result.net_levelised_cost)("payback_years", result.payback_years);
  if (!result.payback_years) json("message", "There is no payback: it earns nothing.");
  json("co2_avoided_kg", result.co2_avoided_kg);
  if (days == nullptr) return json.done();
  json("running_hours_per_day", days->running_hours)("made_kwh_per_day", days->made_kwh);
  return json("surplus_kwh_per_day", days->surplus_kwh).done();
}

Json grid_case_json(const GridCase& one) {
  const BuyBack& costs = one.need;
  Json daily = one.daily ? buy_back_json(*one.daily) : Json();
  if (one.operation) daily["good_years"] = one.operation->good_years;
  JsonObject json(16);
  json("kwp_per_hp", one.kwp_per_hp)("array_kwp", one.rig.array_kwp)("imports", one.rig.grid_hours > 0);
  json("capital", costs.capital)("subsidy", costs.subsidy)("down_payment", costs.down_payment)("loan", costs.loan);
  json("monthly_instalment", costs.monthly_instalment)("loan_repaid", costs.loan_repaid)("upkeep", costs.upkeep);
  json("replacements", costs.replacements)("life_cycle_cost", costs.life_cycle_cost)("daily", std::move(daily));
  json("utilizability", buy_back_json(one.need, &one.need_days))("all_day",
                                                                 buy_back_json(one.all_day, &one.all_day_days));
  return json("groundwater_saved_m3", one.groundwater_saved_m3).done();
}

Json grid_connected_json(const GridConnected& found, const BuyBackTerms& terms) {
  JsonObject json;
  json("pump_hp", found.pump_hp)("pump_efficiency", found.pump_efficiency)("days_per_year", terms.days_per_year);
  json("all_day_hours", terms.pumping_hours)("need_m3_per_day", found.need_m3_per_day);
  json("hydraulic_kwh_per_day", found.hydraulic_kwh_per_day);
  return json("cases", json_list(found.cases, grid_case_json)).done();
}

Json entrant_json(const Entrant& entrant, bool has_known_fuel, const std::vector<double>& costs_by_year) {
  const System& system = entrant.system;
  JsonObject json(14);
  json("name", system.name)("feasible", system.feasible())("obstacle", text_or_null(system.obstacle));
  json("units", system.units)("max_head_m", system.max_head_m)("max_hydraulic_kwh_per_day", system.max_kwh_per_day);
  json("yearly_energy_bought", system.yearly_energy)("yearly_co2_kg",
                                                     has_known_fuel ? Json(system.yearly_co2_kg) : Json());
  json("social", system.scores.social)("institutional", system.scores.institutional);
  const auto if_feasible = [&](Json value) { return system.feasible() ? std::move(value) : Json(); };
  json("financial", if_feasible(cost_json(entrant.financial)))("economic", if_feasible(cost_json(entrant.economic)));
  return json("costs_by_year", if_feasible(costs_by_year))("yearly_m3", system.sheet.yearly_m3).done();
}

Json sensitivity_json(const Sensitivity& varied) {
  JsonObject json;
  json("assumption", varied.assumption)("factor", varied.factor);
  for (const View view : {View::financial, View::economic}) {
    const auto cost = [&](const Entrant& one) { return one.system.feasible() ? Json(one.cost(view).per_m3) : Json(); };
    json(view == View::financial ? "financial" : "economic",
         {{"cheapest", text_or_null(varied.comparison.cheapest_name(view))},
          {"cost_per_m3", json_list(varied.comparison.entrants, cost)}});
  }
  return json.done();
}

Json technologies_json(const Comparison& comparison, const Studies& studies, const Terms& terms) {
  Json systems;
  for (size_t i = 0; i < comparison.entrants.size(); ++i) {
    systems.push_back(entrant_json(comparison.entrants[i], i < technology_names.size(), studies.costs_by_year[i]));
  }
  const auto cheapest = [&](View view) { return text_or_null(comparison.cheapest_name(view)); };
  JsonObject json;
  json("years", terms.prices.terms.years);
  json("cheapest", {{"financial", cheapest(View::financial)}, {"economic", cheapest(View::economic)}});
  json("systems", std::move(systems))("sensitivity_step", terms.sensitivity_step);
  return json("sensitivity", json_list(studies.sensitivity, sensitivity_json)).done();
}

Json curve_json(const HeadCurve& curve) {
  const auto point_json = [](const HeadCurve::Point& point) {
    JsonObject json;
    json("area_ha", point.duty.area_ha > 0 ? Json(point.duty.area_ha) : Json())("m3_per_day",
                                                                                point.duty.peak_m3_per_day);
    json("pump_kw", point.size.pump_kw)("array_kwp", point.size.array_kwp);
    return json("equal_cost_km", point.equal_cost_km).done();
  };
  return {{"head_m", curve.head_m},
          {"sizes", json_list(curve.points, point_json)},
          {"lines", json_list(curve.lines, line_json)}};
}

}  // namespace

std::string investment_message(const InvestmentTest& test, int years) {
  std::string message = test.pays() ? "It pays." : "It does not pay.";
  if (!test.irr) message += " There is no IRR: no rate makes its net present worth zero.";
  if (!test.discounted_payback_years) message += fmt::format(" There is no payback within {} years.", years);
  return message;
}

Json cost_json(const LifeCycleCost& cost) {
  JsonObject json;
  json("installed", cost.installed)("recurrent", cost.recurrent)("life_cycle_cost", cost.total);
  json("cost_per_m3", cost.per_m3)("cost_per_m4", cost.per_m4)("capital_share", cost.capital_share);
  json("recurrent_share", cost.recurrent_share())("recurrent_intensity", cost.recurrent_intensity);
  return json("benefit_cost_ratio", cost.benefit_cost_ratio).done();
}

}  // namespace sunlift::economics

namespace sunlift {

AppraisalReport appraisal_report(const Answer& answer) {
  std::vector<std::string> notes = notes_of(answer);
  std::ranges::copy(answer.assessment->studies->notes, std::back_inserter(notes));
  notes.emplace_back(
      "Prices of other pumps, lines, fuel and labour are assumed unless the site sets them. `sunlift appraise "
      "--assumptions` lists them.");
  return {*answer.assessment,
          *answer.input.country->terms,
          answer.input.tables().currency,
          answer.table != nullptr && answer.table->study().is_sample,
          status_message(answer),
          reliability_words(answer),
          std::move(notes),
          answer.input.site.application == Application::drinking ? "community" : "farmer"};
}

Json appraisal_json(const Answer& answer) {
  using namespace economics;
  const AppraisalReport report = appraisal_report(answer);
  const Terms& terms = report.terms;
  const Appraisal& appraisal = *report.found.appraisal;
  const Studies& studies = *report.found.studies;
  Json assumptions = Json::parse(answer.input.country->assumptions->resolved.to_json());
  assumptions["investment"]["yearly_cost"] =
      studies.investment ? studies.investment->yearly_cost : terms.investment.yearly_cost;

  JsonObject json(20);
  json("message", report.message)("country", answer.input.tables().country)("currency", report.currency);
  json("sample_data", report.is_sample)("sizing", sizing_name(answer))("preset", answer.input.country->preset);
  json("yearly_m3", answer.sizing.demand.yearly_litres() / 1000)("reliability", reliability_json(answer));
  json("summary", summary_json(appraisal, terms));
  if (studies.reliable_pump) json("summary_of_reliable_pump", summary_json(*studies.reliable_pump, terms));
  json("energy_sizing", studies.energy_size ? energy_size_json(*studies.energy_size, studies.sun_origin) : Json());
  json("investment", studies.investment ? investment_json(*studies.investment, terms.investment) : Json());
  json("grid_extension", studies.extension ? extension_json(*studies.extension) : Json());
  json("grid_connected",
       studies.grid_connected ? grid_connected_json(*studies.grid_connected, terms.prices.buy_back) : Json());
  if (appraisal.contest && appraisal.contest->solar) json("compared_solar_cost", appraisal.contest->solar->cost);
  json("technologies", appraisal.contest ? technologies_json(appraisal.comparison, studies, terms) : Json());
  if (!studies.curves.empty()) json("curves", json_list(studies.curves, curve_json));
  json("warnings", warnings_of(answer))("notes", report.notes)("assumptions", std::move(assumptions));
  Json all = to_json(answer.sizing.baseline, answer.input);
  all.update(json.done());
  return all;
}

}  // namespace sunlift
