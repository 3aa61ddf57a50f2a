#include "engine/programme/totals.hpp"

#include <cmath>
#include <limits>

namespace sunlift {
namespace {

void add_cost(Cost& sum, const Cost& cost, double count) {
  sum.total += count * cost.total;
  sum.subsidy += count * cost.subsidy;
  sum.centre += count * cost.centre;
  sum.state += count * cost.state;
  sum.beneficiary += count * cost.beneficiary;
}

}  // namespace

void Totals::add(double count, const Sizing* sizing, double area_m2, std::span<const double> extra_values,
                 std::span<const LayerSpec> layers) {
  pumps += count;
  if (!is_sized(sizing)) {
    (sizing == nullptr ? no_data : sizing->baseline.status == Status::redesign ? redesign : no_need) += count;
    return;
  }
  const Design& design = sizing->baseline;
  sized += count;
  hp += count * design.pump.hp;
  pv_wp += count * design.pump.pv_wp;
  add_cost(cost, design.cost, count);
  water_m3 += count * sizing->served_litres() / 1000;
  area_ha += count * design.served_share * area_m2 / 10'000;
  served += count * design.served_share;
  if (design.served_share < 1) part_served += count;
  if (extras.size() < extra_values.size()) extras.resize(extra_values.size());
  bool has_pair = true;
  for (size_t i = 0; i < layers.size(); ++i) has_pair = has_pair && !(layers[i].paired && std::isnan(extra_values[i]));
  for (size_t i = 0; i < extra_values.size(); ++i) {
    if (std::isnan(extra_values[i]) || (!has_pair && layers[i].paired)) continue;
    extras[i].sum += count * extra_values[i];
    extras[i].pumps += count;
  }
}

Totals& Totals::operator+=(const Totals& other) {
  for (const auto part : {&Totals::pumps, &Totals::sized, &Totals::no_need, &Totals::redesign, &Totals::no_data,
                          &Totals::hp, &Totals::pv_wp, &Totals::water_m3, &Totals::area_ha, &Totals::not_grown,
                          &Totals::served, &Totals::part_served}) {
    this->*part += other.*part;
  }
  add_cost(cost, other.cost, 1);
  if (extras.size() < other.extras.size()) extras.resize(other.extras.size());
  for (size_t i = 0; i < other.extras.size(); ++i) {
    extras[i].sum += other.extras[i].sum;
    extras[i].pumps += other.extras[i].pumps;
  }
  return *this;
}

double Totals::extra(size_t index, LayerSpec::Total how) const {
  if (index >= extras.size() || extras[index].pumps <= 0) return std::numeric_limits<double>::quiet_NaN();
  return how == LayerSpec::Total::mean ? extras[index].sum / extras[index].pumps : extras[index].sum;
}

}  // namespace sunlift
