// A baseline against named what-ifs, or against a sweep of one key.
#pragma once

#include "io/studies/planner.hpp"

namespace sunlift {

inline constexpr size_t max_what_ifs = 100;
inline constexpr size_t max_sweep_values = 10'000;

/// Runs the scenario, each of its [what_if.NAME] tables of changed keys, and its [sweep] of key with values, or with
/// from, to and step.
Comparison compare(const Planner& planner, const Settings& scenario);

}  // namespace sunlift
