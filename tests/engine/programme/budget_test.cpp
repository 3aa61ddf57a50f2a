#include "engine/programme/budget.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

struct BudgetCase {
  std::vector<Candidate> candidates;
  std::vector<RegionRule> regions;
  double budget = 0;
};

// Small enough to try every allocation. Its floors are in pumps, and within its caps.
BudgetCase random_budget_case(unsigned seed) {
  std::mt19937 random(seed);
  const auto from = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  BudgetCase made{.budget = static_cast<double>(from(0, 120))};
  const int regions = from(1, 4);
  for (int region = 0; region < regions; ++region) {
    RegionRule rule{.value = seed % 3 == 0 ? 1 : from(1, 12) / 4.0};
    if (from(0, 2) == 0) rule.cap_money = from(20, 60);
    if (from(0, 3) == 0) rule.cap_pumps = from(1, 4);
    if (from(0, 2) == 0) rule.floor_pumps = 1;
    made.regions.push_back(rule);
    for (int i = from(1, 2); i > 0; --i)
      made.candidates.push_back({region, from(1, 3), static_cast<double>(from(0, 20))});
  }
  return made;
}

// The value of an allocation, or -1 if it breaks a rule.
double value_if_allowed(const BudgetCase& given, std::span<const std::int64_t> counts) {
  std::vector<double> pumps(given.regions.size());
  std::vector<double> spent(given.regions.size());
  for (size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] < 0 || counts[i] > given.candidates[i].pumps) return -1;
    pumps[given.candidates[i].region] += counts[i];
    spent[given.candidates[i].region] += counts[i] * given.candidates[i].cost;
  }
  double value = 0;
  double total = 0;
  for (size_t region = 0; region < pumps.size(); ++region) {
    const RegionRule& rule = given.regions[region];
    if (pumps[region] < rule.floor_pumps || pumps[region] > rule.cap_pumps || spent[region] > rule.cap_money) return -1;
    value += pumps[region] * rule.value;
    total += spent[region];
  }
  return total <= given.budget ? value : -1;
}

double brute_force(const BudgetCase& given) {
  std::vector<std::int64_t> counts(given.candidates.size());
  for (double best = -1;;) {
    best = std::max(best, value_if_allowed(given, counts));
    size_t digit = 0;
    while (digit < counts.size() && ++counts[digit] > given.candidates[digit].pumps) counts[digit++] = 0;
    if (digit == counts.size()) return best;
  }
}

TEST(Budget, MatchesBruteForce) {
  int refused = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    const BudgetCase given = random_budget_case(seed);
    const double best = brute_force(given);
    if (best < 0) {
      EXPECT_THROW(spend_budget(given.candidates, given.regions, given.budget), InputError) << seed;
      ++refused;
      continue;
    }
    const Spending spending = spend_budget(given.candidates, given.regions, given.budget);
    ASSERT_EQ(value_if_allowed(given, spending.pumps), best) << seed;
    ASSERT_EQ(spending.value, best) << seed;
    ASSERT_EQ(spending.bound, best) << seed;
  }
  EXPECT_GT(refused, 0);
}

TEST(Budget, StatesATrueGapWhenItGivesUp) {
  int short_of_best = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    const BudgetCase given = random_budget_case(seed);
    const double best = brute_force(given);
    if (best < 0) continue;
    const Spending spending = spend_budget(given.candidates, given.regions, given.budget, 0);
    ASSERT_EQ(value_if_allowed(given, spending.pumps), spending.value) << seed;
    ASSERT_GE(spending.bound, best) << seed;
    ASSERT_LE(spending.bound - spending.value, std::ranges::max(given.regions, {}, &RegionRule::value).value) << seed;
    short_of_best += spending.value < best ? 1 : 0;
  }
  EXPECT_GT(short_of_best, 0);
}

TEST(Budget, RoundsFloorsUpUnlessTheBudgetCannotBearIt) {
  const std::vector<Candidate> candidates{{0, 100, 1}, {1, 100, 30}};
  const std::vector<RegionRule> regions{{.floor_money = 50}, {.floor_money = 50}};
  EXPECT_EQ(spend_budget(candidates, regions, 120).pumps, (std::vector<std::int64_t>{60, 2}));
  EXPECT_EQ(spend_budget(candidates, regions, 100).pumps, (std::vector<std::int64_t>{70, 1}));
}

TEST(Budget, SharesTiesInProportion) {
  const std::vector<Candidate> candidates{{0, 3'000'000, 7}, {1, 600'000, 7}, {1, 400'000, 7}};
  EXPECT_EQ(spend_budget(candidates, std::vector<RegionRule>(2), 7 * 400'000).pumps,
            (std::vector<std::int64_t>{300'000, 60'000, 40'000}));
}

}  // namespace
}  // namespace sunlift
