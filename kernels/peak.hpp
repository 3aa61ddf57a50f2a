// The arithmetic limit of a core, to set a kernel's speed against.
#pragma once

namespace sunlift::kernels {

/// Single-precision operations a second on this thread, counting each lane, when none waits for another or for
/// memory. A fused multiply-add counts as one. Takes some tens of milliseconds.
double measure_peak_operations();

}  // namespace sunlift::kernels
