#include "io/studies/allocate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/programme/budget.hpp"
#include "io/gis/spatial/region_table.hpp"
#include "io/gis/spatial/spatial.hpp"

namespace sunlift {
namespace {

constexpr Range any_sum{0, 1e18};

// 5e9, "500 crore", "25 lakh", "2 billion", or "10%" where there is a `whole`.
double read_sum(const Settings& setting, std::optional<double> whole = std::nullopt) {
  if (!setting.is_text()) return setting.number(any_sum);
  const std::string text = setting.text();
  const size_t unit_start = std::min(text.find_first_of("%abcdlmABCDLM"), text.size());
  const double number = Settings::of_text(text.substr(0, unit_start), setting.place()).number(any_sum);
  if (unit_start == text.size()) return number;
  if (text[unit_start] == '%' && whole && number <= 100) return number / 100 * *whole;
  constexpr std::array<std::pair<std::string_view, double>, 9> units{{{"lakh", 1e5},
                                                                      {"lakhs", 1e5},
                                                                      {"crore", 1e7},
                                                                      {"crores", 1e7},
                                                                      {"cr", 1e7},
                                                                      {"lakhcrore", 1e12},
                                                                      {"arba", 1e9},
                                                                      {"million", 1e6},
                                                                      {"billion", 1e9}}};
  for (const auto& [name, size] : units) {
    if (fold_name(text.substr(unit_start)) == name) return number * size;
  }
  setting.fail(fmt::format("'{}' is not an amount. Write it like 5e9 or \"500 crore\"{}.", text,
                           whole ? ", or as a share of the budget, like \"10%\"" : ""));
}

class Allocator {
 public:
  Allocator(const Settings& rules, const SpatialContext& context, Allocation& allocation)
      : rules_(rules), context_(context), out_(allocation), map_(allocation.map), pieces_(map_.territory->pieces) {}

  void run() {
    constexpr std::array parts{&Cost::subsidy, &Cost::centre, &Cost::state, &Cost::total};
    constexpr std::array names{"subsidy", "centre", "state", "cost"};
    const int pays = rules_["pays"] ? rules_["pays"].choice({names[0], names[1], names[2], names[3]}) : 0;
    out_.pays = names[pays];
    part_ = parts[pays];
    out_.piece_excluded.resize(pieces_.size());
    const Settings& exclude = rules_["exclude"];
    for (const Settings& rule : exclude.is_table() ? std::span(&exclude, 1) : exclude.items()) add_exclusion(rule);

    limits_.resize(map_.regions.size());
    read_limit("floor", &RegionRule::floor_money, out_.budget);
    read_limit("cap", &RegionRule::cap_money, out_.budget);
    read_limit("floor_pumps", &RegionRule::floor_pumps, std::nullopt);
    read_limit("cap_pumps", &RegionRule::cap_pumps, std::nullopt);
    list_candidates();
    spend();
  }

 private:
  // One value for every region, or a table by name with an optional `default`.
  void read_limit(std::string_view key, double RegionRule::*limit, std::optional<double> whole) {
    const Settings& setting = rules_[key];
    if (const Settings& usual = setting.is_table() ? setting["default"] : setting) {
      for (RegionRule& rule : limits_) rule.*limit = read_sum(usual, whole);
      if (key.starts_with("floor")) limits_.back().*limit = 0;
    }
    if (!setting.is_table()) return;
    for (const Settings& item : setting.items()) {
      if (item.key() == "default") continue;
      for (const int region : named_regions(item.key(), item, *context_.zones, out_.remarks)) {
        limits_[region].*limit = read_sum(item, whole);
      }
    }
  }

  template <class Share>
  void exclude_pieces(Share share) {
    for (size_t i = 0; pieces_[i].cell != no_cell; ++i) {
      out_.piece_excluded[i] = std::max<double>(out_.piece_excluded[i], share(pieces_[i]));
    }
  }

  void add_exclusion(const Settings& rule) {
    if (!rule.is_table()) {
      std::vector<bool> named(map_.regions.size());
      for (const int region : named_regions(rule.text(), rule, *context_.zones, out_.remarks)) named[region] = true;
      return exclude_pieces([&](const Piece& piece) -> bool { return named[piece.region]; });
    }
    if (!rule["above"] && !rule["below"]) rule.fail("an exclusion needs a limit. Add above or below.");
    const double above = rule["above"].number_or(any_number.high, any_number);
    const double below = rule["below"].number_or(any_number.low, any_number);
    const auto fails = [&](double value) { return value > above || value < below; };
    if (const Settings& name = rule["layer"]) {
      rule.allow_only({"layer", "above", "below"});
      const std::vector<double> values =
          name.parse([&](const std::string& id) { return find_layer(layers_of(map_), id).values; });
      return exclude_pieces([&](const Piece& piece) { return fails(values[piece.cell]); });
    }
    const std::shared_ptr<const Levels> levels = read_levels(rule, context_);
    out_.remarks.add(levels->remarks);
    std::vector<std::string> missed;
    for (const auto& [name, value] : levels->unmatched) {
      if (fails(value)) missed.push_back(name);
    }
    if (!missed.empty()) {
      out_.remarks.warnings.push_back(fmt::format(
          "These are past the limit, but match no region and so are not excluded: {}.", brief_list(missed, 100)));
    }
    out_.remarks.add({.notes = {fmt::format("Places with no value in {} are not excluded.", levels->origin)}});
    if (!levels->zones || levels->zones->cache_key == context_.zones->cache_key) {
      return exclude_pieces(
          [&](const Piece& piece) { return fails(levels->at(piece.cell, piece.region, *context_.zones)); });
    }
    // Under other outlines, a cell is excluded by the share of its land that is.
    const Territory& other = levels->zones->territory;
    std::vector<double> shares = split_cells(other, std::vector<double>(other.cell_regions.size(), 1));
    for (size_t i = 0; i < shares.size(); ++i) shares[i] *= fails(levels->values[other.pieces[i].region]) ? 1 : 0;
    const std::vector<double> cells = sum_by_cell(other, shares);
    exclude_pieces([&](const Piece& piece) { return std::min(cells[piece.cell], 1.0); });
  }

  [[nodiscard]] double cost_in(size_t piece) const {
    return map_.sizing(map_.piece_farms[piece])->baseline.cost.*part_;
  }

  // By cells, a candidate for each piece. By regions, one for each region, at the mean cost of its pumps.
  void list_candidates() {
    out_.regions.resize(map_.regions.size());
    eligible_.resize(pieces_.size());
    region_pumps_.resize(map_.regions.size());
    std::vector<double> costs(map_.regions.size());
    if (out_.by_cells) candidates_.resize(pieces_.size());
    for (size_t i = 0; i < pieces_.size(); ++i) {
      const int farm = map_.piece_farms[i];
      if (!is_sized(map_.sizing(farm))) continue;
      const int region = pieces_[i].region;
      out_.regions[region].excluded += map_.piece_pumps[i] * out_.piece_excluded[i];
      eligible_[i] = map_.piece_pumps[i] * (1 - out_.piece_excluded[i]);
      // Rounding the running sum keeps a region's whole pumps true to its total.
      const std::int64_t before = std::llround(region_pumps_[region]);
      region_pumps_[region] += eligible_[i];
      costs[region] += eligible_[i] * cost_in(i);
      if (out_.by_cells) candidates_[i] = {region, std::llround(region_pumps_[region]) - before, cost_in(i)};
      if (out_.goal == Allocation::Goal::area)
        limits_[region].value = map_.types[map_.farms[farm].type].site.area_m2() / 10'000;
    }
    for (int region = 0; region < std::ssize(costs); ++region) {
      const double pumps = region_pumps_[region];
      out_.regions[region].eligible = std::round(pumps);
      if (!out_.by_cells) candidates_.push_back({region, std::llround(pumps), pumps > 0 ? costs[region] / pumps : 0});
    }
    if (std::ranges::none_of(candidates_, [](const Candidate& each) { return each.pumps > 0; })) {
      rules_.fail(
          "no pump is both sized and not excluded, so there is nothing to fund. See `sunlift map`, and the "
          "exclusions.");
    }
    if (std::ranges::none_of(candidates_, [](const Candidate& each) { return each.pumps > 0 && each.cost > 0; })) {
      rules_.fail(fmt::format(
          "the {} of every pump is 0, so the budget buys nothing. Set a subsidy, or pays = \"cost\".", out_.pays));
    }
  }

  void spend() {
    Spending spending;
    try {
      spending = spend_budget(candidates_, limits_, out_.budget);
    } catch (const InputError& error) {
      rules_.fail(error.what());
    }
    out_.value = spending.value;
    out_.bound = spending.bound;
    out_.piece_pumps.resize(pieces_.size());
    out_.piece_spent.resize(pieces_.size());
    for (size_t i = 0; i < pieces_.size(); ++i) {
      if (eligible_[i] <= 0) continue;
      const int region = pieces_[i].region;
      const double pumps =
          out_.by_cells ? spending.pumps[i] : spending.pumps[region] * eligible_[i] / region_pumps_[region];
      out_.piece_pumps[i] = pumps;
      out_.piece_spent[i] = pumps * cost_in(i);
      out_.regions[region].spent += out_.piece_spent[i];
      map_.add_to(out_.regions[region].funded, map_.piece_farms[i], pumps);
    }
    for (const Allocation::Share& share : out_.regions) {
      out_.nation.eligible += share.eligible;
      out_.nation.excluded += share.excluded;
      out_.nation.spent += share.spent;
      out_.nation.funded += share.funded;
    }
    note_short_floors();
  }

  void note_short_floors() {
    std::vector<std::string> short_of_floor;
    for (size_t region = 0; region < map_.territory->regions.size(); ++region) {
      const Allocation::Share& share = out_.regions[region];
      if (share.spent < limits_[region].floor_money * (1 - 1e-9) ||
          std::round(share.funded.pumps) < limits_[region].floor_pumps) {
        short_of_floor.push_back(map_.territory->regions[region].name);
      }
    }
    if (short_of_floor.empty()) return;
    out_.remarks.notes.push_back(
        fmt::format("Under their floor, for want of eligible pumps, by their cap, or by part of one pump: {}.",
                    brief_list(short_of_floor, 40)));
  }

  const Settings& rules_;
  const SpatialContext& context_;
  Allocation& out_;
  const ScenarioMap& map_;
  const std::vector<Piece>& pieces_;
  double Cost::*part_ = &Cost::subsidy;
  std::vector<RegionRule> limits_;
  std::vector<Candidate> candidates_;
  std::vector<double> eligible_;      // pumps in each piece
  std::vector<double> region_pumps_;  // their sums
};

}  // namespace

Allocation allocate(const Planner& planner, const Settings& scenario) {
  const Settings& rules = scenario["allocate"];
  if (!rules) scenario.fail("there is no budget to allocate. Add an [allocate] section with a budget.");
  rules.allow_only({"budget", "goal", "by", "pays", "floor", "cap", "floor_pumps", "cap_pumps", "exclude"});
  Allocation allocation;
  allocation.budget = read_sum(rules.required("budget"));
  if (rules["goal"]) allocation.goal = static_cast<Allocation::Goal>(rules["goal"].choice({"pumps", "area"}));
  allocation.by_cells = rules["by"] && rules["by"].choice({"regions", "cells"}) == 1;
  allocation.map = planner.map(scenario);
  allocation.remarks = allocation.map.remarks;
  if (allocation.goal == Allocation::Goal::area && allocation.map.types.front().site.area_m2() <= 0) {
    rules["goal"].fail("the farm has no plots, and so no area. Set goal = \"pumps\".");
  }
  Allocator(rules, planner.context(scenario, allocation.map), allocation).run();
  return allocation;
}

std::vector<Layer> layers_of(const Allocation& allocation) {
  const ScenarioMap& map = allocation.map;
  std::vector<double> excluded = split_cells(*map.territory, std::vector<double>(map.cell_farms.size(), 100));
  std::ranges::transform(excluded, allocation.piece_excluded, excluded.begin(), std::multiplies{});
  std::vector<Layer> layers{
      {{"funded", "Pumps funded", "pumps a cell"}, sum_by_cell(*map.territory, allocation.piece_pumps)},
      {{"spent", "Budget spent in each cell", map.currency(), LayerSpec::Kind::money},
       sum_by_cell(*map.territory, allocation.piece_spent)},
      {{"excluded", "Land excluded from the budget", "% of the cell"}, sum_by_cell(*map.territory, excluded)}};
  for (size_t cell = 0; cell < map.cell_farms.size(); ++cell) {
    const Sizing* sizing = map.sizing(map.cell_farms[cell]);
    if (layers[0].values[cell] == 0 && (sizing == nullptr || sizing->baseline.status == Status::redesign)) {
      layers[0].values[cell] = layers[1].values[cell] = std::numeric_limits<double>::quiet_NaN();
    }
    if (!map.covers(cell)) layers[2].values[cell] = std::numeric_limits<double>::quiet_NaN();
  }
  return layers;
}

}  // namespace sunlift
