#include "engine/programme/boundary.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace sunlift {
namespace {

constexpr double held = 0.9;            // of a region's land in the store's cells, that makes it one of the store's
constexpr double stray = 0.1;           // and below which it is a neighbour
constexpr double largest_stray = 0.25;  // of a cell, that a neighbour can get from outlines that disagree

// In cells.
struct Fit {
  double whole = 0;
  double kept = 0;
  double sure = 0;  // in cells that are wholly inside

  void add(const Fit& more) { *this = {whole + more.whole, kept + more.kept, sure + more.sure}; }
  [[nodiscard]] double share() const { return whole > 0 ? kept / whole : 0; }
};

}  // namespace

void keep_within_boundary(std::span<std::vector<CellShare>> overlaps, std::span<const std::string> parents,
                          const Land& land) {
  std::vector<Fit> fits(overlaps.size());
  std::map<std::string_view, Fit> parent_fits;
  const auto group_of = [&](size_t region) {
    return parents[region].empty() ? fits[region] : parent_fits[parents[region]];
  };
  std::vector<size_t> order(overlaps.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> room(land.cells.size());
  // The regions that fit best take their room first, and the fits are then measured again. At first all have room.
  for (int round = 0; round < 3; ++round) {
    std::ranges::transform(land.cells, room.begin(), &Cell::inside_share);
    parent_fits.clear();
    for (const size_t region : order) {
      fits[region] = {};
      for (const auto [cell, share] : overlaps[region]) {
        const double kept = std::min(share, room[cell]);
        if (round > 0) room[cell] -= kept;
        if (land.cells[cell].inside())
          fits[region].add({share, kept, land.cells[cell].inside_share > 0.999 ? share : 0});
      }
      parent_fits[parents[region]].add(fits[region]);
    }
    std::ranges::stable_sort(order, std::greater{}, [&](size_t region) {
      const Fit group = group_of(region);
      return std::tuple(std::min(group.share(), held), group.kept, fits[region].share());
    });
  }

  double claimed = 0;
  Fit all;
  Fit members;
  for (const size_t region : order) {
    for (const CellShare& part : overlaps[region]) claimed += part.share;
    all.add(fits[region]);
    if (fits[region].share() >= held || group_of(region).share() >= held) members.add(fits[region]);
  }
  const bool holds_all = all.kept >= 0.98 * claimed;  // and so also small islands, whose outlines agree least
  // How far the outlines stray from the boundary, outwards and inwards. An enclave can fit into that by chance.
  const double strayed =
      members.whole - members.kept + std::min(std::reduce(room.begin(), room.end()), 0.01 * all.kept);
  std::ranges::transform(land.cells, room.begin(), &Cell::inside_share);
  for (const size_t region : order) {
    const Fit group = group_of(region);
    const bool is_enclave = group.kept < strayed && group.sure < group.whole / 2;
    const bool is_member = !is_enclave && std::max(fits[region].share(), group.share()) >= held;
    const bool is_neighbour =
        !is_member && members.kept >= held * all.kept && (is_enclave || fits[region].share() < stray);
    for (auto& [cell, share] : overlaps[region]) {
      if (!land.cells[cell].inside()) share = 0;
      if (holds_all) continue;
      if (!is_member) share = std::clamp(room[cell], 0.0, share);
      if (is_neighbour && share < largest_stray) share = 0;
      room[cell] -= share;
    }
  }
}

}  // namespace sunlift
