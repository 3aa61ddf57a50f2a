#include "io/report/programme/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <set>

namespace sunlift {
namespace {

template <class Of, class Share>
RegionFigures by_region(const ScenarioMap& map, const std::vector<Share>& regions, const Share& nation, Of of) {
  RegionFigures all{.nation = of(nation)};
  for (const int region : listed_regions(map)) all.rows.push_back({region, of(regions[region])});
  return all;
}

}  // namespace

std::vector<int> listed_regions(const ScenarioMap& map) {
  std::vector<bool> in_store(map.regions.size());
  for (const Piece& piece : map.territory->pieces) {
    if (piece.cell != no_cell && piece.region != map.territory->elsewhere()) in_store[piece.region] = true;
  }
  std::vector<int> listed;
  for (int region = 0; region < std::ssize(map.regions); ++region) {
    if ((in_store[region] && map.territory->shows(region)) || map.regions[region].pumps > 0) listed.push_back(region);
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

std::string full_name(const Territory& territory, int region) {
  const std::string& parent = parent_name(territory, region);
  return region_name(territory, region) + (parent.empty() ? "" : " (" + parent + ")");
}

std::string region_word(const ScenarioMap& map) { return map.division == Division::district ? "district" : "region"; }

bool has_parents(const Territory& territory) { return !std::ranges::all_of(territory.parents, &std::string::empty); }

RegionFigures figures_of(const ScenarioMap& map) {
  return by_region(map, map.regions, map.nation,
                   [&](const Totals& totals) { return total_figures(totals, map.extra_layers, map.extra_layers); });
}

RegionFigures figures_of(const Allocation& allocation) {
  const ScenarioMap& map = allocation.map;
  return by_region(map, allocation.regions, allocation.nation, [&](const Allocation::Share& share) {
    return funded_figures(share, allocation.budget, map.extra_layers);
  });
}

Figures figures_of(const Comparison& comparison, const ComparedCase& what_if, std::optional<int> region) {
  const auto totals_of = [&](const ComparedCase& each) -> const ComparedTotals& {
    return region ? each.regions[*region] : each.nation;
  };
  return compared_figures(totals_of(what_if), totals_of(comparison.cases[what_if.baseline]).totals,
                          what_if.extra_layers, comparison.extra_layers);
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
