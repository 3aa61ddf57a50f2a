// Released names of the advice beside an answer.
#pragma once

#include "engine/sizing/advice.hpp"

namespace sunlift {

/// By the manual's share alone, whatever water is lifted.
[[deprecated("give the Sizing")]] std::optional<YearlyEnergy> yearly_energy(const Pump& pump,
                                                                            const SizingTables& tables);

}  // namespace sunlift
