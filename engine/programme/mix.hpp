// The farms that stand in one place, each with its share of the place's pumps.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace sunlift {

inline constexpr int no_farm = -1;

struct FarmShare {
  int farm = no_farm;  // as it is without weather or depth, and where a crop does not grow
  double share = 1;
  int not_grown = -1;  // an index into FarmMap::not_grown, if that is why
};

/// One farm, unless the farms are the districts' usual ones.
using Mix = std::span<const FarmShare>;

/// The largest share that has a farm, or failing that the largest.
inline FarmShare leading_share(Mix mix) {
  const auto rank = [](const FarmShare& each) { return std::pair(each.farm != no_farm, each.share); };
  return mix.empty() ? FarmShare{} : std::ranges::max(mix, {}, rank);
}

/// A mix for each of some places.
class Mixes {
 public:
  Mixes() = default;
  explicit Mixes(size_t places) : runs_(places) {}

  [[nodiscard]] size_t size() const { return runs_.size(); }
  Mix operator[](size_t place) const { return Mix(shares).subspan(runs_[place].first, runs_[place].second); }

  /// Gives the place all the shares that were added since the last call.
  void close(size_t place) {
    runs_[place] = {closed_, shares.size() - closed_};
    closed_ = shares.size();
  }

  std::vector<FarmShare> shares;

 private:
  std::vector<std::pair<size_t, size_t>> runs_;
  size_t closed_ = 0;
};

}  // namespace sunlift
