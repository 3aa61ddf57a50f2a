#include "engine/sizing/cost.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

using Basis = BillItem::Basis;

double to_paisa(double amount) { return std::round(amount * 100) / 100; }

const PriceBand& band_for(const std::vector<PriceBand>& bands, double size, const std::string& id,
                          std::string_view unit) {
  const auto band = std::ranges::find_if(bands, [&](const PriceBand& other) { return size <= other.up_to; });
  if (band == bands.end()) {
    throw InputError(fmt::format("'{0}' has no price at {1:g} {2}. Give one, as prices.{0}.{3:.0f}{2} = PRICE.", id,
                                 size, unit, std::ceil(size)));
  }
  return *band;
}

// Calls `visit` with each line of the bill. Items that go by weight come last in the tables, and carry the rest.
template <class Visit>
BillTotals walk_bill(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, Visit visit) {
  double weight_kg = 0;
  double untaxed = 0;
  double taxed = 0;
  for (const BillItem& item : tables.bill) {
    if (!is_billed(item, site)) continue;
    const PriceBand& band = item.basis == Basis::pipe_m ? band_for(item.bands, duty.head.pipe_mm, item.id, "mm")
                                                        : band_for(item.bands, pump.hp / pump.stages, item.id, "hp");
    const auto by_rule = [&]() -> double {
      constexpr double rounding_slack = 1e-9;
      switch (item.basis) {
        case Basis::stage:
          return band.quantity * pump.stages;
        case Basis::pv_wp:
          return band.quantity * pump.pv_wp;
        case Basis::cable_m:
          return band.quantity * site.cable_m;
        case Basis::pipe_m:
          return band.quantity * site.pipe.length_m;
        case Basis::daily_m3:
          return std::ceil(band.quantity * duty.litres_per_day / 1000 - rounding_slack);
        case Basis::weight_kg:
          return band.quantity * weight_kg;
      }
      return 0;
    };
    const BillLine line{&item, item.quantity ? *item.quantity : by_rule(), band.price * site.price_factor, &band};
    weight_kg += line.quantity * band.weight_kg;
    (item.taxed ? taxed : untaxed) += line.amount();
    visit(line);
  }
  return total_bill(untaxed, taxed, tables);
}

double price_of(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, int state) {
  if (tables.costing == SizingTables::Costing::bill) {
    return walk_bill(pump, duty, site, tables, [](const BillLine& /*line*/) {}).total;
  }
  const PriceZone& zone = tables.zones[tables.states[state].zone];
  return band_for(zone.bands, pump.hp / pump.stages, zone.id, "hp").price * pump.stages * site.price_factor;
}

// The price on which the centre pays its share.
double centre_price(double price, const Pump& pump, const Site& site, const SizingTables& tables, int state) {
  if (!site.subsidy.has_state_terms || tables.costing != SizingTables::Costing::benchmark) return price;
  const PriceZone& zone = tables.zones[tables.states[state].zone];
  const std::optional<double> benchmark = band_for(zone.bands, pump.hp / pump.stages, zone.id, "hp").benchmark;
  return benchmark ? std::min(price, *benchmark * pump.stages * site.price_factor) : price;
}

}  // namespace

bool is_direct_well(const Site& site) {
  return site.application == Application::irrigation && site.source.type == SourceType::tube_well && site.lift_m == 0;
}

double list_price(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, int state) try {
  return price_of(pump, duty, site, tables, state);
} catch (const InputError&) {
  return std::numeric_limits<double>::infinity();
}

int state_of(const Site& site, const SizingTables& tables) {
  if (site.state) return *site.state;
  return site.location && tables.state_at ? tables.state_at(*site.location) : 0;
}

double subsidy_share(const Site& site, const SizingTables& tables, int state) {
  const Subsidy& rule = site.subsidy;
  const State& terms = tables.states[state];
  return rule.centre_share.value_or(terms.centre_share) +
         rule.state_share.value_or(terms.state_share + (rule.is_sc_st ? terms.sc_st_share : 0));
}

std::optional<double> subsidy_limit_hp(const Site& site, const SizingTables& tables, int state) {
  const std::optional<double>& own = tables.states[state].max_hp;
  return site.subsidy.has_state_max_hp && own ? own : site.subsidy.max_hp;
}

Cost cost_of(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables, int state) {
  if (!pump) return {};
  const Subsidy& rule = site.subsidy;
  const double total = to_paisa(price_of(pump, duty, site, tables, state));
  const State& terms = tables.states[state];
  const std::optional<double> max_hp = subsidy_limit_hp(site, tables, state);
  Pump largest_supported = pump;
  double supported = total;
  if (max_hp && pump.hp > *max_hp) {
    largest_supported.hp = *max_hp;
    largest_supported.pv_wp *= *max_hp / pump.hp;
    supported = std::min(total, price_of(largest_supported, duty, site, tables, state));
  }
  const double whole_centre_share = rule.centre_share.value_or(terms.centre_share);
  const double centre_base = centre_price(supported, largest_supported, site, tables, state);
  const double centre_share = whole_centre_share * (centre_base < supported ? centre_base / supported : 1);
  const bool is_made_up = terms.makes_up && !rule.state_share;
  const double share = subsidy_share(site, tables, state) - (is_made_up ? 0 : whole_centre_share - centre_share);

  // A cap, or shares that add up to more than the whole, cut both parts alike.
  const double subsidy = to_paisa(std::min(std::min(share, 1.0) * supported, rule.cap.value_or(total)));
  const double centre = share > 0 ? to_paisa(subsidy * centre_share / share) : 0;
  return {total, subsidy, centre, to_paisa(subsidy - centre), to_paisa(total - subsidy)};
}

Cost cost_of(const Pump& pump, double litres_per_day, const Site& site, const SizingTables& tables, int state) {
  return cost_of(pump, duty_for(site, tables, litres_per_day), site, tables, state);
}

Bill bill_of(const Pump& pump, double litres_per_day, const Site& site, const SizingTables& tables) {
  return bill_of(pump, duty_for(site, tables, litres_per_day), site, tables);
}

Bill bill_of(const Pump& pump, const Duty& duty, const Site& site, const SizingTables& tables) {
  Bill bill;
  if (!pump || tables.costing != SizingTables::Costing::bill) return bill;
  bill.lines.reserve(tables.bill.size());
  bill.totals = walk_bill(pump, duty, site, tables, [&](const BillLine& line) { bill.lines.push_back(line); });
  return bill;
}

BillTotals total_bill(double untaxed, double taxed, const SizingTables& tables) {
  const double contingency = (untaxed + taxed) * tables.contingency_share;
  const double vat = taxed * (1 + tables.contingency_share) * tables.vat_share;
  return {untaxed, taxed, contingency, vat, to_paisa(untaxed + taxed + contingency + vat)};
}

}  // namespace sunlift
