// A page with the chart of a sweep.
#include <algorithm>
#include <cmath>

#include "io/report/maps/legend.hpp"
#include "io/report/maps/page.hpp"
#include "io/report/programme/figures.hpp"

namespace sunlift {
namespace {

struct SweepSeries {
  std::string name;
  draw::Colour colour;
  std::vector<double> values;
};

// Numbers lie where they belong along it, and any other values at even steps.
struct SweepAxis {
  explicit SweepAxis(std::span<const ComparedCase> cases) {
    const bool are_numbers = std::ranges::all_of(
        cases, [](const ComparedCase& each) { return try_parse_number(each.sweep_value).has_value(); });
    for (const ComparedCase& each : cases)
      positions.push_back(are_numbers ? parse_number(each.sweep_value) : positions.size());
    std::tie(low, high) = std::pair(std::ranges::min(positions), std::ranges::max(positions));
    if (are_numbers && high > low) {
      const double step = round_step((high - low) / 10);
      const double first = std::ceil(low / step - 1e-9);
      for (int i = 0; i <= 10 && (first + i) * step <= high + step * 1e-9; ++i) {
        ticks.emplace_back((first + i) * step, grouped((first + i) * step, decimals_for(step)));
      }
      return;
    }
    for (size_t i = 0; i < cases.size(); i += cases.size() / 10 + 1)
      ticks.emplace_back(positions[i], cases[i].sweep_value);
  }

  [[nodiscard]] double x(double position, const draw::Rect& plot) const {
    return plot.x + plot.width * (high > low ? (position - low) / (high - low) : 0.5);
  }

  std::vector<double> positions;
  double low = 0;
  double high = 0;
  std::vector<std::pair<double, std::string>> ticks;
};

void draw_panel(draw::Canvas& canvas, const draw::Rect& area, const std::string& heading, const SweepAxis& axis,
                std::span<const SweepSeries> all) {
  const draw::Rect plot{area.x + 56, area.y + 26, area.width - 86, area.height - 50};
  double key_x = area.x + canvas.text({area.x, area.y}, heading, {.size = 11, .bold = true}).width + 20;
  double top = 0;
  for (const SweepSeries& series : all) {
    for (const double value : series.values) top = std::fmax(top, value);
  }
  const double step = round_step(top > 0 ? top / 5 : 1);
  const int steps = std::max(1, static_cast<int>(std::ceil(top / step)));
  const auto y_of = [&](double value) { return plot.bottom() - plot.height * value / (steps * step); };
  for (int i = 0; i <= steps; ++i) {
    canvas.line({plot.x, y_of(i * step)}, {plot.right(), y_of(i * step)}, {i == 0 ? draw::ink : draw::faint});
    canvas.text({plot.x - 6, y_of(i * step)}, grouped(i * step, decimals_for(step)),
                {.size = 9, .colour = draw::muted, .align = draw::Align::right, .middle = true});
  }
  for (const auto& [position, label] : axis.ticks) {
    canvas.text({axis.x(position, plot), plot.bottom() + 5}, label,
                {.size = 9, .colour = draw::muted, .align = draw::Align::centre, .width = 64, .max_lines = 1});
  }
  for (const SweepSeries& series : all) {
    std::vector<draw::Point> points;
    for (size_t i = 0; i < series.values.size(); ++i) {
      if (std::isfinite(series.values[i])) points.push_back({axis.x(axis.positions[i], plot), y_of(series.values[i])});
    }
    std::ranges::stable_sort(points, {}, &draw::Point::x);
    canvas.line(points, {series.colour, 1.8});
    for (size_t i = 0; i < points.size() && points.size() <= 40; ++i) canvas.dot(points[i], 2.6, series.colour);
    canvas.line({key_x, area.y + 8}, {key_x + 16, area.y + 8}, {series.colour, 2.5});
    key_x += 36 + canvas.text({key_x + 21, area.y + 8}, series.name, {.middle = true}).width;
  }
}

}  // namespace

Page sweep_page(const Comparison& comparison) {
  const auto first =
      std::ranges::find_if(comparison.cases, [](const ComparedCase& each) { return !each.sweep_key.empty(); });
  const std::span cases(first, comparison.cases.end());
  const ScenarioMap& map = comparison.baseline();
  const MoneyUnit money(map.nation.cost.total, map.currency());
  std::vector<SweepSeries> series{{"Cost", {0x0C2C84}}, {"Subsidy", {0x41B6C4}}, {"Need a redesign", {0xB2182B}}};
  for (const ComparedCase& each : cases) {
    const Totals& totals = each.nation.totals;
    series[0].values.push_back(totals.cost.total / money.size);
    series[1].values.push_back(totals.cost.subsidy / money.size);
    series[2].values.push_back(percent_of(totals.redesign, totals.pumps));
  }
  return {"As " + first->sweep_key + " varies", farm_words(map), 440,
          [=](draw::Canvas& canvas, const draw::Rect& area) {
            const SweepAxis axis(cases);
            draw_panel(canvas, {area.x, area.y, area.width, 260}, money.name + ", for the pumps that are sized", axis,
                       std::span(series).first(2));
            draw_panel(canvas, {area.x, area.y + 270, area.width, 152}, "% of pumps", axis, std::span(series).last(1));
            canvas.text({area.x + area.width / 2, area.bottom() - 14}, first->sweep_key,
                        {.bold = true, .align = draw::Align::centre, .width = area.width, .max_lines = 1});
          }};
}

}  // namespace sunlift
