// Spending a budget on whole pumps to get the most of them, or the most land watered.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace sunlift {

/// Pumps that could be funded, all alike.
struct Candidate {
  int region = 0;
  std::int64_t pumps = 0;
  double cost = 0;  // to the budget, of each
};

/// A region's pumps are always funded cheapest first. Where a floor and a cap conflict, the cap holds.
struct RegionRule {
  double value = 1;  // of each of its pumps: 1, or the hectares that it waters

  /// Rounded up to whole pumps; or down, if the budget cannot bear every floor rounded up.
  double floor_money = 0;
  double cap_money = std::numeric_limits<double>::infinity();
  double floor_pumps = 0;
  double cap_pumps = std::numeric_limits<double>::infinity();
};

struct Spending {
  std::vector<std::int64_t> pumps;  // for each candidate; those that tie share in proportion to their pumps
  double spent = 0;
  double value = 0;
  double bound = 0;  // that no spending can exceed; equal to `value` if that is proved the best
};

/// Branch and bound, which gives up its proof after about `max_steps`. Throws InputError if the floors cost more
/// than the budget.
Spending spend_budget(std::span<const Candidate> candidates, std::span<const RegionRule> regions, double budget,
                      std::int64_t max_steps = 50'000'000);

}  // namespace sunlift
