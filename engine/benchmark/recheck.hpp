// Working some of a store's cells out again with the readable, double-precision kernels.
#pragma once

#include "engine/simulation/results.hpp"

namespace sunlift {

struct Recheck {
  int cells = 0;
  double worst_et0_mm = 0;   // of any day
  double worst_etir_mm = 0;  // of any month's need or crop ET
  /// The monthly balances that are out by over 0.1 mm. Rounding moves a rare refill by a day, and so into another
  /// month.
  double moved_share = 0;

  [[nodiscard]] bool passes() const {
    return cells > 0 && worst_et0_mm < 0.01 && worst_etir_mm < 0.01 && moved_share < 0.005;
  }
};

/// Takes one cell from each of up to `tiles` tiles that are spread over the store, with all its calendars.
Recheck recheck(const Results& results, int tiles);

}  // namespace sunlift
