// All of a store but its large arrays: what it covers, where it came from, and each cell's land.
#pragma once

#include <array>
#include <string>

#include "engine/simulation/results.hpp"
#include "io/store/layout.hpp"

namespace sunlift {

/// Each is JSON, but for the last.
struct Provenance {
  std::string config;   // the run's, with its defaults filled in
  std::string inputs;   // each file's path, size and checksum
  std::string weather;  // each variable's origin, and notes on reading them
  std::string quality;  // what was repaired

  std::string fingerprint;  // of all that the results depend on; empty in a store of the first release
};

struct StoreDescription {
  Study study;
  Provenance provenance;

  /// Whether it has arrays of vapour pressure, wind and radiation.
  std::array<bool, 3> has_optional{};

  [[nodiscard]] bool has(StoreArray array) const {
    const int optional = static_cast<int>(array) - static_cast<int>(StoreArray::vapour_pressure);
    return optional < 0 || has_optional[optional];
  }
};

/// The study's text, without its cells. Equal studies have equal texts.
std::string study_text(const StoreDescription& description);

/// Adds the global attributes, the last of which marks the store as finished.
void write_description(hid_t file, const StoreDescription& description);

/// Throws InputError, which names `path`, for a file that is no finished store of a known format.
StoreDescription read_description(hid_t file, const std::string& path);

}  // namespace sunlift
