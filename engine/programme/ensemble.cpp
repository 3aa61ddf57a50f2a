#include "engine/programme/ensemble.hpp"

#include <cmath>
#include <numeric>

#include "engine/programme/layers.hpp"

namespace sunlift {
namespace {

class MemberJoiner {
 public:
  MemberJoiner(FarmMap& map, std::span<const FarmMap* const> members, int served)
      : map_(map), members_(members), served_(served) {
    for (const FarmMap* member : members) taken_as_.emplace_back(member->farms.size(), no_farm);
  }

  void join(Mixes FarmMap::*mixes, std::vector<int>& leading_farms) {
    Mixes& joined = map_.*mixes = Mixes((members_.front()->*mixes).size());
    for (size_t place = 0; place < joined.size(); ++place) {
      const auto mix_of = [&](size_t member) { return (members_[member]->*mixes)[place]; };
      std::vector<size_t> order(members_.size());
      std::iota(order.begin(), order.end(), 0);
      // Every member has the same farms in a place, unless it has no weather there.
      const Mix whole = mix_of(std::ranges::max(order, {}, [&](size_t member) { return mix_of(member).size(); }));
      for (size_t i = 0; i < whole.size(); ++i) {
        const auto share_of = [&](size_t member) {
          return mix_of(member).size() == whole.size() ? mix_of(member)[i] : FarmShare{no_farm, whole[i].share};
        };
        std::ranges::nth_element(order, order.begin() + served_ - 1, {}, [&](size_t member) {
          const Sizing* sizing = members_[member]->sizing(share_of(member).farm);
          return std::pair(sizing == nullptr, sizing == nullptr ? PumpRank{} : pump_rank(*sizing));
        });
        joined.shares.push_back(take(order[served_ - 1], share_of(order[served_ - 1])));
      }
      joined.close(place);
      leading_farms.push_back(leading_share(joined[place]).farm);
    }
  }

 private:
  FarmShare take(size_t member, FarmShare share) {
    const FarmMap& from = *members_[member];
    if (share.not_grown >= 0) {
      map_.not_grown.push_back(from.not_grown[share.not_grown]);
      share.not_grown = static_cast<int>(map_.not_grown.size()) - 1;
    }
    if (share.farm == no_farm) return share;
    int& own = taken_as_[member][share.farm];
    if (own == no_farm) {
      own = static_cast<int>(map_.farms.size());
      map_.farms.emplace_back(from.farms[share.farm]).member = static_cast<int>(member);
      const auto copy = [&](auto SizedFarms::*part) {
        const auto& all = from.sized.*part;
        const size_t each = all.size() / from.farms.size();
        std::copy_n(all.begin() + share.farm * each, each, std::back_inserter(map_.sized.*part));
      };
      copy(&SizedFarms::sizings);
      copy(&SizedFarms::plantings);
      copy(&SizedFarms::extras);
      copy(&SizedFarms::warnings);
    }
    share.farm = own;
    return share;
  }

  FarmMap& map_;
  std::span<const FarmMap* const> members_;
  int served_;
  std::vector<std::vector<int>> taken_as_;  // by member and farm
};

// The least and the most of some layers, over the members that have a value.
std::vector<Layer> spread_layers_of(std::span<const FarmMap* const> members) {
  std::vector<Layer> spread;
  for (const FarmMap* member : members) {
    const std::vector<Layer> layers = layers_of(*member);
    size_t next = 0;
    for (const char* id : {"hp", "demand", "water"}) {
      const Layer& own = find_layer(layers, id);
      for (const bool is_high : {false, true}) {
        if (next == spread.size()) {
          LayerSpec& spec = spread.emplace_back(own).spec;
          spec.id += is_high ? "_high" : "_low";
          spec.title += is_high ? ": the highest among the members" : ": the lowest among the members";
        }
        std::vector<double>& values = spread[next++].values;
        std::ranges::transform(values, own.values, values.begin(),
                               [&](double a, double b) { return is_high ? std::fmax(a, b) : std::fmin(a, b); });
      }
    }
  }
  for (size_t low = 0; low < spread.size(); low += 2) {
    std::vector<double> both = spread[low].values;
    both.insert(both.end(), spread[low + 1].values.begin(), spread[low + 1].values.end());
    spread[low].scale = spread[low + 1].scale = both;
  }
  return spread;
}

}  // namespace

int members_in_share(double share, size_t members) {
  return std::clamp(static_cast<int>(std::ceil(share * static_cast<double>(members) - 1e-9)), 1,
                    static_cast<int>(members));
}

void join_members(FarmMap& map, std::span<const FarmMap* const> members, int served) {
  map.extra_layers = members.front()->extra_layers;
  for (const FarmMap* member : members) {
    map.member_tables.push_back(member->table);
    for (const FarmKind& kind : member->kinds) map.member_rules.push_back(kind.rules);
  }
  MemberJoiner joiner(map, members, served);
  joiner.join(&FarmMap::cell_mixes, map.cell_farms);
  joiner.join(&FarmMap::piece_mixes, map.piece_farms);
  map.spread_layers = spread_layers_of(members);
}

void add_members_totals(FarmMap& map, std::span<const FarmMap* const> members) {
  for (const FarmMap* member : members) {
    map.nation.members.push_back(member->nation);
    for (size_t region = 0; region < map.regions.size(); ++region)
      map.regions[region].members.push_back(member->regions[region]);
  }
}

}  // namespace sunlift
