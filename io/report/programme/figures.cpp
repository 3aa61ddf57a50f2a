#include "io/report/programme/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <set>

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

// `own` are the layers that the totals were made with; one of `shown` that is not among them has no value.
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
  return figures;
}

template <class Of, class Share>
RegionFigures by_region(const ScenarioMap& map, const std::vector<Share>& regions, const Share& nation, Of of) {
  RegionFigures all{.nation = of(nation)};
  for (const int region : listed_regions(map)) all.rows.push_back({region, of(regions[region])});
  return all;
}

}  // namespace

double percent_of(double part, double whole) {
  return whole == 0 ? std::numeric_limits<double>::quiet_NaN() : 100 * part / whole;
}

std::vector<int> listed_regions(const ScenarioMap& map) {
  std::vector<bool> in_store(map.regions.size());
  for (const Piece& piece : map.territory->pieces) {
    if (piece.cell != no_cell && piece.region != map.territory->elsewhere()) in_store[piece.region] = true;
  }
  std::vector<int> listed;
  for (int region = 0; region < std::ssize(map.regions); ++region) {
    if (in_store[region] || map.regions[region].pumps > 0) listed.push_back(region);
  }
  return listed;
}

std::vector<int> listed_regions(const Comparison& comparison) {
  std::set<int> listed;
  for (const ComparedCase& each : comparison.cases) {
    if (each.map) std::ranges::copy(listed_regions(*each.map), std::inserter(listed, listed.end()));
  }
  return {listed.begin(), listed.end()};
}

const std::string& region_name(const Territory& territory, int region) {
  static const std::string elsewhere = "In no region";
  return region == territory.elsewhere() ? elsewhere : territory.regions[region].name;
}

const std::string& parent_name(const Territory& territory, int region) {
  static const std::string none;
  return region == territory.elsewhere() ? none : territory.parents[region];
}

bool has_parents(const Territory& territory) { return !std::ranges::all_of(territory.parents, &std::string::empty); }

RegionFigures figures_of(const ScenarioMap& map) {
  return by_region(map, map.regions, map.nation,
                   [&](const Totals& totals) { return total_figures(totals, map.extra_layers, map.extra_layers); });
}

RegionFigures figures_of(const Allocation& allocation) {
  const ScenarioMap& map = allocation.map;
  return by_region(map, allocation.regions, allocation.nation, [&](const Allocation::Share& share) {
    Figures figures{{"pumps_eligible", share.eligible, 0},
                    {"pumps_excluded", share.excluded, 0},
                    {"pumps", share.funded.pumps, 0},
                    {"spent", share.spent},
                    {"budget_percent", percent_of(share.spent, allocation.budget)}};
    add_hardware(figures, share.funded);
    add_extras(figures, share.funded, map.extra_layers, map.extra_layers);
    return figures;
  });
}

Figures figures_of(const Comparison& comparison, const ComparedCase& what_if, std::optional<int> region) {
  const auto totals_of = [&](const ComparedCase& each) -> const ComparedTotals& {
    return region ? each.regions[*region] : each.nation;
  };
  const ComparedTotals& after = totals_of(what_if);
  const Totals& is = after.totals;
  const Totals& was = totals_of(comparison.cases[what_if.baseline]).totals;
  Figures figures = total_figures(is, what_if.extra_layers, comparison.extra_layers);
  figures.insert(figures.end(), {{"change_pumps_sized", is.sized - was.sized, 4},
                                 {"change_mwp", (is.pv_wp - was.pv_wp) / 1e6, 6},
                                 {"change_cost", is.cost.total - was.cost.total},
                                 {"change_subsidy", is.cost.subsidy - was.cost.subsidy},
                                 {"change_water_m3", is.water_m3 - was.water_m3, 1},
                                 {"like_for_like_change_cost", after.like_for_like.cost},
                                 {"like_for_like_change_subsidy", after.like_for_like.subsidy},
                                 {"like_for_like_change_water_m3", after.like_for_like.water_m3, 1}});
  return figures;
}

std::vector<std::string> folder_names(const Comparison& comparison) {
  constexpr size_t longest = 60;
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const ComparedCase& each : comparison.cases) {
    std::string name;
    for (const unsigned char byte : each.name) {
      const bool continues_letter = (byte & 0xC0U) == 0x80U;
      if (name.size() >= longest && !continues_letter) break;
      if (byte >= 0x80U || std::isalnum(byte) != 0 || (byte == '-' && !name.empty())) {
        name += static_cast<char>(byte < 0x80U ? std::tolower(byte) : byte);
      } else if (!name.empty() && name.back() != '_') {
        name += '_';
      }
    }
    if (name.ends_with('_')) name.pop_back();
    while (name.empty() || !taken.insert(name).second)
      name = fmt::format("{}_{}", name.empty() ? "case" : name, names.size());
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace sunlift
