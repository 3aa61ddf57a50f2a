// A field test's result as JSON.
#include <fmt/format.h>

#include "io/report/economics/appraisal.hpp"
#include "io/report/economics/field_test.hpp"
#include "io/text/json.hpp"

namespace sunlift::economics::fieldtest {
namespace {

Json point_json(const Point& point) {
  Json json;
  json["head_m"] = point.head_m;
  for (const auto& [key, field] : {std::pair{"flow_l_s", &Point::flow_l_s},
                                   {"hydraulic_w", &Point::hydraulic_w},
                                   {"input_w", &Point::input_w},
                                   {"level", &Point::level},
                                   {"system", &Point::system},
                                   {"source", &Point::source},
                                   {"subsystem", &Point::subsystem},
                                   {"speed_share", &Point::speed_share},
                                   {"tip_speed_ratio", &Point::tip_speed_ratio},
                                   {"cylinder_efficiency", &Point::cylinder_efficiency}}) {
    if (const std::optional<double>& value = point.*field) json[key] = *value;
  }
  return json;
}

Json efficiency_json(const Efficiency& one) {
  JsonObject json;
  json("points", one.points)("value", one.value)("error", one.error)("systematic_error", one.systematic_error);
  json("random_error", one.random_error)("expected",
                                         one.expected ? Json{one.expected->low, one.expected->high} : Json());
  json("verdict", verdict_names[static_cast<int>(one.verdict)])("is_certain", one.is_certain);
  return json("advice", text_or_null(one.advice)).done();
}

Json bin_json(const Bin& bin) {
  return {{"level", bin.level}, {"points", bin.points}, {"flow_l_s", bin.flow_l_s}, {"system", bin.system}};
}

Json short_term_json(const ShortTerm& test, const std::vector<std::pair<int, double>>& standard_days) {
  JsonObject efficiencies;
  for (const Efficiency& efficiency : test.efficiencies) efficiencies(efficiency.name, efficiency_json(efficiency));
  JsonObject json;
  json("head_m", test.head_m)("flow_m3_per_hour", test.flow_m3_per_hour)("input_w", test.input_w);
  json("fuel_l_per_m3", test.fuel_l_per_m3)("best_level", test.best_level)("efficiencies", efficiencies.done());
  json("curve", json_list(test.curve, bin_json))("points", json_list(test.points, point_json));
  const auto day_json = [](const auto& day) { return Json{{"sun_kwh_m2", day.first}, {"m3_per_day", day.second}}; };
  if (!standard_days.empty()) json("standard_days", json_list(standard_days, day_json));
  return json.done();
}

Json trial_json(const HandOutput& output) {
  JsonObject json;
  json("test", output.test)("trials", output.trials)("m3_per_hour", output.m3_per_hour);
  return json("strokes_per_minute", output.strokes_per_minute)("share_of_maximum", output.share_of_maximum).done();
}

Json projection_json(const Projection& year) {
  JsonObject json;
  json("m3_per_day", year.m3_per_day)("yearly_m3", year.yearly_m3)("yearly_used_m3", year.yearly_used_m3);
  json("share_of_demand_met", year.share_of_demand_met);
  json("design_month", year.design_month ? Json(month_names[*year.design_month]) : Json());
  return json("pumps_needed", year.pumps_needed).done();
}

JsonObject money_json(const Money& money) {
  JsonObject json;
  json("revenue", money.revenue)("maintenance", money.maintenance)("salaries", money.salaries);
  return json("fuel_cost", money.fuel)("other_cost", money.other);
}

Json long_term_json(const LongTerm& log) {
  JsonObject months;
  for (const LogMonth& month : log.months) {
    months(fmt::format("{}-{:02}", month.year, month.month),
           money_json(month.money)("water_m3", month.water_m3).done());
  }
  JsonObject json;
  json("days", log.days)("yearly_m3", log.yearly_m3)("head_m", log.head_m)("failures", log.failures);
  json("availability", log.availability)("system_efficiency", log.system_efficiency);
  json("share_of_potential", log.share_of_potential)("yearly", money_json(log.yearly_money).done());
  return json("months", months.done()).done();
}

Json unit_costs_json(const std::vector<UnitCost>& costs) {
  JsonObject json;
  for (const UnitCost& cost : costs) {
    json(cost.basis, {{"yearly_m3", cost.yearly_m3},
                      {"financial", cost_json(cost.financial)},
                      {"economic", cost_json(cost.economic)},
                      {"costs_by_year", cost.costs_by_year}});
  }
  return json.done();
}

}  // namespace

Json evaluation_json(const Evaluation& result) {
  JsonObject json;
  json("kind", name_of(result.kind))("name", result.name);
  json("short_term", result.short_term ? short_term_json(*result.short_term, result.standard_days) : Json());
  json("starting_torque_n_m", result.starting_torque_n_m);
  json("trials", result.trials.empty() ? Json() : json_list(result.trials, trial_json));
  json("projection", result.projection ? projection_json(*result.projection) : Json());
  json("log", result.log ? long_term_json(*result.log) : Json());
  return json("unit_cost", result.unit_costs ? unit_costs_json(*result.unit_costs) : Json())("notes", result.notes)
      .done();
}

}  // namespace sunlift::economics::fieldtest
