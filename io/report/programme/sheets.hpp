// Tables of results, rounded for reading, which the terminal and the briefing both show.
#pragma once

#include <string>
#include <vector>
#include "io/report/programme/words.hpp"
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

/// Of several stores: the nation's totals on each alone; and how far each case's subsidy differs among them.
Sheet spread_sheet_of(const ScenarioMap& map);
Sheet spread_sheet_of(const Comparison& comparison);

/// The subsidy in each region, with a column for each of the first few cases that have a map.
Sheet regional_sheet_of(const Comparison& comparison);

}  // namespace sunlift
