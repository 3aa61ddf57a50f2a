#include "engine/programme/figures.hpp"

#include <cmath>

namespace sunlift {
namespace {

void add_hardware(Figures& figures, const Totals& totals) {
  const size_t first = figures.size();
  figures.insert(figures.end(), {{"mwp", totals.pv_wp / 1e6, 6},
                                 {"cost", totals.cost.total},
                                 {"subsidy", totals.cost.subsidy},
                                 {"subsidy_centre", totals.cost.centre},
                                 {"subsidy_state", totals.cost.state},
                                 {"farmer_share", totals.cost.beneficiary},
                                 {"water_m3", totals.water_m3, 1},
                                 {"area_ha", totals.area_ha, 3}});
  if (totals.has_sums()) return;
  for (Figure& figure : std::span(figures).subspan(first)) figure.value = std::numeric_limits<double>::quiet_NaN();
}

void add_extras(Figures& figures, const Totals& totals, std::span<const LayerSpec> own,
                std::span<const LayerSpec> shown) {
  for (const LayerSpec& spec : shown) {
    if (spec.total == LayerSpec::Total::none) continue;
    const auto found = std::ranges::find(own, spec.id, &LayerSpec::id);
    const double value =
        found == own.end() ? std::numeric_limits<double>::quiet_NaN() : totals.extra(found - own.begin(), spec.total);
    figures.push_back(
        {(spec.total == LayerSpec::Total::mean ? "mean_" : "") + spec.id, value, std::max(spec.decimals, 2)});
  }
  if (std::ranges::any_of(shown, &LayerSpec::paired))
    figures.push_back({"pumps_compared", pumps_compared(totals, own), 4});
}

void add_spread(Figures& figures, const Totals& totals, const Totals* was) {
  for (size_t i = 0, count = totals.members.empty() ? 0 : figures.size(); i < count; ++i) {
    constexpr std::array spread_ids{"pumps_sized", "mean_hp", "mwp", "cost", "subsidy", "water_m3"};
    const Figure figure = figures[i];
    if (std::ranges::count(spread_ids, figure.id) == 0) continue;
    const auto [low, median, high] = spread_of(totals, figure.id, was);
    const std::string id = (was != nullptr ? "change_" : "") + figure.id;
    figures.insert(figures.end(), {{id + "_low", low, figure.decimals},
                                   {id + "_median", median, figure.decimals},
                                   {id + "_high", high, figure.decimals}});
  }
}

}  // namespace

Spread spread_of(std::vector<double> values) {
  std::ranges::sort(values);
  return {values.front(), (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2, values.back()};
}

Spread spread_of(const Totals& totals, std::string_view id, const Totals* was) {
  const auto value_of = [&](const Totals& member) {
    const Figures figures = total_figures(member, {}, {});
    return std::ranges::find(figures, id, &Figure::id)->value;
  };
  std::vector<double> values;
  for (size_t i = 0; i < totals.members.size(); ++i) {
    values.push_back(value_of(totals.members[i]) - (was != nullptr ? value_of(was->members[i]) : 0));
    if (std::isnan(values.back())) return {NAN, NAN, NAN};
  }
  return spread_of(std::move(values));
}

double pumps_compared(const Totals& totals, std::span<const LayerSpec> layers) {
  const auto first = static_cast<size_t>(std::ranges::find_if(layers, &LayerSpec::paired) - layers.begin());
  return first < totals.extras.size() ? totals.extras[first].pumps : 0;
}

double percent_of(double part, double whole) {
  return whole == 0 ? std::numeric_limits<double>::quiet_NaN() : 100 * part / whole;
}

Figures total_figures(const Totals& totals, std::span<const LayerSpec> own, std::span<const LayerSpec> shown) {
  Figures figures{{"pumps", totals.pumps, 4},
                  {"pumps_sized", totals.sized, 4},
                  {"pumps_no_need", totals.no_need, 4},
                  {"pumps_redesign", totals.redesign, 4},
                  {"pumps_no_data", totals.no_data, 4},
                  {"redesign_percent", percent_of(totals.redesign, totals.pumps)},
                  {"no_data_percent", percent_of(totals.no_data, totals.pumps)},
                  {"mean_hp", percent_of(totals.hp, totals.sized) / 100, 3}};
  add_hardware(figures, totals);
  add_extras(figures, totals, own, shown);
  figures.insert(figures.end(), {{"pumps_not_grown", totals.not_grown, 4},
                                 {"mean_served_share", percent_of(totals.served, totals.sized) / 100, 4}});
  add_spread(figures, totals, nullptr);
  return figures;
}

Figures compared_figures(const ComparedTotals& after, const Totals& was, std::span<const LayerSpec> own,
                         std::span<const LayerSpec> shown) {
  const Totals& is = after.totals;
  Figures figures = total_figures(is, own, shown);
  figures.insert(figures.end(), {{"change_pumps_sized", is.sized - was.sized, 4},
                                 {"change_mwp", (is.pv_wp - was.pv_wp) / 1e6, 6},
                                 {"change_cost", is.cost.total - was.cost.total},
                                 {"change_subsidy", is.cost.subsidy - was.cost.subsidy},
                                 {"change_water_m3", is.water_m3 - was.water_m3, 1},
                                 {"like_for_like_change_cost", after.like_for_like.cost},
                                 {"like_for_like_change_subsidy", after.like_for_like.subsidy},
                                 {"like_for_like_change_water_m3", after.like_for_like.water_m3, 1},
                                 {"change_subsidy_centre", is.cost.centre - was.cost.centre},
                                 {"change_subsidy_state", is.cost.state - was.cost.state},
                                 {"change_farmer_share", is.cost.beneficiary - was.cost.beneficiary},
                                 {"like_for_like_change_subsidy_centre", after.like_for_like.centre},
                                 {"like_for_like_change_subsidy_state", after.like_for_like.state},
                                 {"like_for_like_change_farmer_share", after.like_for_like.farmer}});
  add_spread(figures, is, &was);
  return figures;
}

Figures funded_figures(const Funding::Share& share, double budget, std::span<const LayerSpec> layers) {
  Figures figures{{"pumps_eligible", share.eligible, 0},
                  {"pumps_excluded", share.excluded, 0},
                  {"pumps", share.funded.pumps, 0},
                  {"spent", share.spent},
                  {"budget_percent", percent_of(share.spent, budget)}};
  add_hardware(figures, share.funded);
  add_extras(figures, share.funded, layers, layers);
  return figures;
}

}  // namespace sunlift
