// Results rounded and worded for reading, which the terminal and the briefing both show.
#pragma once

#include <string>
#include <vector>
#include "io/report/programme/results.hpp"
#include "io/text/layout.hpp"

namespace sunlift {

/// The first column holds names, and the others numbers.
struct Sheet {
  std::string title;
  std::vector<std::string> headings;
  std::vector<std::string> units;
  std::vector<std::vector<std::string>> rows;
  bool ends_with_total = false;
  std::string footnote;
};

/// Rupees, lakh or crore: the one in which `largest` is easy to read.
struct MoneyUnit {
  MoneyUnit(double largest, const std::string& currency);

  double size = 1;
  std::string name;
};

/// "INR 2,000 crore". It takes the unit of `beside`, if that is larger.
std::string money_words(double amount, const std::string& currency, double beside = 0);

Sheet sheet_of(const ScenarioMap& map);
Sheet sheet_of(const Comparison& comparison);
Sheet sheet_of(const Allocation& allocation);

/// The same by state, for a result with too many districts to take in.
std::optional<Sheet> sheet_by_parent(const ScenarioMap& map);
std::optional<Sheet> sheet_by_parent(const Allocation& allocation);

/// The few of `rows` that have the most subsidy. `word` is what each is called.
Sheet sheet_of_leaders(std::vector<std::pair<std::string, Totals>> rows, const Totals& all, const std::string& word,
                       const std::string& currency);

/// Each what-if's change in cost, by payer.
Sheet payers_sheet_of(const Comparison& comparison);

/// The subsidy in each region, with a column for each of the first few cases that have a map.
Sheet regional_sheet_of(const Comparison& comparison);

/// A sentence or two on the result.
std::string headline(const ScenarioMap& map);
std::string headline(const Allocation& allocation);

/// The shares that are not sized, need no water or are watered in part. Empty if there are none.
std::string pumps_left_words(const Totals& totals, bool is_fixed);

/// The plots, the source and the subsidy.
std::string farm_words(const ScenarioMap& map);

/// Where the weather, the depths, the prices and the outlines came from.
std::string origin_words(const ScenarioMap& map);

}  // namespace sunlift
