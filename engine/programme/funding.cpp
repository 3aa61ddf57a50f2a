#include "engine/programme/funding.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "engine/programme/overview.hpp"

namespace sunlift {
namespace {

// `share` takes a piece and its index.
void exclude_pieces(Funding& funding, const FarmMap& map, auto share) {
  const std::vector<Piece>& pieces = map.territory->pieces;
  funding.piece_excluded.resize(pieces.size());
  for (size_t i = 0; pieces[i].cell != no_cell; ++i) {
    funding.piece_excluded[i] = std::max<double>(funding.piece_excluded[i], share(pieces[i], i));
  }
}

struct Eligible {
  std::vector<double> pumps;  // in each piece
  std::vector<double> costs;  // to the budget, of one pump there
  std::vector<double> region_pumps;
  std::vector<double> region_unserved;  // the sum of the shares of their farms that those pumps cannot water
  std::vector<double> region_hectares;  // that they water
  /// By cells, one for each piece. By regions, one for each region, at the mean cost of its pumps.
  std::vector<Candidate> candidates;
};

Eligible find_eligible(Funding& out, const FarmMap& map) {
  const std::vector<Piece>& pieces = map.territory->pieces;
  const auto part = out.pays == "centre"  ? &Cost::centre
                    : out.pays == "state" ? &Cost::state
                    : out.pays == "cost"  ? &Cost::total
                                          : &Cost::subsidy;
  Eligible found{std::vector<double>(pieces.size()),      std::vector<double>(pieces.size()),
                 std::vector<double>(map.regions.size()), std::vector<double>(map.regions.size()),
                 std::vector<double>(map.regions.size()), std::vector<Candidate>(out.by_cells ? pieces.size() : 0)};
  std::vector<double> region_costs(map.regions.size());
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Totals one = map.one_pump(i);
    if (one.sized <= 0) continue;
    const int region = pieces[i].region;
    out.regions[region].excluded += map.piece_pumps[i] * one.sized * out.piece_excluded[i];
    found.pumps[i] = map.piece_pumps[i] * one.sized * (1 - out.piece_excluded[i]);
    found.costs[i] = one.cost.*part / one.sized;
    // Rounding the running sum keeps a region's whole pumps true to its total.
    const std::int64_t before = std::llround(found.region_pumps[region]);
    found.region_pumps[region] += found.pumps[i];
    found.region_unserved[region] += found.pumps[i] * (1 - one.served / one.sized);
    found.region_hectares[region] += found.pumps[i] * one.area_ha / one.sized;
    region_costs[region] += found.pumps[i] * found.costs[i];
    if (out.by_cells) found.candidates[i] = {region, std::llround(found.region_pumps[region]) - before, found.costs[i]};
  }
  for (int region = 0; region < std::ssize(region_costs); ++region) {
    const double pumps = found.region_pumps[region];
    out.regions[region].eligible = std::round(pumps);
    if (!out.by_cells)
      found.candidates.push_back({region, std::llround(pumps), pumps > 0 ? region_costs[region] / pumps : 0});
  }
  if (std::ranges::none_of(found.candidates, [](const Candidate& each) { return each.pumps > 0; })) {
    throw InputError(
        "no pump is both sized and not excluded, so there is nothing to fund. See `sunlift map`, and the exclusions.");
  }
  if (std::ranges::none_of(found.candidates, [](const Candidate& each) { return each.pumps > 0 && each.cost > 0; })) {
    throw InputError(fmt::format(
        "the {} of every pump is 0, so the budget buys nothing. Set a subsidy, or pays = \"cost\".", out.pays));
  }
  return found;
}

void note_short_floors(Funding& funding, const Territory& territory, std::span<const RegionRule> limits) {
  std::vector<std::string> names;
  for (size_t region = 0; region < territory.regions.size(); ++region) {
    const Funding::Share& share = funding.regions[region];
    if (!territory.shows(static_cast<int>(region))) continue;
    if (share.spent < limits[region].floor_money * (1 - 1e-9) ||
        std::round(share.funded.pumps) < limits[region].floor_pumps) {
      names.push_back(territory.regions[region].name);
    }
  }
  if (names.empty()) return;
  funding.remarks.notes.push_back(
      fmt::format("Under their floor, for want of eligible pumps, by their cap, or by part of one pump: {}.",
                  brief_list(names, 40)));
}

}  // namespace

void exclude_regions(Funding& funding, const FarmMap& map, std::span<const int> regions) {
  std::vector<bool> named(map.regions.size());
  for (const int region : regions) named[region] = true;
  exclude_pieces(funding, map, [&](const Piece& piece, size_t) -> bool { return named[piece.region]; });
}

void exclude_by_layer(Funding& funding, const FarmMap& map, std::string_view layer, Threshold limit) {
  const std::vector<double> values = piece_values(map, layer);
  exclude_pieces(funding, map, [&](const Piece&, size_t i) { return limit.excludes(values[i]); });
}

void exclude_by_level(Funding& funding, const FarmMap& map, const Level& level, Threshold limit) {
  if (!level.outlines) {
    return exclude_pieces(funding, map, [&](const Piece& piece, size_t) {
      return limit.excludes(level.value_at(piece.cell, piece.region));
    });
  }
  const Territory& other = *level.outlines;
  std::vector<double> shares = split_cells(other, std::vector<double>(other.cell_regions.size(), 1));
  for (size_t i = 0; i < shares.size(); ++i) shares[i] *= limit.excludes(level.values[other.pieces[i].region]) ? 1 : 0;
  const std::vector<double> cells = sum_by_cell(other, shares);
  exclude_pieces(funding, map, [&](const Piece& piece, size_t) { return std::min(cells[piece.cell], 1.0); });
}

void fund(Funding& funding, const FarmMap& map, std::vector<RegionRule> limits) {
  const std::vector<Piece>& pieces = map.territory->pieces;
  funding.regions.resize(map.regions.size());
  for (auto* each : {&funding.piece_excluded, &funding.piece_pumps, &funding.piece_spent}) each->resize(pieces.size());
  const Eligible eligible = find_eligible(funding, map);
  for (size_t region = 0; region < limits.size() && funding.goal == Funding::Goal::area; ++region) {
    const FarmKind& kind = map.kinds[map.region_kinds[region]];
    if (!kind.usual.plots.empty()) {
      const double pumps = eligible.region_pumps[region];
      limits[region].value = pumps > 0 ? eligible.region_hectares[region] / pumps : 0;
      continue;
    }
    // In this form, regions with one farm have exactly one value, and so tie.
    limits[region].value = kind.site.area_m2() / 10'000;
    const double unserved = eligible.region_unserved[region];
    if (unserved > 0) limits[region].value *= std::max(1e-9, 1 - unserved / eligible.region_pumps[region]);
  }
  if (funding.by_cells && funding.goal == Funding::Goal::area && map.may_serve_part()) {
    funding.remarks.notes.emplace_back("Each pump is valued at the mean area that one waters in its region.");
  }
  const Spending spending = spend_budget(eligible.candidates, limits, funding.budget);
  funding.value = spending.value;
  funding.bound = spending.bound;
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (eligible.pumps[i] <= 0) continue;
    const int region = pieces[i].region;
    funding.piece_pumps[i] = funding.by_cells
                                 ? spending.pumps[i]
                                 : spending.pumps[region] * eligible.pumps[i] / eligible.region_pumps[region];
    funding.piece_spent[i] = funding.piece_pumps[i] * eligible.costs[i];
    funding.regions[region].spent += funding.piece_spent[i];
  }
  for_each_sized({map, funding.piece_pumps, true}, [&](size_t piece, int farm, double pumps) {
    map.add_to(funding.regions[pieces[piece].region].funded, farm, pumps);
  });
  for (const Funding::Share& share : funding.regions) funding.nation += share;
  note_short_floors(funding, *map.territory, limits);
}

std::vector<Layer> layers_of(const Funding& funding, const FarmMap& map) {
  std::vector<double> excluded = split_cells(*map.territory, std::vector<double>(map.cell_farms.size(), 100));
  std::ranges::transform(excluded, funding.piece_excluded, excluded.begin(), std::multiplies{});
  std::vector<Layer> layers{
      {{"funded", "Pumps funded", "pumps a cell"}, sum_by_cell(*map.territory, funding.piece_pumps)},
      {{"spent", "Budget spent in each cell", map.currency(), LayerSpec::Kind::money},
       sum_by_cell(*map.territory, funding.piece_spent)},
      {{"excluded", "Land excluded from the budget", "% of the cell"}, sum_by_cell(*map.territory, excluded)}};
  for (size_t cell = 0; cell < map.cell_farms.size(); ++cell) {
    if (layers[0].values[cell] == 0 && status_of_cell(map, cell) != Status::ok) {
      layers[0].values[cell] = layers[1].values[cell] = std::numeric_limits<double>::quiet_NaN();
    }
    if (!map.covers(cell)) layers[2].values[cell] = std::numeric_limits<double>::quiet_NaN();
  }
  return layers;
}

}  // namespace sunlift
