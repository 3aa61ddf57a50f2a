// An answer as JSON.

#include "io/text/json.hpp"
#include "engine/sizing/advice.hpp"
#include "io/config/rule_table.hpp"
#include "io/report/site/beside.hpp"
#include "io/report/site/reliability.hpp"
#include "io/report/site/words.hpp"

namespace sunlift {
namespace {

Json if_known(double value) { return value > 0 ? Json(value) : Json(); }

Json pump_json(const Pump& pump, const SiteInput& input) {
  if (!pump) return {};
  const bool rated = input.tables().selection == SizingTables::Selection::rated_models;
  JsonObject json(10);
  json("hp", pump.hp)("pv_wp", pump.pv_wp)("model", pump.model)("type", to_string(pump.type))("stages", pump.stages);
  json("head_m", pump.head_m)("litres_per_day", pump.litres_per_day);
  if (rated) return json("motor", to_string(input.site.motor))("shutoff_head_m", if_known(pump.shutoff_head_m)).done();
  return json("inverter_kw", pump.hp)("efficiency", pump.efficiency).done();
}

Json cost_json(const Design& design, const SiteInput& input) {
  if (design.status != Status::ok) return {};
  const Cost& cost = design.cost;
  JsonObject json(6);
  json("currency", input.tables().currency)("total", cost.total)("subsidy", cost.subsidy);
  return json("beneficiary", cost.beneficiary)("centre", cost.centre)("state", cost.state).done();
}

JsonObject& add_design(JsonObject& json, const Design& design, const SiteInput& input) {
  json("status", to_string(design.status))("litres_per_day", design.duty.litres_per_day);
  json("served_share", served_share_of(design, input.site));
  return json("head_m", design.duty.head.total_m)("pump", pump_json(design.pump, input))("cost",
                                                                                         cost_json(design, input));
}

Json bill_json(const Design& design, const SiteInput& input) {
  const Bill bill = bill_of(design.pump, design.served_duty(), input.site, input.tables());
  if (bill.lines.empty()) return {};
  Json lines = Json::array();
  for (const BillLine& line : bill.lines) {
    const BillItem& item = *line.item;
    const bool banded = line.band->up_to < Range{}.high;
    JsonObject json(9);
    json("id", item.id)("name", item.name)("quantity", line.quantity)("unit", item.unit)("rate", line.rate);
    json("amount", line.amount())("taxed", item.taxed)("optional", item.optional);
    json("band",
         banded ? Json(price_band_key(line.band->up_to, item.basis == BillItem::Basis::pipe_m ? "mm" : "hp")) : Json());
    lines.push_back(json.done());
  }
  const BillTotals& totals = bill.totals;
  JsonObject json(6);
  json("lines", std::move(lines))("untaxed", totals.untaxed)("taxed", totals.taxed);
  return json("contingency", totals.contingency)("vat", totals.vat)("total", totals.total).done();
}

Json redesign_json(const Design& design, const Demand& demand, const SiteInput& input) {
  if (design.status != Status::redesign) return {};
  constexpr std::array<std::string_view, 3> reasons{"no_eligible_pump", "head_too_high", "too_much_water"};
  const Shortfall shortfall = explain_redesign(design.duty, input.site, input.tables(), demand);
  JsonObject json(7);
  json("reason", reasons[static_cast<size_t>(shortfall.reason)])("served_share", shortfall.served_share);
  json("best_pump", pump_json(shortfall.best, input))("pipe_diameter_mm", shortfall.pipe_diameter_mm);
  json("days_per_month", shortfall.days_per_month);
  json("motor", shortfall.motor ? Json(to_string(*shortfall.motor)) : Json());
  return json("pump_type", shortfall.pump_type ? Json(to_string(*shortfall.pump_type)) : Json()).done();
}

Json scenarios_json(const Answer& answer) {
  Json rows = Json::array();
  for (const ScenarioRow& row : scenario_rows(answer)) {
    JsonObject json(9);
    rows.push_back(
        add_design(json("scenario", row.numeral)("id", row.id)("name", row.label), row.design, answer.input).done());
  }
  return rows;
}

Json what_if_json(const Answer& answer) {
  Json rows = Json::array();
  for (const auto& [percent, design] : what_if_rows(answer.sizing, answer.input.site, answer.input.tables())) {
    const auto if_ok = [ok = design.status == Status::ok](double value) { return ok ? Json(value) : Json(); };
    JsonObject json(7);
    json("percent", percent)("status", to_string(design.status))("litres_per_day", design.duty.litres_per_day);
    json("served_share", served_share_of(design, answer.input.site));
    rows.push_back(
        json("head_m", design.duty.head.total_m)("hp", if_ok(design.pump.hp))("cost", if_ok(design.cost.total)).done());
  }
  return rows;
}

Json energy_json(const std::optional<YearlyEnergy>& energy) {
  if (!energy) return {};
  JsonObject json(5);
  json("made_kwh", energy->made_kwh)("used_kwh", energy->used_kwh)("surplus_kwh", energy->surplus_kwh);
  return json("hydraulic_kwh", energy->hydraulic_kwh)("manual_used_kwh", energy->manual_used_kwh).done();
}

Json crops_json(const Answer& answer) {
  JsonObject json(answer.input.site.plots.size());
  for (const CropNeed& need : need_by_crop(answer.input.site, answer.sizing.demand, answer.table)) {
    json(answer.input.country->agronomy.crops[need.crop].id, need.gross_litres);
  }
  return json.done();
}

Json plots_json(const SiteInput& input) {
  const std::vector<Crop>& crops = input.country->agronomy.crops;
  return json_list(input.site.plots, [&](const Plot& plot) {
    JsonObject json(4);
    json("crop", crops[plot.crop].id)("variety", crops[plot.variety.value_or(plot.crop)].id);
    return json("planting", to_string(plot.calendar.planting))("days", plot.calendar.crop.season_days()).done();
  });
}

void add_place(JsonObject& json, const Answer& answer) {
  const SitePlace& place = answer.input.details.place;
  const auto if_any = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  const int state = answer.sizing.state;
  json("district", if_any(place.district))("state",
                                           if_any(state > 0 ? answer.input.tables().states[state].name : place.state));
  const std::optional<LatLon>& point = answer.input.site.location;
  json("lat", point ? Json(point->lat) : Json())("lon", point ? Json(point->lon) : Json());
  json("from_district", json_list(place.supplied, [](const SitePlace::Supplied& each) {
         const std::optional<double> number = each.key.ends_with("_m") ? try_parse_number(each.value) : std::nullopt;
         return JsonObject(3)("key", each.key)("value", number ? Json(*number) : Json(each.value))("basis", each.basis)
             .done();
       }));
}

}  // namespace

Json to_json(const Design& design, const SiteInput& input) {
  JsonObject json(6);
  return add_design(json, design, input).done();
}

Json to_json(const Answer& answer) {
  const SiteInput& input = answer.input;
  const SizingTables& tables = input.tables();
  const Sizing& sizing = answer.sizing;
  const Design& design = sizing.baseline;
  const Demand& demand = sizing.demand;
  JsonObject head(8);
  for (const HeadPart& part : head_parts(design.duty.head)) head(part.id, part.metres);
  const UnitCosts unit = unit_costs(design, input.site);

  JsonObject json(46);
  if (!input.details.id.empty()) json("id", input.details.id);
  add_design(json, design, input)("message", status_message(answer))("why", choice_words(answer));
  json("country", input.tables().country)("application", to_string(input.site.application));
  add_place(json, answer);
  json("price_zone", tables.zones.empty() ? Json() : Json(tables.zones[tables.states[sizing.state].zone].id));
  json("subsidy_rule", input.details.subsidy_name)("monthly_gross_litres", demand.gross_litres);
  json("monthly_gross_litres_by_crop", crops_json(answer));
  json("peak_month", demand.peak_month > 0 ? Json(demand.peak_month) : Json())("peak_litres", demand.peak_litres);
  json("flow_l_s", design.duty.flow_l_s)("head_parts", input.site.head_m ? Json() : head.done());
  json("scenarios", scenarios_json(answer))("recommended", to_json(sizing.recommended, input));
  json("redesign", sizing.by_reliability ? Json() : redesign_json(design, demand, input));
  json("what_if", what_if_json(answer))("bill", bill_json(design, input));
  json("unit_costs",
       JsonObject(3)("per_acre", unit.per_acre)("per_person", unit.per_person)("per_wp", unit.per_wp).done());
  json("yearly_energy", energy_json(yearly_energy(sizing, tables)));
  json("preset", input.country->preset)("plots", plots_json(input));
  json("pipe_diameter_mm", design.duty.head.pipe_mm);
  json("monthly_supply_litres_per_day", monthly_supply_litres(sizing, input.site, tables));
  if (answer.beside != nullptr) json("manual", beside_json(answer));
  json("sample_data", is_from_sample(answer));
  json("warnings", warnings_of(answer))("notes", notes_of(answer));
  if (answer.assessment == nullptr) return json.done();
  return json("sizing", sizing_name(answer))("reliability", reliability_json(answer)).done();
}

}  // namespace sunlift
