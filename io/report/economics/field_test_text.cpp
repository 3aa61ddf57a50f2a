// A field test's result as readable text and as a chart.
#include <fmt/format.h>

#include "io/report/draw/chart.hpp"
#include "io/report/economics/field_test.hpp"
#include "io/text/layout.hpp"

namespace sunlift::economics::fieldtest {
namespace {

std::string heading(const Evaluation& result) {
  return fmt::format("Field test, {} pump{}", name_of(result.kind), result.name.empty() ? "" : ": " + result.name);
}

std::string level_name(Technology kind) { return kind == Technology::solar ? "Sun, W/m²" : "Wind, m/s"; }

std::string range_text(const std::optional<ExpectedRange>& expected) {
  return expected ? percent(expected->low) + (expected->high == 1 ? " or more" : " to " + percent(expected->high)) : "";
}

std::string efficiency_text(const ShortTerm& test, const Evaluation& result) {
  Rows rows{{"Efficiency", "Points", "Mean", "Error", "Expected", "Verdict"}};
  std::string advice;
  for (const Efficiency& one : test.efficiencies) {
    const std::string verdict =
        fmt::format("{}{}", one.is_certain ? "" : "likely ", verdict_names[static_cast<int>(one.verdict)]);
    rows.push_back({spaced(one.name), amount(one.points), percent(one.value, 1), "±" + fixed(100 * one.error, 1),
                    range_text(one.expected), one.verdict == Verdict::not_judged ? "" : verdict});
    if (!one.advice.empty()) advice += paragraph(fmt::format("Flag ({}): {}", spaced(one.name), one.advice));
  }
  std::string text = fmt::format("\nShort-term test at {:.1f} m", test.head_m);
  if (test.flow_m3_per_hour)
    text += fmt::format(": {:.2f} m³ an hour from {} W", *test.flow_m3_per_hour, amount(test.input_w));
  if (test.fuel_l_per_m3) text += fmt::format(", and {:.3f} litres of fuel a m³", *test.fuel_l_per_m3);
  text += "\n" + aligned(rows) + advice;

  Rows curve{{level_name(result.kind), "Points", "Flow, l/s", "Efficiency"}};
  for (const Bin& bin : test.curve)
    curve.push_back({fixed(bin.level, 1), amount(bin.points), fixed(bin.flow_l_s, 2), percent(bin.system, 1)});
  if (curve.size() > 1) text += "\n" + aligned(curve, 0);
  Rows days{{"Standard day, kWh/m²"}, {"Output, m³"}};
  for (const auto& [sun_kwh_m2, m3] : result.standard_days) {
    days[0].push_back(amount(sun_kwh_m2));
    days[1].push_back(fixed(m3, 1));
  }
  return result.standard_days.empty() ? text : text + "\n" + aligned(days);
}

std::string trials_text(const std::vector<HandOutput>& trials) {
  constexpr std::array names{"2: most, irrigation", "3: most, drinking", "4: ordinary, irrigation",
                             "5: ordinary, drinking"};
  Rows rows{{"Test", "Trials", "m³ an hour", "Strokes a minute", "Of the most"}};
  for (const HandOutput& trial : trials) {
    rows.push_back({names.at(trial.test - 2), amount(trial.trials), fixed(trial.m3_per_hour, 2),
                    amount(trial.strokes_per_minute), percent(trial.share_of_maximum)});
  }
  return "\nTimed trials\n" + aligned(rows);
}

std::string projection_text(const Projection& year) {
  Rows rows{{""}, {"m³ a day"}};
  rows[0].insert(rows[0].end(), month_names.begin(), month_names.end());
  for (const double day : year.m3_per_day) rows[1].push_back(fixed(day, 1));
  std::string text = fmt::format("\nProjected output: {} m³ a year\n", amount(year.yearly_m3)) + aligned(rows);
  if (!year.design_month) return text;
  return text + paragraph(fmt::format("{} m³ is used, which meets {} of the demand. {} is the hardest month, and {}.",
                                      amount(year.yearly_used_m3), percent(year.share_of_demand_met),
                                      month_names[*year.design_month],
                                      year.pumps_needed ? "takes " + fixed(year.pumps_needed, 2) + " such pumps"
                                                        : "the pump gives nothing in it"));
}

std::string log_text(const LongTerm& log) {
  Rows rows{{"", "Water, m³", "Revenue", "Maintenance", "Salaries", "Fuel", "Other"}};
  const auto add = [&](const std::string& label, std::optional<double> water_m3, const Money& money) {
    rows.push_back({label, amount(water_m3), amount(money.revenue), amount(money.maintenance), amount(money.salaries),
                    amount(money.fuel), amount(money.other)});
  };
  for (const LogMonth& month : log.months)
    add(fmt::format("{}-{:02}", month.year, month.month), month.water_m3, month.money);
  add("A year", log.yearly_m3, log.yearly_money);
  return fmt::format("\nSite log of {} days\n", amount(log.days)) + aligned(rows) + "\n" +
         aligned({{"Failures", amount(log.failures)},
                  {"Availability", percent(log.availability, 1)},
                  {"System efficiency", percent(log.system_efficiency, 1)},
                  {"Water, against the short-term test", percent(log.share_of_potential)}});
}

std::string unit_cost_text(const std::vector<UnitCost>& costs) {
  Rows rows{{"Water", "View", "m³ a year", "Life-cycle cost", "Per m³", "Per m⁴", "Recurrent share"}};
  for (const UnitCost& one : costs) {
    for (const auto& [view, cost] : {std::pair{"financial", &one.financial}, {"economic", &one.economic}}) {
      rows.push_back({one.basis, view, amount(one.yearly_m3), amount(cost->total), fixed(cost->per_m3, 4),
                      fixed(cost->per_m4, 4), percent(cost->recurrent_share())});
    }
  }
  return rows.size() > 1 ? "\nUnit cost\n" + aligned(rows, 2) : "";
}

}  // namespace

std::string evaluation_text(const Evaluation& result) {
  std::string text = aligned({{heading(result)}}, 1, 0);
  if (result.short_term) text += efficiency_text(*result.short_term, result);
  if (result.starting_torque_n_m)
    text += paragraph(fmt::format("Starting torque: {} N·m.", amount(result.starting_torque_n_m)));
  if (!result.trials.empty()) text += trials_text(result.trials);
  if (result.projection) text += projection_text(*result.projection);
  if (result.log) text += log_text(*result.log);
  if (result.unit_costs) text += unit_cost_text(*result.unit_costs);
  return text + notes_text(result.notes);
}

void save_efficiency_chart(const Evaluation& result, const std::string& path) {
  if (!result.short_term) throw InputError(path, "the chart shows a test sheet. Give one, or leave it out.");
  const std::vector<Point>& points = result.short_term->points;
  const bool by_level = !result.short_term->curve.empty();
  Chart chart{"Efficiency, %",
              by_level ? level_name(result.kind) : "Test point",
              {{"System", chart_blue},
               {result.kind == Technology::solar ? "Array" : "Engine and generator", chart_orange},
               {"Motor and pump", chart_green}},
              false};
  for (size_t i = 0; i < points.size(); ++i) {
    const std::array values{points[i].system, points[i].source, points[i].subsystem};
    for (size_t series = 0; series < values.size(); ++series) {
      chart.series[series].points.push_back(
          {by_level ? points[i].level.value_or(0) : i + 1.0, 100 * values[series].value_or(NAN)});
    }
  }
  draw::Canvas canvas(chart_format(path), {600, 400});
  canvas.set_title(heading(result));
  canvas.text({24, 16}, heading(result), {.size = 14, .bold = true, .width = 550, .max_lines = 1});
  draw_chart(canvas, {24, 46, 570, 344}, chart);
  canvas.save(path);
}

}  // namespace sunlift::economics::fieldtest
