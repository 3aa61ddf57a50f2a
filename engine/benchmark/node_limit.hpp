// The arithmetic limit of many cores at once, and the share of it that the water balance reaches.
#pragma once

#include "kernels/peak.hpp"

namespace sunlift {

/// Operations a second, over all of `threads`. They take their turns together, so that two threads of one core are
/// never timed at different work, and the fastest turn of each kind counts.
kernels::BalanceAgainstPeak measure_node(int threads, int turns);

}  // namespace sunlift
