// Where a run's time goes.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <string_view>

namespace sunlift {

enum class Stage { prepare, checksum, read, regrid, repair, et0, balance, etir, compress, write, finish };

inline constexpr std::array<std::string_view, 11> stage_names{
    "prepare", "checksum", "read", "regrid", "repair", "et0", "balance", "etir", "compress", "write", "finish"};

using StageSeconds = std::array<double, stage_names.size()>;

/// Sums the time of all threads. Safe to share among them.
class Profile {
 public:
  /// Returns what `work` does.
  template <class Work>
  decltype(auto) time(Stage stage, Work&& work) {
    const Stopwatch watch{nanoseconds_[static_cast<size_t>(stage)]};
    return work();
  }

  [[nodiscard]] StageSeconds seconds() const {
    StageSeconds all;
    for (size_t stage = 0; stage < all.size(); ++stage) all[stage] = static_cast<double>(nanoseconds_[stage]) / 1e9;
    return all;
  }

 private:
  struct Stopwatch {
    std::atomic<std::int64_t>& total;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    ~Stopwatch() { total += std::chrono::nanoseconds(std::chrono::steady_clock::now() - start).count(); }
  };

  std::array<std::atomic<std::int64_t>, stage_names.size()> nanoseconds_{};
};

}  // namespace sunlift
