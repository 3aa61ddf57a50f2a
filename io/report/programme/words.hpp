// Sentences on a map or an allocation, and its sums of money in words.
#pragma once

#include <string>

#include "io/report/programme/results.hpp"

namespace sunlift {

/// Rupees, lakh or crore: the one in which `largest` is easy to read.
struct MoneyUnit {
  MoneyUnit(double largest, const std::string& currency);

  double size = 1;
  std::string name;
};

/// "INR 2,000 crore". It takes the unit of `beside`, if that is larger.
std::string money_words(double amount, const std::string& currency, double beside = 0);

/// A sentence or two on the result.
std::string headline(const ScenarioMap& map);
std::string headline(const Allocation& allocation);

/// The shares that are not sized, need no water or are watered in part. Empty if there are none.
std::string pumps_left_words(const Totals& totals, bool is_fixed);

/// The plots, the source and the subsidy.
std::string farm_words(const ScenarioMap& map);

/// Where the weather, the depths, the prices and the outlines came from.
std::string origin_words(const ScenarioMap& map);

/// For a map of several stores, how many its pumps serve and the range of the subsidy, after a space. Otherwise empty.
std::string members_words(const ScenarioMap& map);

}  // namespace sunlift
