// What the fuzz targets share. A parser may refuse any input with an InputError; all else that goes wrong is a finding.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "engine/core/error.hpp"

namespace sunlift::fuzz {

/// Each target defines this.
void take(std::string_view input);

template <class Action>
void unless_refused(Action action) {
  try {
    action();
  } catch (const InputError&) {
    return;
  }
}

inline void require(bool condition) {
  if (!condition) std::abort();
}

}  // namespace sunlift::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  sunlift::fuzz::unless_refused([&] { sunlift::fuzz::take({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
