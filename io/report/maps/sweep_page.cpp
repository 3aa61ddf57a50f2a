// A page with the chart of a sweep.
#include <algorithm>

#include "io/report/draw/chart.hpp"
#include "io/report/maps/page.hpp"
#include "io/report/programme/figures.hpp"

namespace sunlift {

Page sweep_page(const Comparison& comparison) {
  const auto first =
      std::ranges::find_if(comparison.cases, [](const ComparedCase& each) { return !each.sweep_key.empty(); });
  const std::span cases(first, comparison.cases.end());
  const ScenarioMap& map = comparison.baseline();
  const MoneyUnit unit(map.nation.cost.total, map.currency());
  Chart money{unit.name + ", for the pumps that are sized",
              first->sweep_key,
              {{"Cost", {0x0C2C84}}, {"Subsidy", {0x41B6C4}}},
              true,
              false};
  Chart unsized{"% of pumps", first->sweep_key, {{"Need a redesign", {0xB2182B}}}, true, false};
  // Numbers lie where they belong along it, and any other values at even steps.
  const bool are_numbers = std::ranges::all_of(
      cases, [](const ComparedCase& each) { return try_parse_number(each.sweep_value).has_value(); });
  for (const ComparedCase& each : cases) {
    const double x = are_numbers ? parse_number(each.sweep_value) : static_cast<double>(money.labels.size());
    if (!are_numbers) money.labels.push_back(each.sweep_value);
    const Totals& totals = each.nation.totals;
    money.series[0].points.push_back({x, totals.cost.total / unit.size});
    money.series[1].points.push_back({x, totals.cost.subsidy / unit.size});
    unsized.series[0].points.push_back({x, percent_of(totals.redesign, totals.pumps)});
  }
  unsized.labels = money.labels;
  return {"As " + first->sweep_key + " varies", farm_words(map), 480,
          [=](draw::Canvas& canvas, const draw::Rect& area) {
            draw_chart(canvas, {area.x, area.y, area.width, 290}, money);
            draw_chart(canvas, {area.x, area.y + 296, area.width, 184}, unsized);
          }};
}

}  // namespace sunlift
