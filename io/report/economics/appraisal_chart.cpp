// An appraisal's chart: the cost of water by technology, to the farmer and to the nation.
#include <fmt/core.h>

#include "io/report/draw/chart.hpp"
#include "io/report/economics/presentation.hpp"
#include "io/studies/appraise.hpp"

namespace sunlift::economics {
namespace {

using draw::Align;

constexpr double chart_width = 720;
constexpr double chart_margin = 24;
constexpr double bars_top = 112;
constexpr double bar_pitch = 30;
constexpr double panel_width = 270;

/// The lowest and the highest that one system's cost goes in the sensitivity analysis.
std::pair<double, double> cost_range(const Json& technologies, const char* view, size_t system) {
  const double base = technologies["systems"][system][view]["cost_per_m3"];
  std::pair range{base, base};
  for (const Json& varied : technologies["sensitivity"]) {
    const Json& cost = varied[view]["cost_per_m3"][system];
    if (cost.is_number()) range = {std::min<double>(range.first, cost), std::max<double>(range.second, cost)};
  }
  return range;
}

void draw_cost_panel(draw::Canvas& canvas, const Json& technologies, const char* view, const std::string& title,
                     double left, const Axis& axis) {
  const Json& systems = technologies["systems"];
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
    if (!systems[i]["feasible"]) {
      canvas.text({left + 4, y}, words(systems[i]["obstacle"]),
                  {.size = 9, .colour = draw::muted, .width = panel_width, .max_lines = 1, .middle = true});
      continue;
    }
    const Json& cost = systems[i][view];
    const double per_m3 = cost["cost_per_m3"];
    const double split = x_of(per_m3 * std::clamp<double>(cost["capital_share"], 0, 1));
    canvas.fill(draw::Rect{left, y - 9, split - left, 18}, chart_blue);
    canvas.fill(draw::Rect{split, y - 9, x_of(per_m3) - split, 18}, chart_orange);
    const auto [low, high] = cost_range(technologies, view, i);
    canvas.line({x_of(low), y}, {x_of(high), y}, {draw::ink, 1});
    for (const double end : {low, high}) canvas.line({x_of(end), y - 3}, {x_of(end), y + 3}, {draw::ink, 1});
    canvas.text({x_of(high) + 4, y}, fixed(per_m3, 2),
                {.size = 9, .bold = systems[i]["name"] == technologies["cheapest"][view], .middle = true});
  }
}

void draw_cost_legend(draw::Canvas& canvas, double y, const Json& step) {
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

}  // namespace
}  // namespace sunlift::economics

void sunlift::save_appraisal_chart(const nlohmann::ordered_json& appraisal, const std::string& path) {
  using namespace economics;
  const Json& technologies = appraisal["technologies"];
  if (technologies.is_null()) throw InputError(path, "the site lifts no water, so there is no chart. Leave it out.");
  const Json& systems = technologies["systems"];
  const double bottom = bars_top + bar_pitch * systems.size();
  draw::Canvas canvas(chart_format(path), {chart_width, bottom + 56});
  const std::string title = fmt::format("Life-cycle cost of water, {} for each m³", words(appraisal["currency"]));
  canvas.set_title(title);
  canvas.text({chart_margin, 16}, title, {.size = 16, .bold = true});
  canvas.text({chart_margin, 42},
              fmt::format("{} litres a day at {} m; {} m³ a year for {} years", amount(appraisal["litres_per_day"]),
                          fixed(appraisal["head_m"], 1), amount(appraisal["yearly_m3"]), amount(technologies["years"])),
              {.colour = draw::muted});
  draw_cost_legend(canvas, 72, technologies["sensitivity_step"]);

  double largest = 0;
  for (size_t i = 0; i < systems.size(); ++i) {
    canvas.text({chart_margin, bars_top + bar_pitch * (i + 0.5)}, words(systems[i]["name"]),
                {.width = 88, .max_lines = 2, .middle = true});
    if (!systems[i]["feasible"]) continue;
    for (const char* view : {"financial", "economic"})
      largest = std::max(largest, cost_range(technologies, view, i).second);
  }
  const Axis axis(1.12 * largest);  // leaves room for the figures
  draw_cost_panel(canvas, technologies, "financial", "To the farmer, after subsidy", 120, axis);
  draw_cost_panel(canvas, technologies, "economic", "To the nation, at shadow prices", 422, axis);
  canvas.text({chart_margin, bottom + 28},
              fmt::format("{}Prices other than the solar pump's are assumed unless the site sets them.",
                          appraisal["sample_data"] ? "Sample data, not for planning. " : ""),
              {.size = 9, .colour = draw::muted});
  canvas.save(path);
}
