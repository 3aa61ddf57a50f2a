#include "io/report/programme/sheets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include "io/report/programme/figures.hpp"

namespace sunlift {
namespace {

template <class Row>
struct Column {
  std::string heading;
  std::string unit;
  std::function<double(const Row&)> value;
  std::optional<int> decimals;  // by default, as the column's largest value calls for
  bool is_change = false;
};

template <class Row>
Sheet make_sheet(std::string title, std::string names, const std::vector<std::pair<std::string, Row>>& rows,
                 const std::vector<Column<Row>>& columns) {
  Sheet sheet{std::move(title), {std::move(names)}, {""}};
  for (const auto& [name, row] : rows) sheet.rows.push_back({name});
  for (const Column<Row>& column : columns) {
    sheet.headings.push_back(column.heading);
    sheet.units.push_back(column.unit);
    double largest = 0;
    for (const auto& [name, row] : rows) largest = std::fmax(largest, std::abs(column.value(row)));
    const int decimals = column.decimals.value_or(largest >= 5000 || largest == 0 ? 0 : largest >= 50 ? 1 : 2);
    for (size_t i = 0; i < rows.size(); ++i) {
      const double value = column.value(rows[i].second);
      const bool is_gain = column.is_change && std::round(value * std::pow(10, decimals)) > 0;
      sheet.rows[i].push_back((is_gain ? "+" : "") + grouped(value, decimals));
    }
  }
  return sheet;
}

double if_summed(const Totals& totals, double sum) { return totals.has_sums() ? sum : std::nan(""); }

// The regions that `keep` wants, and then the nation.
template <class Row, class Keep>
std::vector<std::pair<std::string, Row>> rows_with_total(const ScenarioMap& map, const std::vector<Row>& regions,
                                                         const Row& nation, Keep keep) {
  std::vector<std::pair<std::string, Row>> rows;
  std::set<std::string> parents;
  for (const int region : listed_regions(map)) parents.insert(parent_name(*map.territory, region));
  for (int region = 0; region < std::ssize(regions); ++region) {
    if (!keep(region)) continue;
    rows.emplace_back(
        parents.size() == 1 && map.division ? region_name(*map.territory, region) : full_name(*map.territory, region),
        regions[region]);
  }
  rows.emplace_back("Total", nation);
  return rows;
}

// The same rows added up by the regions' parents. None if they have none, or are few enough to read.
template <class Row>
std::optional<std::vector<std::pair<std::string, Row>>> rows_by_parent(const ScenarioMap& map,
                                                                       const std::vector<Row>& regions,
                                                                       const Row& nation) {
  std::map<std::string, Row> parents;
  const std::vector<int> listed = listed_regions(map);
  for (const int region : listed) {
    const std::string& parent = parent_name(*map.territory, region);
    parents[parent.empty() ? region_name(*map.territory, map.territory->elsewhere()) : parent] += regions[region];
  }
  constexpr size_t few = 46;
  if (listed.size() <= few || parents.size() < 2) return std::nullopt;
  std::vector<std::pair<std::string, Row>> rows(parents.begin(), parents.end());
  rows.emplace_back("Total", nation);
  return rows;
}

Sheet totals_sheet(const ScenarioMap& map, const std::string& word,
                   const std::vector<std::pair<std::string, Totals>>& rows) {
  const MoneyUnit money(map.nation.cost.total, map.currency());
  const auto paid = [&](const char* heading, double Cost::*part) {
    return Column<Totals>{heading, money.name,
                          [&money, part](const Totals& t) { return if_summed(t, t.cost.*part / money.size); }};
  };
  std::vector<Column<Totals>> columns{
      {"Pumps", "", &Totals::pumps},
      {"Redesign", "%", [](const Totals& t) { return percent_of(t.redesign, t.pumps); }, 1},
      {"No data", "%", [](const Totals& t) { return percent_of(t.no_data - t.not_grown, t.pumps); }, 1},
      {"Mean", "HP", [](const Totals& t) { return percent_of(t.hp, t.sized) / 100; }, 1},
      {"Array", "MWp", [](const Totals& t) { return if_summed(t, t.pv_wp / 1e6); }},
      paid("Cost", &Cost::total),
      paid("Subsidy", &Cost::subsidy)};
  if (map.nation.not_grown > 0.0005 * map.nation.pumps) {
    columns.insert(columns.begin() + 3,
                   {"Not grown", "%", [](const Totals& t) { return percent_of(t.not_grown, t.pumps); }, 1});
  }
  if (map.has_fixed_size() || map.nation.part_served > 0)
    columns.push_back({"Served", "%", [](const Totals& t) { return percent_of(t.served, t.sized); }, 1});
  if (map.nation.cost.state > 0)
    columns.insert(columns.end(), {paid("Centre", &Cost::centre), paid("State", &Cost::state)});
  columns.push_back({"Water", "million m³", [](const Totals& t) { return if_summed(t, t.water_m3 / 1e6); }});
  Sheet sheet = make_sheet("Totals by " + word, capitalised(word), rows, columns);
  sheet.ends_with_total = true;
  sheet.footnote = "Array, money and yearly water are those of the pumps that could be sized.";
  return sheet;
}

Sheet budget_sheet(const Allocation& allocation, const std::string& word,
                   const std::vector<std::pair<std::string, Allocation::Share>>& rows) {
  using Share = Allocation::Share;
  const MoneyUnit money(allocation.nation.spent, allocation.map.currency());
  Sheet sheet =
      make_sheet<Share>("The budget by " + word, capitalised(word), rows,
                        {{"Eligible", "pumps", &Share::eligible, 0},
                         {"Excluded", "pumps", &Share::excluded, 0},
                         {"Funded", "pumps", [](const Share& s) { return s.funded.pumps; }, 0},
                         {"Spent", money.name, [&](const Share& s) { return s.spent / money.size; }},
                         {"Of budget", "%", [&](const Share& s) { return percent_of(s.spent, allocation.budget); }, 1},
                         {"Area", "ha", [](const Share& s) { return s.funded.area_ha; }},
                         {"Array", "MWp", [](const Share& s) { return s.funded.pv_wp / 1e6; }}});
  sheet.ends_with_total = true;
  return sheet;
}

using Case = const ComparedCase*;

// Of a long sweep, one value in so many is shown.
size_t sweep_stride(const Comparison& comparison) {
  constexpr size_t most_of_sweep = 25;
  const auto swept = static_cast<size_t>(
      std::ranges::count_if(comparison.cases, [](const ComparedCase& each) { return !each.sweep_key.empty(); }));
  return swept / most_of_sweep + 1;
}

std::vector<std::pair<std::string, Case>> shown_cases(const Comparison& comparison) {
  const size_t stride = sweep_stride(comparison);
  std::vector<std::pair<std::string, Case>> rows;
  size_t position = 0;
  for (const ComparedCase& each : comparison.cases) {
    const bool is_shown = each.sweep_key.empty() || position++ % stride == 0 || each.map;
    if (is_shown)
      rows.emplace_back(each.name + (each.baseline > 0 && &each != &comparison.cases[each.baseline] ? " *" : ""),
                        &each);
  }
  return rows;
}

}  // namespace

Sheet sheet_of(const ScenarioMap& map) {
  return totals_sheet(map, region_word(map), rows_with_total(map, map.regions, map.nation, [&](int region) {
                        return map.regions[region].pumps > 0;
                      }));
}

std::optional<Sheet> sheet_by_parent(const ScenarioMap& map) {
  const auto rows = rows_by_parent(map, map.regions, map.nation);
  return rows ? std::optional(totals_sheet(map, "state or province", *rows)) : std::nullopt;
}

std::optional<Sheet> sheet_by_parent(const Allocation& allocation) {
  const auto rows = rows_by_parent(allocation.map, allocation.regions, allocation.nation);
  return rows ? std::optional(budget_sheet(allocation, "state or province", *rows)) : std::nullopt;
}

Sheet sheet_of_leaders(std::vector<std::pair<std::string, Totals>> rows, const Totals& all, const std::string& word,
                       const std::string& currency) {
  constexpr size_t most = 8;
  std::erase_if(rows, [](const auto& row) { return row.second.sized <= 0; });
  std::ranges::stable_sort(rows, std::greater{},
                           [](const auto& row) { return std::pair(row.second.cost.subsidy, row.second.cost.total); });
  rows.resize(std::min(rows.size(), most));
  const MoneyUnit money(rows.empty() ? 0 : rows.front().second.cost.total, currency);
  return make_sheet<Totals>(
      fmt::format("The top {}s", word), capitalised(word), rows,
      {{"Pumps", "", &Totals::sized, 0},
       {"Mean", "HP", [](const Totals& t) { return t.hp / t.sized; }, 1},
       {"Cost", money.name, [&](const Totals& t) { return t.cost.total / money.size; }},
       {"Subsidy", money.name, [&](const Totals& t) { return t.cost.subsidy / money.size; }},
       {"Of all subsidy", "%", [&](const Totals& t) { return percent_of(t.cost.subsidy, all.cost.subsidy); }, 1}});
}

Sheet payers_sheet_of(const Comparison& comparison) {
  std::vector<std::pair<std::string, Case>> rows = shown_cases(comparison);
  std::erase_if(rows, [&](const auto& row) { return row.second == &comparison.cases[row.second->baseline]; });
  const auto change = [&](Case c, double Cost::*part) {
    return c->nation.totals.cost.*part - comparison.cases[c->baseline].nation.totals.cost.*part;
  };
  double largest = 0;
  bool is_shared = false;
  for (const auto& [name, each] : rows) {
    largest = std::max({largest, std::abs(change(each, &Cost::total)), std::abs(change(each, &Cost::subsidy))});
    is_shared = is_shared || each->nation.totals.cost.state > 0 || change(each, &Cost::state) != 0;
  }
  const MoneyUnit money(largest, comparison.baseline().currency());
  const auto paid = [&](const char* heading, double Cost::*part) {
    return Column<Case>{heading, money.name, [&, part](Case c) { return change(c, part) / money.size; },
                        largest / money.size >= 500 || largest == 0 ? 0 : 1, true};
  };
  std::vector columns{paid(is_shared ? "Centre" : "Government", &Cost::centre), paid("Farmers", &Cost::beneficiary),
                      paid("In all", &Cost::total)};
  if (is_shared) columns.insert(columns.begin() + 1, paid("States", &Cost::state));
  columns.push_back(
      {"Area watered", "%",
       [&](Case c) {
         return percent_of(c->nation.totals.area_ha, comparison.cases[c->baseline].nation.totals.area_ha) - 100;
       },
       1, true});
  Sheet sheet = make_sheet("Who pays the difference", "Case", rows, columns);
  if (std::ranges::any_of(comparison.cases, &ComparedCase::baseline))
    sheet.footnote = "* Against the baseline by ETIR.";
  const auto is_unsplit = [](const ComparedCase& each) {
    return each.nation.totals.cost.centre > 0 && each.nation.totals.cost.state == 0;
  };
  if (is_shared && std::ranges::any_of(comparison.cases, is_unsplit)) {
    sheet.footnote += std::string(sheet.footnote.empty() ? "" : " ") +
                      "A subsidy that is given as one percentage is all counted as the centre's.";
  }
  return sheet;
}

Sheet sheet_of(const Comparison& comparison) {
  const std::vector<std::pair<std::string, Case>> rows = shown_cases(comparison);
  const size_t stride = sweep_stride(comparison);
  const MoneyUnit money(comparison.baseline().nation.cost.total, comparison.baseline().currency());
  const auto was = [&](Case c) -> const Totals& { return comparison.cases[c->baseline].nation.totals; };
  Sheet sheet = make_sheet<Case>(
      "What changes", "Case", rows,
      {{"Redesign", "%", [](Case c) { return percent_of(c->nation.totals.redesign, c->nation.totals.pumps); }, 1},
       {"Array", "MWp", [](Case c) { return c->nation.totals.pv_wp / 1e6; }},
       {"Cost", money.name, [&](Case c) { return c->nation.totals.cost.total / money.size; }},
       {"Subsidy", money.name, [&](Case c) { return c->nation.totals.cost.subsidy / money.size; }},
       {"Change",
        money.name,
        [&](Case c) { return (c->nation.totals.cost.subsidy - was(c).cost.subsidy) / money.size; },
        {},
        true},
       {"Like for like", money.name, [&](Case c) { return c->nation.like_for_like.subsidy / money.size; }, {}, true},
       {"Water", "million m³", [](Case c) { return c->nation.totals.water_m3 / 1e6; }},
       {"Like for like", "million m³", [](Case c) { return c->nation.like_for_like.water_m3 / 1e6; }, {}, true}});
  sheet.footnote =
      "A total falls when pumps turn to redesign. Like for like is the change over pumps that are served on both "
      "sides.";
  if (std::ranges::any_of(comparison.cases, &ComparedCase::baseline))
    sheet.footnote += " * Against the baseline by ETIR.";
  if (stride > 1) sheet.footnote += fmt::format(" One value in {} of the sweep is shown.", stride);
  return sheet;
}

Sheet regional_sheet_of(const Comparison& comparison) {
  constexpr size_t most_cases = 8;
  const ScenarioMap& map = comparison.baseline();
  const MoneyUnit money(map.nation.cost.total, map.currency());
  std::vector<std::pair<std::string, int>> rows;
  for (const int region : listed_regions(comparison)) {
    if (map.regions[region].pumps > 0) rows.emplace_back(full_name(*map.territory, region), region);
  }
  rows.emplace_back("Total", -1);
  std::vector<Column<int>> columns;
  for (const ComparedCase& each : comparison.cases) {
    if (!each.map || columns.size() == most_cases) continue;
    columns.push_back({each.name, money.name, [&](int region) {
                         const Totals& totals = (region < 0 ? each.nation : each.regions[region]).totals;
                         return if_summed(totals, totals.cost.subsidy / money.size);
                       }});
  }
  Sheet sheet = make_sheet(fmt::format("Subsidy by {} in each case", region_word(map)), capitalised(region_word(map)),
                           rows, columns);
  sheet.ends_with_total = true;
  return sheet;
}

Sheet sheet_of(const Allocation& allocation) {
  return budget_sheet(allocation, region_word(allocation.map),
                      rows_with_total(allocation.map, allocation.regions, allocation.nation, [&](int region) {
                        return allocation.regions[region].eligible + allocation.regions[region].excluded >= 0.5;
                      }));
}

Sheet spread_sheet_of(const ScenarioMap& map) {
  std::vector<std::pair<std::string, Totals>> rows;
  for (size_t i = 0; i < map.members.size(); ++i) rows.emplace_back(map.members[i], map.nation.members[i]);
  Sheet sheet = totals_sheet(map, "member", rows);
  const MoneyUnit money(map.nation.cost.total, map.currency());
  const Spread subsidy = spread_of(map.nation, "subsidy");
  const auto shown = [&](double amount) {
    return grouped(amount / money.size, subsidy.high / money.size < 5000 ? 1 : 0);
  };
  sheet.title = "Totals if the pumps were sized on one member alone";
  sheet.ends_with_total = false;
  sheet.footnote = fmt::format("The subsidy runs from {} to {} {}, and its median is {}.", shown(subsidy.low),
                               shown(subsidy.high), money.name, shown(subsidy.median));
  return sheet;
}

Sheet spread_sheet_of(const Comparison& comparison) {
  const ScenarioMap& map = comparison.baseline();
  const MoneyUnit money(map.nation.cost.total, map.currency());
  const auto column = [&](const char* heading, double Spread::*part, bool is_change) {
    const auto value = [&, part, is_change](const Case& each) {
      const Totals& was = comparison.cases[each->baseline].nation.totals;
      return spread_of(each->nation.totals, "subsidy", is_change ? &was : nullptr).*part / money.size;
    };
    return Column<Case>{heading, money.name, value, {}, is_change};
  };
  Sheet sheet =
      make_sheet<Case>("The subsidy if the pumps were sized on one member alone", "Case", shown_cases(comparison),
                       {column("Lowest", &Spread::low, false), column("Median", &Spread::median, false),
                        column("Highest", &Spread::high, false), column("Lowest change", &Spread::low, true),
                        column("Highest change", &Spread::high, true)});
  sheet.footnote = "Each member's change is from its own baseline.";
  return sheet;
}

}  // namespace sunlift
