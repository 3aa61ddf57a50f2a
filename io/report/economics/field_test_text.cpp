// A field test's result as readable text and as a chart.
#include <fmt/core.h>

#include "engine/core/date.hpp"
#include "io/report/draw/chart.hpp"
#include "io/report/economics/presentation.hpp"
#include "io/studies/field_test.hpp"

namespace sunlift::economics {
namespace {

std::string heading(const Json& result) {
  const std::string name = words(result["name"]);
  return fmt::format("Field test, {} pump{}", words(result["kind"]), name.empty() ? "" : ": " + name);
}

std::string level_name(const Json& result) { return result["kind"] == "solar" ? "Sun, W/m²" : "Wind, m/s"; }

std::string range_text(const Json& expected) {
  if (expected.is_null()) return "";
  return expected[1] == 1 ? percent(expected[0]) + " or more" : percent(expected[0]) + " to " + percent(expected[1]);
}

std::string efficiency_text(const Json& result) {
  const Json& test = result["short_term"];
  Rows rows{{"Efficiency", "Points", "Mean", "Error", "Expected", "Verdict"}};
  std::string advice;
  for (const auto& [name, one] : test["efficiencies"].items()) {
    const std::string verdict =
        one["verdict"] == "not_judged" ? "" : (one["is_certain"] ? "" : "likely ") + words(one["verdict"]);
    rows.push_back({spaced(name), amount(one["points"]), percent(one["value"], 1),
                    "±" + fixed(100 * one["error"].get<double>(), 1), range_text(one["expected"]), verdict});
    if (!one["advice"].is_null()) advice += paragraph(fmt::format("Flag ({}): {}", spaced(name), words(one["advice"])));
  }
  std::string text = fmt::format("\nShort-term test at {} m", fixed(test["head_m"], 1));
  if (!test["flow_m3_per_hour"].is_null()) {
    text += fmt::format(": {} m³ an hour from {} W", fixed(test["flow_m3_per_hour"], 2), amount(test["input_w"]));
  }
  if (!test["fuel_l_per_m3"].is_null())
    text += fmt::format(", and {} litres of fuel a m³", fixed(test["fuel_l_per_m3"], 3));
  text += "\n" + aligned(rows) + advice;

  Rows curve{{level_name(result), "Points", "Flow, l/s", "Efficiency"}};
  for (const Json& bin : test["curve"]) {
    curve.push_back(
        {fixed(bin["level"], 1), amount(bin["points"]), fixed(bin["flow_l_s"], 2), percent(bin["system"], 1)});
  }
  if (curve.size() > 1) text += "\n" + aligned(curve, 0);
  if (!test.contains("standard_days")) return text;
  Rows days{{"Standard day, kWh/m²"}, {"Output, m³"}};
  for (const Json& day : test["standard_days"]) {
    days[0].push_back(amount(day["sun_kwh_m2"]));
    days[1].push_back(fixed(day["m3_per_day"], 1));
  }
  return text + "\n" + aligned(days);
}

std::string trials_text(const Json& trials) {
  constexpr std::array names{"2: most, irrigation", "3: most, drinking", "4: ordinary, irrigation",
                             "5: ordinary, drinking"};
  Rows rows{{"Test", "Trials", "m³ an hour", "Strokes a minute", "Of the most"}};
  for (const Json& trial : trials) {
    rows.push_back({names.at(trial["test"].get<int>() - 2), amount(trial["trials"]), fixed(trial["m3_per_hour"], 2),
                    amount(trial["strokes_per_minute"]), percent(trial["share_of_maximum"])});
  }
  return "\nTimed trials\n" + aligned(rows);
}

std::string projection_text(const Json& year) {
  Rows rows{{""}, {"m³ a day"}};
  rows[0].insert(rows[0].end(), month_names.begin(), month_names.end());
  for (const Json& day : year["m3_per_day"]) rows[1].push_back(fixed(day, 1));
  std::string text = fmt::format("\nProjected output: {} m³ a year\n", amount(year["yearly_m3"])) + aligned(rows);
  if (year["design_month"].is_null()) return text;
  return text + paragraph(fmt::format(
                    "{} m³ is used, which meets {} of the demand. {} is the hardest month, and {}.",
                    amount(year["yearly_used_m3"]), percent(year["share_of_demand_met"]), words(year["design_month"]),
                    year["pumps_needed"].is_null() ? "the pump gives nothing in it"
                                                   : "takes " + fixed(year["pumps_needed"], 2) + " such pumps"));
}

std::string log_text(const Json& log) {
  Rows rows{{"", "Water, m³", "Revenue", "Maintenance", "Salaries", "Fuel", "Other"}};
  const auto add = [&](const std::string& label, const Json& water, const Json& money) {
    rows.push_back({label, amount(water)});
    for (const char* key : {"revenue", "maintenance", "salaries", "fuel_cost", "other_cost"}) {
      rows.back().push_back(amount(money[key]));
    }
  };
  for (const auto& [month, row] : log["months"].items()) add(month, row["water_m3"], row);
  add("A year", log["yearly_m3"], log["yearly"]);
  return fmt::format("\nSite log of {} days\n", amount(log["days"])) + aligned(rows) + "\n" +
         aligned({{"Failures", amount(log["failures"])},
                  {"Availability", percent(log["availability"], 1)},
                  {"System efficiency", percent(log["system_efficiency"], 1)},
                  {"Water, against the short-term test", percent(log["share_of_potential"])}});
}

std::string unit_cost_text(const Json& costs) {
  Rows rows{{"Water", "View", "m³ a year", "Life-cycle cost", "Per m³", "Per m⁴", "Recurrent share"}};
  for (const auto& [basis, views] : costs.items()) {
    for (const char* view : {"financial", "economic"}) {
      const Json& cost = views[view];
      rows.push_back({basis, view, amount(views["yearly_m3"]), amount(cost["life_cycle_cost"]),
                      fixed(cost["cost_per_m3"], 4), fixed(cost["cost_per_m4"], 4), percent(cost["recurrent_share"])});
    }
  }
  return rows.size() > 1 ? "\nUnit cost\n" + aligned(rows, 2) : "";
}

struct Series {
  const char* key;
  const char* label;
  draw::Colour colour;
};

void draw_axes(draw::Canvas& canvas, const draw::Rect& plot, const Axis& across, const Axis& up,
               const std::string& label) {
  using draw::Align;
  for (int tick = 0; tick <= up.steps; ++tick) {
    const double y = plot.bottom() - plot.height * tick / up.steps;
    canvas.line({plot.x, y}, {plot.right(), y}, {draw::faint});
    canvas.text({plot.x - 6, y}, fmt::format("{:g}%", 100 * tick * up.step),
                {.size = 9, .colour = draw::muted, .align = Align::right, .middle = true});
  }
  for (int tick = 0; tick <= across.steps; ++tick) {
    canvas.text({plot.x + plot.width * tick / across.steps, plot.bottom() + 4}, fmt::format("{:g}", tick * across.step),
                {9, draw::muted, false, Align::centre});
  }
  canvas.text({plot.x + plot.width / 2, plot.bottom() + 20}, label, {.align = Align::centre});
}

}  // namespace
}  // namespace sunlift::economics

std::string sunlift::field_test_text(const nlohmann::ordered_json& result) {
  using namespace economics;
  std::string text = heading(result) + "\n";
  if (!result["short_term"].is_null()) text += efficiency_text(result);
  if (!result["starting_torque_n_m"].is_null()) {
    text += paragraph(fmt::format("Starting torque: {} N·m.", amount(result["starting_torque_n_m"])));
  }
  for (const auto& [key, section] : {std::pair{"trials", &trials_text},
                                     {"projection", &projection_text},
                                     {"log", &log_text},
                                     {"unit_cost", &unit_cost_text},
                                     {"notes", &notes_text}}) {
    if (!result[key].is_null()) text += section(result[key]);
  }
  return text;
}

void sunlift::save_field_test_chart(const nlohmann::ordered_json& result, const std::string& path) {
  using namespace economics;
  if (result["short_term"].is_null())
    throw InputError(path, "the chart shows a test sheet. Give one, or leave it out.");
  const Json& points = result["short_term"]["points"];
  const bool by_level = !result["short_term"]["curve"].empty();
  const std::array<Series, 3> all_series{
      {{"system", "System", chart_blue},
       {"source", result["kind"] == "solar" ? "Array" : "Engine and generator", chart_orange},
       {"subsystem", "Motor and pump", chart_green}}};
  const auto position = [&](size_t index) { return by_level ? points[index].value("level", 0.0) : index + 1.0; };
  double widest = 0;
  double highest = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    widest = std::max(widest, position(i));
    for (const Series& series : all_series) highest = std::max(highest, points[i].value(series.key, 0.0));
  }

  draw::Canvas canvas(chart_format(path), {600, 400});
  const draw::Rect plot{60, 80, 510, 270};
  const Axis across(widest);
  const Axis up(highest);
  canvas.set_title(heading(result));
  canvas.text({24, 16}, heading(result), {.size = 14, .bold = true, .width = 550, .max_lines = 1});
  draw_axes(canvas, plot, across, up, by_level ? level_name(result) : "Test point");
  double legend_x = 40 + canvas.text({24, 52}, "Efficiency", {.middle = true}).width;
  for (const Series& series : all_series) {
    bool is_drawn = false;
    for (size_t i = 0; i < points.size(); ++i) {
      if (!points[i].contains(series.key)) continue;
      canvas.dot({plot.x + plot.width * across.share(position(i)),
                  plot.bottom() - plot.height * up.share(points[i][series.key])},
                 3, series.colour);
      is_drawn = true;
    }
    if (!is_drawn) continue;
    canvas.dot({legend_x, 52}, 3, series.colour);
    legend_x += 28 + canvas.text({legend_x + 8, 52}, series.label, {.middle = true}).width;
  }
  canvas.save(path);
}
