// The arithmetic limit of a core, to set a kernel's speed against.
#pragma once

#include <memory>

namespace sunlift::kernels {

/// Single-precision operations a second on this thread, counting each lane, when none waits for another or for
/// memory. A fused multiply-add counts as one. Takes a tenth of a second.
double measure_peak_operations();

/// Operations a second on this thread.
struct BalanceAgainstPeak {
  double balance = 0;
  double peak = 0;

  [[nodiscard]] double share() const { return balance / peak; }
};

/// Each runs for about a tenth of a millisecond, and returns its count of operations.
class ProbeSlices {
 public:
  ProbeSlices();
  ~ProbeSlices();

  /// A loop in which no operation waits for another.
  double run_peak();
  /// The water balance, on ten years of made-up weather.
  double run_balance();

 private:
  class MadeUpTile;
  std::unique_ptr<MadeUpTile> tile_;
};

/// Runs the two slices by turns, and gives the fastest of each. A shared host slows most slices but seldom all, and
/// whatever lasts slows both.
BalanceAgainstPeak measure_balance_against_peak(double seconds);

}  // namespace sunlift::kernels
