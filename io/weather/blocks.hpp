// A loop that the compiler vectorises at -O2, which it does only for a known number of rounds.
#pragma once

#include <cstddef>

namespace sunlift {

/// Calls `body(i)` for each i below `count`. No call may read what another writes.
template <class Body>
[[gnu::always_inline]] inline void for_each_in_blocks(size_t count, Body body) {
  constexpr size_t block = 8;
  const size_t whole = count / block * block;
#ifndef __clang__
#pragma GCC ivdep
#endif
  for (size_t i = 0; i < whole; ++i) body(i);
  for (size_t i = whole; i < count; ++i) body(i);
}

}  // namespace sunlift
