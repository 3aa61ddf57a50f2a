// The rows of totals of a map, a comparison or an allocation, and the names of their regions.
#pragma once

#include <span>
#include <string>
#include <vector>
#include "engine/programme/figures.hpp"
#include "io/report/programme/results.hpp"

namespace sunlift {

/// A row for each region that lies in the store or has pumps, and one for the nation.
struct RegionFigures {
  struct Row {
    int region = 0;
    Figures figures;
  };
  std::vector<Row> rows;
  Figures nation;
};

RegionFigures figures_of(const ScenarioMap& map);
RegionFigures figures_of(const Allocation& allocation);

/// A case's totals in a region, or in the nation, and their changes. Every case of a comparison has the same ids.
Figures figures_of(const Comparison& comparison, const ComparedCase& what_if, std::optional<int> region = std::nullopt);

/// The regions that figures_of() has rows for.
std::vector<int> listed_regions(const ScenarioMap& map);
std::vector<int> listed_regions(const Comparison& comparison);

const std::string& region_name(const Territory& territory, int region);
const std::string& parent_name(const Territory& territory, int region);
bool has_parents(const Territory& territory);
/// "Nalanda (Bihar)"
std::string full_name(const Territory& territory, int region);
/// What one of the map's regions is called: "district" or "region".
std::string region_word(const ScenarioMap& map);

/// For each case, a name that is safe for a folder and is no other case's.
std::vector<std::string> folder_names(const Comparison& comparison);

}  // namespace sunlift
