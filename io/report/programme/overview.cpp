#include "io/report/programme/overview.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/programme/figures.hpp"
#include "engine/programme/overview.hpp"
#include "io/report/programme/figures.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

using Items = std::vector<Overview::Item>;

Items payers_of(const Cost& cost, const std::string& currency) {
  Items payers;
  const bool is_shared = cost.state > 0;
  for (const auto& [payer, sum] : {std::pair{is_shared ? "Centre" : "Government", cost.centre},
                                   {"States", cost.state},
                                   {"Farmers", cost.beneficiary}}) {
    if (sum > 0) payers.push_back({payer, money_words(sum, currency, cost.total), sum / cost.total});
  }
  return payers;
}

// The rarest of the large sizes share the last bar.
Items sizes_of(const Pumps& pumps, double sized) {
  constexpr size_t most_bars = 7;
  Items sizes;
  for (const auto& [hp, count] : pumps_by_size(pumps)) {
    if (count < 0.0005 * sized) continue;
    if (sizes.size() < most_bars) {
      sizes.push_back({fmt::format("{:g} HP", hp)});
    } else if (!sizes.back().label.ends_with("+")) {
      sizes.back().label += " +";
    }
    sizes.back().share += count / sized;
    sizes.back().value = in_lakhs(sizes.back().share * sized);
  }
  return sizes;
}

Sheet leaders_of(const ScenarioMap& map, const Pumps& pumps, std::span<const Totals> regions, const Totals& all) {
  const std::vector<Totals> districts =
      map.division == Division::state ? district_totals(pumps) : std::vector<Totals>();
  std::vector<std::pair<std::string, Totals>> rows;
  for (int i = 0; i < std::ssize(districts); ++i) {
    const District& district = (*map.farmland->districts)[i];
    rows.emplace_back(fmt::format("{} ({})", district.name, district.state), districts[i]);
  }
  for (int i = 0; districts.empty() && i < std::ssize(regions); ++i)
    rows.emplace_back(full_name(*map.territory, i), regions[i]);
  return sheet_of_leaders(std::move(rows), all, districts.empty() ? region_word(map) : "district", map.currency());
}

Items assumptions_of(const ScenarioMap& map, const Pumps& pumps, const Cost& cost) {
  const ConfigFile file = ConfigFile::builtin("trials.csv");
  const Table table = Table::from_text(file.text, file.name, {{"subject", "percent"}});
  const auto cell = [&](size_t row, std::string_view column) { return table.setting(row, table.column({column})); };
  std::vector<Trial> trials;
  for (size_t row = 0; row < table.rows(); ++row) {
    const int subject = cell(row, "subject").choice({"prices", "holdings", "depth", "efficiency", "pumping_days"});
    trials.push_back({static_cast<Trial::Subject>(subject), 1 + cell(row, "percent").number(any_number) / 100});
  }
  const bool of_subsidy = cost.subsidy > 0;
  Items items;
  for (const TrialResult& result : run_trials(pumps, trials)) {
    const size_t row = items.size();
    const double change = of_subsidy ? result.subsidy : result.cost;
    const std::string condition =
        fmt::format(fmt::runtime(cell(row, "if_words").text()), std::abs(cell(row, "percent").number(any_number)));
    items.push_back(
        {fmt::format(
             "If {}, the {}{} {} by {:.0f}%, or {}.", condition, of_subsidy ? "subsidy" : "cost",
             pumps.are_all_sized ? " for these pumps" : "", change < 0 ? "falls" : "rises", 100 * std::abs(change),
             money_words(std::abs(change) * (of_subsidy ? cost.subsidy : cost.total), map.currency(), cost.total)),
         cell(row, "why").text(), std::abs(change)});
  }
  std::ranges::stable_sort(items, std::greater{}, &Overview::Item::share);
  items.resize(std::min<size_t>(items.size(), 3));
  std::erase_if(items, [](const Overview::Item& item) { return item.share == 0; });
  return items;
}

Overview overview_of(const ScenarioMap& map, const Pumps& pumps, std::span<const Totals> regions, const Totals& all) {
  const std::string& currency = map.currency();
  return {{{pumps.are_all_sized     ? "pumps funded"
            : map.has_assumed_pumps ? "pumps (an assumed number)"
                                    : "pumps",
            in_lakhs(all.pumps)},
           {"the mean pump", grouped(percent_of(all.hp, all.sized) / 100, 1) + " HP"},
           {"the whole cost", money_words(all.cost.total, currency)},
           {"of it is subsidy", money_words(all.cost.subsidy, currency, all.cost.total)}},
          payers_of(all.cost, currency),
          sizes_of(pumps, all.sized),
          leaders_of(map, pumps, regions, all),
          assumptions_of(map, pumps, all.cost),
          pumps_left_words(all, map.has_fixed_size())};
}

}  // namespace

Overview overview_of(const ScenarioMap& map) {
  return overview_of(map, {map, map.piece_pumps}, map.regions, map.nation);
}

Overview overview_of(const Allocation& allocation) {
  std::vector<Totals> regions;
  for (const Allocation::Share& share : allocation.regions) regions.push_back(share.funded);
  return overview_of(allocation.map, {allocation.map, allocation.piece_pumps, true}, regions, allocation.nation.funded);
}

}  // namespace sunlift
