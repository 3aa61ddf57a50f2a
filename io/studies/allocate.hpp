// Spreading a budget over the regions or the cells of a scenario.
#pragma once

#include "io/studies/planner.hpp"

namespace sunlift {

/// Runs the scenario, and spends the budget of its [allocate] section.
Allocation allocate(const Planner& planner, const Settings& given);

}  // namespace sunlift
