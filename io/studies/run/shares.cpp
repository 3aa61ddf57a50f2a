#include "io/studies/run/shares.hpp"

#include <thread>

#include "io/store/packing.hpp"

namespace sunlift {
namespace {

// The kernels take as long for one cell as for a whole tile, and the other stages take longer for each cell.
double cost_of(const Tile& tile) { return 24 + static_cast<double>(tile.inside().count()); }

// A run of neighbouring tiles, so that the rank reads only its own part of the weather.
std::vector<int> share_of(const Land& land, std::string_view to_do, int rank, int ranks) {
  std::vector<double> costs(to_do.size());
  double total = 0;
  for (int tile = 0; tile < std::ssize(to_do); ++tile)
    total += costs[tile] = to_do[tile] != 0 ? cost_of({land, tile}) : 0;
  std::vector<int> tiles;
  double before = 0;
  for (int tile = 0; tile < std::ssize(to_do); before += costs[tile++]) {
    if (to_do[tile] != 0 && rank == static_cast<int>((before + costs[tile] / 2) / total * ranks)) tiles.push_back(tile);
  }
  return tiles;
}

}  // namespace

void simulate_share(const RunPlan& plan, std::string_view to_do, const Cluster* cluster,
                    std::function<void(TileResult)> accept, Profile& profile) {
  const Study& study = plan.description.study;
  ResultSink sink = chunk_packer(study);
  sink.accept = std::move(accept);
  sink.accepts_at_once = true;
  const auto [rank, ranks] = cluster != nullptr ? std::pair(cluster->rank(), cluster->size()) : std::pair(0, 1);
  simulate_tiles(study, plan.weather, share_of(study.land, to_do, rank, ranks), sink, profile);
}

void pause_for_messages() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

}  // namespace sunlift
