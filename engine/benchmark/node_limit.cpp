#include "engine/benchmark/node_limit.hpp"

#include <algorithm>
#include <barrier>
#include <chrono>
#include <thread>
#include <vector>

namespace sunlift {

kernels::BalanceAgainstPeak measure_node(int threads, int turns) {
  using Clock = std::chrono::steady_clock;
  struct Turn {
    Clock::time_point start;
    Clock::time_point end;
    double operations = 0;
  };
  constexpr std::chrono::milliseconds turn_length(2);
  // By thread. The even turns are the limit's.
  std::vector<std::vector<Turn>> taken(threads, std::vector<Turn>(2 * static_cast<size_t>(turns)));
  std::barrier together(threads);
  const auto work = [&](std::vector<Turn>& own) {
    kernels::ProbeSlices slices;
    for (size_t i = 0; i < own.size(); ++i) {
      together.arrive_and_wait();
      Turn turn{Clock::now()};
      for (turn.end = turn.start; turn.end - turn.start < turn_length; turn.end = Clock::now())
        turn.operations += i % 2 == 0 ? slices.run_peak() : slices.run_balance();
      own[i] = turn;
    }
  };
  {
    std::vector<std::jthread> team;
    team.reserve(threads);
    for (std::vector<Turn>& own : taken) team.emplace_back(work, std::ref(own));
  }
  // A thread's own time leaves out its wait to start and to end, unless the threads did not run at once at all.
  kernels::BalanceAgainstPeak best;
  for (size_t i = 0; i < taken.front().size(); ++i) {
    Turn all{Clock::time_point::max(), Clock::time_point::min()};
    double own_rates = 0;
    for (const std::vector<Turn>& own : taken) {
      all = {std::min(all.start, own[i].start), std::max(all.end, own[i].end), all.operations + own[i].operations};
      own_rates += own[i].operations / std::chrono::duration<double>(own[i].end - own[i].start).count();
    }
    const bool ran_at_once = all.end - all.start < turn_length * 5 / 4;
    double& kind = i % 2 == 0 ? best.peak : best.balance;
    kind = std::max(
        kind, ran_at_once ? own_rates : all.operations / std::chrono::duration<double>(all.end - all.start).count());
  }
  return best;
}

}  // namespace sunlift
