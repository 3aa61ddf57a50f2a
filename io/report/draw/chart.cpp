#include "io/report/draw/chart.hpp"

#include <algorithm>

#include "io/text/layout.hpp"

namespace sunlift {

double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * power >= rough) return multiple * power;
  }
  return 10 * power;
}

int decimals_for(double step) { return std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9))); }

void draw_chart(draw::Canvas& canvas, const draw::Rect& area, const Chart& chart) {
  const draw::Rect plot{area.x + 56, area.y + 42, area.width - 86, area.height - 80};
  double low = chart.from_zero ? 0 : HUGE_VAL;
  double high = -HUGE_VAL;
  double top = 0;
  for (const Chart::Series& series : chart.series) {
    for (const auto [x, y] : series.points)
      std::tie(low, high, top) = std::tuple(std::min(low, x), std::max(high, x), std::fmax(top, y));
  }
  const double step = round_step(top > 0 ? top / 5 : 1);
  const int steps = std::max(1, static_cast<int>(std::ceil(top / step)));
  const auto x_of = [&](double x) { return plot.x + plot.width * (high > low ? (x - low) / (high - low) : 0.5); };
  const auto y_of = [&](double y) { return plot.bottom() - plot.height * y / (steps * step); };

  canvas.text({area.x, area.y}, chart.heading, {.size = 11, .bold = true});
  canvas.text({plot.x + plot.width / 2, plot.bottom() + 20}, chart.across,
              {.align = draw::Align::centre, .width = area.width, .max_lines = 1});
  for (int i = 0; i <= steps; ++i) {
    canvas.line({plot.x, y_of(i * step)}, {plot.right(), y_of(i * step)}, {i == 0 ? draw::ink : draw::faint});
    canvas.text({plot.x - 6, y_of(i * step)}, grouped(i * step, decimals_for(step)),
                {.size = 9, .colour = draw::muted, .align = draw::Align::right, .middle = true});
  }
  const double tick = !chart.labels.empty() ? std::floor((high + 1) / 10) + 1
                      : high > low          ? round_step((high - low) / 10)
                                            : 1;
  for (int i = 0; i <= 10; ++i) {
    const double x = (std::ceil(low / tick - 1e-9) + i) * tick;
    if (!(x <= high + tick * 1e-9)) break;
    canvas.text({x_of(x), plot.bottom() + 5},
                chart.labels.empty() ? grouped(x, decimals_for(tick)) : chart.labels[static_cast<size_t>(x)],
                {.size = 9, .colour = draw::muted, .align = draw::Align::centre, .width = 64, .max_lines = 1});
  }

  double key_x = area.x + 4;
  for (const Chart::Series& series : chart.series) {
    std::vector<draw::Point> points;
    for (const auto [x, y] : series.points) {
      if (std::isfinite(y)) points.push_back({x_of(x), y_of(y)});
    }
    if (points.empty()) continue;
    std::ranges::stable_sort(points, {}, &draw::Point::x);
    if (chart.joined) canvas.line(points, {series.colour, 1.8});
    for (size_t i = 0; i < points.size() && (!chart.joined || points.size() <= 40); ++i)
      canvas.dot(points[i], 2.4, series.colour);
    canvas.dot({key_x, area.y + 25}, 3.5, series.colour);
    key_x += 24 + canvas.text({key_x + 8, area.y + 25}, series.name, {.size = 9, .middle = true}).width;
  }
}

}  // namespace sunlift
