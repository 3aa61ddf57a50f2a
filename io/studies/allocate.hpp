// Spreading a budget over the regions or the cells of a scenario.
#pragma once

#include <vector>

#include "io/studies/planner.hpp"

namespace sunlift {

struct Allocation {
  enum class Goal { pumps, area };

  struct Share {
    double eligible = 0;  // whole pumps that are sized and not excluded
    double excluded = 0;  // sized, but excluded
    double spent = 0;
    Totals funded;
  };

  ScenarioMap map;
  Remarks remarks;
  Goal goal = Goal::pumps;
  bool by_cells = false;
  std::string pays;  // the part of the cost that the budget bears: subsidy, centre, state or cost
  double budget = 0;

  std::vector<Share> regions;  // with one more for Territory::elsewhere()
  Share nation;
  std::vector<double> piece_pumps;  // funded
  std::vector<double> piece_spent;
  std::vector<double> piece_excluded;  // shares of the area

  // In pumps or hectares, by the goal. They are equal if the allocation is proved the best.
  double value = 0;
  double bound = 0;
};

/// Runs the scenario, and spends the budget of its [allocate] section.
Allocation allocate(const Planner& planner, const Settings& scenario);

/// funded, spent and excluded.
std::vector<Layer> layers_of(const Allocation& allocation);

}  // namespace sunlift
