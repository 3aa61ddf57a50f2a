// Which of a map's pumps are eligible, and which of those a budget funds.
#pragma once

#include "engine/programme/budget.hpp"
#include "engine/programme/layers.hpp"

namespace sunlift {

struct Funding {
  enum class Goal { pumps, area };
  struct Share {
    double eligible = 0;  // whole pumps that are sized and not excluded
    double excluded = 0;  // sized, but excluded
    double spent = 0;
    Totals funded;

    Share& operator+=(const Share& other) {
      eligible += other.eligible;
      excluded += other.excluded;
      spent += other.spent;
      funded += other.funded;
      return *this;
    }
  };

  // What is given.
  Goal goal = Goal::pumps;
  bool by_cells = false;
  std::string pays;  // the part of the cost that the budget bears: subsidy, centre, state or cost
  double budget = 0;
  std::vector<double> piece_excluded;  // shares of the area
  // What is found.
  std::vector<Share> regions;  // with one more for Territory::elsewhere()
  Share nation;
  std::vector<double> piece_pumps;  // funded
  std::vector<double> piece_spent;
  // In pumps or hectares, by the goal. They are equal if the allocation is proved the best.
  double value = 0;
  double bound = 0;
  Remarks remarks;
};

/// A place with no value passes.
struct Threshold {
  double above = std::numeric_limits<double>::infinity();
  double below = -std::numeric_limits<double>::infinity();
  [[nodiscard]] bool excludes(double value) const { return value > above || value < below; }
};

// Each adds to Funding::piece_excluded, and judges each part of a cell by its own value.
void exclude_regions(Funding& funding, const FarmMap& map, std::span<const int> regions);
void exclude_by_layer(Funding& funding, const FarmMap& map, std::string_view layer, Threshold limit);
/// Under other outlines than the map's, a cell is excluded by the share of its land that is.
void exclude_by_level(Funding& funding, const FarmMap& map, const Level& level, Threshold limit);

/// `limits` are those of each region. Throws InputError if there is nothing to fund, or the floors cost too much.
void fund(Funding& funding, const FarmMap& map, std::vector<RegionRule> limits);

/// funded, spent and excluded.
std::vector<Layer> layers_of(const Funding& funding, const FarmMap& map);

}  // namespace sunlift
