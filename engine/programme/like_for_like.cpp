#include "engine/programme/like_for_like.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

using Sums = ComparedTotals::Sums;

// None if any of the farms has no answer.
std::optional<Sums> paid_for(const FarmMap& map, Mix mix, double pumps) {
  Sums sums;
  for (const FarmShare& each : mix) {
    const Sizing* sizing = map.sizing(each.farm);
    if (sizing == nullptr || sizing->baseline.status != Status::ok) return std::nullopt;
    const Cost& cost = sizing->baseline.cost;
    const double count = pumps * each.share;
    sums = {sums.cost + count * cost.total,
            sums.subsidy + count * cost.subsidy,
            sums.water_m3 + count * sizing->served_litres() / 1000,
            sums.centre + count * cost.centre,
            sums.state + count * cost.state,
            sums.farmer + count * cost.beneficiary};
  }
  return sums;
}

Layer status_change(const Layer& before, const Layer& after) {
  Layer change{{.id = "status",
                .title = "Change in whether one pump serves the farm",
                .kind = LayerSpec::Kind::category,
                .decimals = 0,
                .classes = {"no change", "now needs a redesign", "now served", "no data"}},
               after.values};
  for (size_t cell = 0; cell < change.values.size(); ++cell) {
    const double was = before.values[cell];
    const double is = after.values[cell];
    if (!std::isnan(is)) change.values[cell] = was == 2 || is == 2 ? 3 : was == is ? 0 : is == 1 ? 1 : 2;
  }
  return change;
}

}  // namespace

ComparedMap compare_totals(const FarmMap& map, const FarmMap& baseline) {
  ComparedMap result{{map.nation}, {}, map.extra_layers};
  result.regions.reserve(map.regions.size());
  for (const Totals& totals : map.regions) result.regions.push_back({totals});
  for (size_t i = 0; i < map.piece_mixes.size(); ++i) {
    const Mix after = map.piece_mixes[i];
    const Mix before = baseline.piece_mixes[i];
    // Mixes of one length are of the same districts and classes. Any others can only be compared whole.
    const size_t parts = after.size() == before.size() ? after.size() : 1;
    for (size_t part = 0; part < parts; ++part) {
      const auto is = paid_for(map, parts > 1 ? after.subspan(part, 1) : after, map.piece_pumps[i]);
      const auto was = paid_for(baseline, parts > 1 ? before.subspan(part, 1) : before, baseline.piece_pumps[i]);
      if (!is || !was) continue;
      for (ComparedTotals* totals : {&result.nation, &result.regions[map.territory->pieces[i].region]}) {
        for (const auto figure :
             {&Sums::cost, &Sums::subsidy, &Sums::water_m3, &Sums::centre, &Sums::state, &Sums::farmer})
          totals->like_for_like.*figure += (*is).*figure - (*was).*figure;
      }
    }
  }
  return result;
}

std::vector<Layer> difference_layers(const FarmMap& map, const FarmMap& baseline) {
  const std::vector<Layer> before = layers_of(baseline);
  std::vector<Layer> differences;
  for (Layer& layer : layers_of(map)) {
    const auto earlier = std::ranges::find(before, layer.spec.id, [](const Layer& each) { return each.spec.id; });
    if (earlier == before.end() || layer.spec.id == "well_distance") continue;
    if (layer.spec.id == "status") differences.push_back(status_change(*earlier, layer));
    if (layer.spec.kind == LayerSpec::Kind::category || layer.spec.kind == LayerSpec::Kind::bits) continue;
    std::ranges::transform(layer.values, earlier->values, layer.values.begin(), std::minus{});
    layer.spec.title += ": the change";
    if (layer.spec.kind == LayerSpec::Kind::day) layer.spec = {layer.spec.id, layer.spec.title, "days"};
    differences.push_back(std::move(layer));
  }
  return differences;
}

}  // namespace sunlift
