// Within a region every pump has one value, so the cheapest are always best, and its floor and cap become counts.
// What lies between them is a bounded knapsack, in which only the count of pumps of each distinct value is free.
#include "engine/programme/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

using Count = std::int64_t;

// So that three pumps at a third of the budget are affordable, however the third was rounded.
constexpr double rounding_slack = 1e-12;

// Pumps at one cost, and the things that they are drawn from.
struct Lot {
  Count pumps = 0;
  std::vector<std::pair<size_t, Count>> sources;

  void add(size_t source, Count count) {
    pumps += count;
    sources.emplace_back(source, count);
  }

  /// Calls give(source, count) with whole counts in proportion, which add up to `taken`.
  template <class Give>
  void share(Count taken, Give give) const {
    Count seen = 0;
    Count given = 0;
    for (const auto& [source, count] : sources) {
      seen += count;
      const auto due = static_cast<Count>((static_cast<__int128>(taken) * seen + pumps / 2) / pumps);
      give(source, due - given);
      given = due;
    }
  }
};

// Lots by rising cost.
struct Ladder {
  std::map<double, Lot> lots;

  [[nodiscard]] double cost_of_first(Count count) const {
    double sum = 0;
    for (auto lot = lots.begin(); lot != lots.end() && count > 0; ++lot) {
      sum += lot->first * std::min(count, lot->second.pumps);
      count -= lot->second.pumps;
    }
    return sum;
  }

  /// The pumps that `money` buys, with a fraction of the last.
  [[nodiscard]] double bought_by(double money) const {
    double count = 0;
    for (const auto& [cost, lot] : lots) {
      if (cost > 0 && cost * lot.pumps > money) return count + std::max(money, 0.0) / cost;
      money -= cost * lot.pumps;
      count += lot.pumps;
    }
    return count;
  }

  [[nodiscard]] Count affordable(double money) const {
    return static_cast<Count>(bought_by(money * (1 + rounding_slack)));
  }

  template <class Give>
  void share(Count taken, Give give) const {
    for (auto lot = lots.begin(); lot != lots.end() && taken > 0; ++lot) {
      lot->second.share(std::min(taken, lot->second.pumps), give);
      taken -= lot->second.pumps;
    }
  }
};

// The pumps above the floors and within the caps, with a ladder for each distinct value.
class Knapsack {
 public:
  using Ladders = std::map<double, Ladder, std::greater<>>;

  Knapsack(const Ladders& ladders, double money, Count max_steps) : steps_left_(max_steps) {
    for (const auto& [value, ladder] : ladders) {
      for (const auto& [cost, lot] : ladder.lots) items_.push_back({kinds_.size(), value, cost, lot.pumps});
      kinds_.push_back({value, &ladder});
    }
    std::ranges::stable_sort(items_, {}, [](const Item& item) { return item.cost / item.value; });
    counts_.resize(kinds_.size());
    if (kinds_.empty()) return;
    branch(0, money, 0);
    if (gave_up_) gap = std::max(0.0, relax(0, money).value - best_value_);
  }

  std::vector<Count> best;  // for each ladder
  double gap = 0;

 private:
  struct Kind {
    double value;
    const Ladder* ladder;
  };
  struct Item {
    size_t kind;
    double value;
    double cost;
    Count pumps;
  };
  struct Relaxed {
    double value = 0;
    double of_first_kind = 0;
  };

  // The best from the kinds `first` and later, if pumps could be cut.
  Relaxed relax(size_t first, double money) {
    Relaxed relaxed;
    for (const Item& item : items_) {
      --steps_left_;
      if (item.kind < first) continue;
      const double count = item.cost > 0 ? std::clamp<double>(money / item.cost, 0, item.pumps) : item.pumps;
      relaxed.value += count * item.value;
      if (item.kind == first) relaxed.of_first_kind += count;
      if (count < item.pumps) break;
      money -= count * item.cost;
    }
    return relaxed;
  }

  void branch(size_t index, double money, double value) {
    const Kind& kind = kinds_[index];
    const Count most = kind.ladder->affordable(money);
    steps_left_ -= std::ssize(kind.ladder->lots);
    if (index + 1 == kinds_.size()) {
      counts_[index] = most;
      if (!best.empty() && value + most * kind.value <= best_value_) return;
      best_value_ = value + most * kind.value;
      best = counts_;
      return;
    }
    const auto attempt = [&](Count count) {
      const double left = money - kind.ladder->cost_of_first(count);
      const double reached = value + count * kind.value;
      if (!best.empty()) {
        if (reached + relax(index + 1, left).value <= best_value_ * (1 + rounding_slack)) return false;
        gave_up_ = gave_up_ || steps_left_ < 0;
        if (gave_up_) return false;
      }
      counts_[index] = count;
      branch(index + 1, left, reached);
      return true;
    };
    // The bound is concave in the count, so it only falls on either side of its peak.
    const Count peak = std::min(most, static_cast<Count>(relax(index, money).of_first_kind));
    for (Count count = peak; count >= 0 && attempt(count);) --count;
    for (Count count = peak + 1; count <= most && attempt(count);) ++count;
  }

  std::vector<Kind> kinds_;
  std::vector<Item> items_;  // the most value for money first
  std::vector<Count> counts_;
  double best_value_ = 0;
  Count steps_left_;
  bool gave_up_ = false;
};

Count cap_of(const Ladder& ladder, const RegionRule& rule) {
  return static_cast<Count>(std::min<double>(ladder.affordable(rule.cap_money), rule.cap_pumps));
}

// Sets the count that each region gets before any other is considered. Returns the money that is left.
double meet_floors(std::span<const Ladder> ladders, std::span<const RegionRule> regions, double budget,
                   std::span<Count> floors) {
  double cost = 0;
  for (const bool round_up : {true, false}) {
    cost = 0;
    for (size_t region = 0; region < regions.size(); ++region) {
      const Ladder& ladder = ladders[region];
      const RegionRule& rule = regions[region];
      const double for_money = round_up ? std::ceil(ladder.bought_by(rule.floor_money * (1 - rounding_slack)))
                                        : ladder.affordable(rule.floor_money);
      floors[region] = std::min<double>(std::max(for_money, std::ceil(rule.floor_pumps)), cap_of(ladder, rule));
      cost += ladder.cost_of_first(floors[region]);
    }
    if (cost <= budget * (1 + rounding_slack)) return budget * (1 + rounding_slack) - cost;
  }
  throw InputError(fmt::format(
      "the regions' floors cost {:.0f}, which is more than the budget of {:.0f}. Lower them, or raise the budget.",
      cost, budget));
}

}  // namespace

Spending spend_budget(std::span<const Candidate> candidates, std::span<const RegionRule> regions, double budget,
                      std::int64_t max_steps) {
  std::vector<Ladder> ladders(regions.size());
  for (size_t i = 0; i < candidates.size(); ++i) {
    if (candidates[i].pumps > 0) ladders[candidates[i].region].lots[candidates[i].cost].add(i, candidates[i].pumps);
  }
  std::vector<Count> counts(regions.size());
  const double money = meet_floors(ladders, regions, budget, counts);

  Knapsack::Ladders open;
  for (size_t region = 0; region < regions.size(); ++region) {
    const Count cap = cap_of(ladders[region], regions[region]);
    Count below = 0;
    for (const auto& [cost, lot] : ladders[region].lots) {
      const Count free = std::min(below + lot.pumps, cap) - std::max(below, counts[region]);
      if (free > 0 && regions[region].value > 0) open[regions[region].value].lots[cost].add(region, free);
      below += lot.pumps;
    }
  }
  const Knapsack knapsack(open, money, max_steps);
  auto taken = knapsack.best.begin();
  for (const auto& [value, ladder] : open) {
    ladder.share(*taken++, [&](size_t region, Count count) { counts[region] += count; });
  }

  Spending spending{std::vector<Count>(candidates.size())};
  for (size_t region = 0; region < regions.size(); ++region) {
    ladders[region].share(counts[region], [&](size_t candidate, Count count) { spending.pumps[candidate] = count; });
    spending.spent += ladders[region].cost_of_first(counts[region]);
    spending.value += regions[region].value * counts[region];
  }
  spending.bound = spending.value + knapsack.gap;
  return spending;
}

}  // namespace sunlift
