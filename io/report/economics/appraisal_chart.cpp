// An appraisal's charts: the cost of water by technology, and size and break-even against area and head.
#include <fmt/format.h>

#include "io/report/draw/chart.hpp"
#include "io/report/economics/appraisal.hpp"
#include "io/text/layout.hpp"

namespace sunlift::economics {
namespace {

using draw::Align;

constexpr double chart_width = 720;
constexpr double chart_margin = 24;
constexpr double bars_top = 112;
constexpr double bar_pitch = 30;
constexpr double panel_width = 270;

/// The lowest and the highest that one system's cost goes in the sensitivity analysis.
std::pair<double, double> cost_range(const Assessment& found, View view, size_t system) {
  const double base = found.appraisal->comparison.entrants[system].cost(view).per_m3;
  std::pair range{base, base};
  for (const Sensitivity& varied : found.studies->sensitivity) {
    const Entrant& entrant = varied.comparison.entrants[system];
    if (entrant.system.feasible())
      range = {std::min(range.first, entrant.cost(view).per_m3), std::max(range.second, entrant.cost(view).per_m3)};
  }
  return range;
}

void draw_cost_panel(draw::Canvas& canvas, const Assessment& found, View view, const std::string& title, double left,
                     const Axis& axis) {
  const std::vector<Entrant>& systems = found.appraisal->comparison.entrants;
  const double bottom = bars_top + bar_pitch * systems.size();
  const auto x_of = [&](double cost) { return left + panel_width * axis.share(std::max(0.0, cost)); };
  canvas.text({left, bars_top - 20}, title, {.size = 11, .bold = true});
  for (int tick = 0; tick <= axis.steps; ++tick) {
    const double x = x_of(tick * axis.step);
    canvas.line({x, bars_top}, {x, bottom}, {draw::faint});
    canvas.text({x, bottom + 3}, fmt::format("{:g}", tick * axis.step), {9, draw::muted, false, Align::centre});
  }
  for (size_t i = 0; i < systems.size(); ++i) {
    const double y = bars_top + bar_pitch * (i + 0.5);
    if (!systems[i].system.feasible()) {
      canvas.text({left + 4, y}, systems[i].system.obstacle,
                  {.size = 9, .colour = draw::muted, .width = panel_width, .max_lines = 1, .middle = true});
      continue;
    }
    const double per_m3 = systems[i].cost(view).per_m3;
    const double split = x_of(per_m3 * std::clamp<double>(systems[i].cost(view).capital_share, 0, 1));
    canvas.fill(draw::Rect{left, y - 9, split - left, 18}, chart_blue);
    canvas.fill(draw::Rect{split, y - 9, x_of(per_m3) - split, 18}, chart_orange);
    const auto [low, high] = cost_range(found, view, i);
    canvas.line({x_of(low), y}, {x_of(high), y}, {draw::ink, 1});
    for (const double end : {low, high}) canvas.line({x_of(end), y - 3}, {x_of(end), y + 3}, {draw::ink, 1});
    canvas.text({x_of(high) + 4, y}, fixed(per_m3, 2),
                {.size = 9, .bold = found.appraisal->comparison.cheapest(view) == static_cast<int>(i), .middle = true});
  }
}

void draw_cost_legend(draw::Canvas& canvas, double y, double step) {
  double x = chart_margin;
  for (const auto& [colour, label] : {std::pair{chart_blue, "Capital"}, {chart_orange, "Recurrent"}}) {
    canvas.fill(draw::Rect{x, y - 5, 10, 10}, colour);
    x += 30 + canvas.text({x + 14, y}, label, {.size = 9, .middle = true}).width;
  }
  canvas.line({x, y}, {x + 16, y}, {draw::ink, 1});
  canvas.text({x + 20, y},
              fmt::format("Range when any one assumption moves by {}. The cheapest is in bold.", percent(step)),
              {.size = 9, .middle = true});
}

void draw_footnote(draw::Canvas& canvas, const AppraisalReport& report, double y) {
  canvas.text({chart_margin, y},
              fmt::format("{}Prices other than the solar pump's are assumed unless the site sets them.",
                          report.is_sample ? "Sample data, not for planning. " : ""),
              {.size = 9, .colour = draw::muted});
}

std::array<Chart, 4> curve_charts(const std::vector<HeadCurve>& curves) {
  constexpr std::array<draw::Colour, 6> colours{chart_blue, chart_orange, chart_green,
                                                {0xCC79A7}, {0xD55E00},   {0x56B4E9}};
  const bool has_area = curves.front().points.front().duty.area_ha > 0;
  const std::string size = has_area ? "Area, ha" : "Water, m³ a day";
  std::array<Chart, 4> charts{
      {{"Pump by energy, kW", size},
       {"Array by energy, kWp", size},
       {"Longest line with which the grid is cheaper, km", size},
       {has_area ? "Smallest area at which the grid is cheaper, ha" : "Least m³ a day at which the grid is cheaper",
        "Head, m"}}};
  for (size_t head = 0; head < curves.size(); ++head) {
    const HeadCurve& curve = curves[head];
    for (Chart& chart : std::span(charts).first(3))
      chart.series.push_back({fmt::format("{:g} m", curve.head_m), colours[head]});
    for (const HeadCurve::Point& point : curve.points) {
      const double x = has_area ? point.duty.area_ha : point.duty.peak_m3_per_day;
      const std::array values{point.size.pump_kw, point.size.array_kwp, point.equal_cost_km.value_or(NAN)};
      for (size_t i = 0; i < values.size(); ++i) charts[i].series.back().points.push_back({x, values[i]});
    }
    for (size_t i = 0; i < std::min(curve.lines.size(), colours.size()); ++i) {
      const GridLine& line = curve.lines[i];
      if (head == 0) charts[3].series.push_back({fmt::format("{:g} km", line.length_km), colours[i]});
      charts[3].series[i].points.push_back(
          {curve.head_m, (has_area ? line.break_even_ha : line.break_even_m3_per_day).value_or(NAN)});
    }
  }
  return charts;
}

}  // namespace
}  // namespace sunlift::economics

void sunlift::save_cost_chart(const AppraisalReport& report, const std::string& path) {
  using namespace economics;
  const Assessment& found = report.found;
  if (!found.appraisal->contest) throw InputError(path, "the site lifts no water, so there is no chart. Leave it out.");
  const Workload& duty = found.appraisal->contest->duty;
  const std::vector<Entrant>& systems = found.appraisal->comparison.entrants;
  const double others_m3 = found.appraisal->comparison.of(Technology::diesel).system.sheet.yearly_m3;
  const double yearly_m3 = others_m3 > 0 ? others_m3 : duty.yearly_m3;
  const double bottom = bars_top + bar_pitch * systems.size();
  draw::Canvas canvas(chart_format(path), {chart_width, bottom + 56});
  const std::string title = fmt::format("Life-cycle cost of water, {} for each m³", report.currency);
  canvas.set_title(title);
  canvas.text({chart_margin, 16}, title, {.size = 16, .bold = true});
  canvas.text({chart_margin, 42},
              fmt::format("{} litres a day at {:.1f} m; {} m³ a year for {} years", amount(1000 * duty.peak_m3_per_day),
                          duty.head_m, amount(yearly_m3), report.terms.prices.terms.years),
              {.colour = draw::muted});
  draw_cost_legend(canvas, 72, report.terms.sensitivity_step);

  double largest = 0;
  for (size_t i = 0; i < systems.size(); ++i) {
    canvas.text({chart_margin, bars_top + bar_pitch * (i + 0.5)}, systems[i].system.name,
                {.width = 88, .max_lines = 2, .middle = true});
    if (!systems[i].system.feasible()) continue;
    largest =
        std::max({largest, cost_range(found, View::financial, i).second, cost_range(found, View::economic, i).second});
  }
  const Axis axis(1.12 * largest);  // leaves room for the figures
  draw_cost_panel(canvas, found, View::financial, "To the farmer, after subsidy", 120, axis);
  draw_cost_panel(canvas, found, View::economic, "To the nation, at shadow prices", 422, axis);
  draw_footnote(canvas, report, bottom + 28);
  canvas.save(path);
}

void sunlift::save_curves_chart(const AppraisalReport& report, const std::string& path) {
  using namespace economics;
  const std::vector<HeadCurve>& curves = report.found.studies->curves;
  if (curves.empty()) throw InputError(path, "the site lifts no water, so there is no chart. Leave it out.");
  draw::Canvas canvas(chart_format(path), {chart_width, 630});
  const std::string title = "This site at other sizes and heads";
  canvas.set_title(title);
  canvas.text({chart_margin, 16}, title, {.size = 16, .bold = true});
  canvas.text({chart_margin, 42},
              "Each colour is a head or, in the last chart, a length of line. The lower charts set the grid against "
              "solar before subsidy. They jump where the pump changes, and are blank where no solar pump serves or the "
              "grid never wins.",
              {.colour = draw::muted, .width = chart_width - 2 * chart_margin});
  const std::array<Chart, 4> charts = curve_charts(curves);
  for (size_t i = 0; i < charts.size(); ++i)
    draw_chart(canvas, {i % 2 == 0 ? chart_margin : 372, i < 2 ? 82.0 : 346.0, 344, 256}, charts[i]);
  draw_footnote(canvas, report, 608);
  canvas.save(path);
}
