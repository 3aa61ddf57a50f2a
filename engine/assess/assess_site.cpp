#include "engine/assess/assess_site.hpp"

#include <fmt/format.h>

#include "engine/core/error.hpp"
#include "engine/sizing/plots.hpp"

namespace sunlift {
namespace {

using Scope = Inquiry::Scope;

void run_daily(Assessment& found, std::optional<SiteSupply>& supply, const Site& site, const CountryRules& rules,
               bool by_reliability, const SunTable& sun) {
  try {
    supply.emplace(site, found.sizing.demand, sun, rules.supply);
    found.reliability = std::make_shared<Reliability>(assess_reliability(site, rules.tables, found.sizing, *supply));
    if (by_reliability) adopt_reliable_size(found.sizing, *found.reliability, site, rules.tables, *supply);
  } catch (const InputError& error) {
    // A place outside the store, or too many plots, need not stop the manuals' rule. A damaged store must.
    if (by_reliability || error.has_place()) throw;
    supply.reset();
    found.not_simulated = std::string("Reliability was not simulated: ") + error.what();
  }
}

}  // namespace

std::vector<std::string> Assessment::warnings() const {
  std::vector<std::string> all;
  if (!not_simulated.empty()) all.push_back(not_simulated);
  if (const Operation* run = operation(); run != nullptr && !is_reliable()) {
    all.push_back(fmt::format("This pump gives {} good years in {}.{}", run->good_years, run->years(),
                              reliability->reliable.operation && !reliability->is_fixed
                                  ? " Set sizing = \"reliable\" for one that gives enough."
                                  : ""));
  }
  if (reliability && sizing.by_reliability && reliability->record.years() < 10) {
    all.push_back(fmt::format("The store has only {} of the ten years that reliability should be judged on.",
                              reliability->record.years()));
  }
  return all;
}

namespace {

// Adds to `found`, which has the site's sizing.
void look_further(Assessment& found, const Site& site, const CountryRules& rules, Inquiry inquiry,
                  const DemandTable* table, const SunTable* sun) {
  std::optional<SunTable> own_sun;
  std::optional<SiteSupply> supply;
  if (table != nullptr && site.location) {
    if (sun == nullptr) sun = &own_sun.emplace(*table);
    run_daily(found, supply, site, rules, inquiry.by_reliability, *sun);
  } else if (inquiry.by_reliability) {
    throw InputError("reliability comes from daily weather. Give a store, and lat and lon, or leave out `sizing`.");
  }
  if (inquiry.scope < Scope::appraisal) return;

  if (!rules.terms && inquiry.scope > Scope::appraisal)
    throw InputError("the country has no prices to appraise by. Name its `economics` in countries.csv.");
  const auto appraise = [&](const Sizing& sizing, const Operation* run, bool is_reliable) {
    return rules.terms ? appraise_pump(site, rules.tables, sizing, run, *rules.terms, is_reliable)
                       : economics::Appraisal{};
  };
  found.appraisal =
      std::make_shared<economics::Appraisal>(appraise(found.sizing, found.operation(), found.is_reliable()));
  if (inquiry.scope < Scope::studies) return;

  const auto resize = [&](const Site& other) {
    Sizing sizing = assess_site(other, rules, {.by_reliability = inquiry.by_reliability}, table, sun).sizing;
    constexpr double nearly_all = 0.99;
    if (sizing.baseline.served_share < nearly_all) sizing.baseline = {Status::redesign, sizing.baseline.duty};
    return sizing;
  };
  const auto studies = std::make_shared<economics::Studies>(
      economics::run_studies({site, rules.tables, rules.supply, *rules.terms, found.sizing, *found.appraisal, table,
                              supply ? &*supply : nullptr, resize},
                             inquiry.scope == Scope::curves));
  if (found.reliability && !inquiry.by_reliability && found.reliability->verdict != SizeVerdict::right) {
    const auto& [design, rig, run] = found.reliability->reliable;
    if (run) studies->reliable_pump = appraise({.demand = found.sizing.demand, .baseline = design}, &*run, true);
  }
  found.studies = studies;
}

}  // namespace

Assessment assess_site(const Site& site, const CountryRules& rules, Inquiry inquiry, const DemandTable* table,
                       const SunTable* sun) {
  const SiteTable own(site, table);
  if (own.get() != table) return assess_site(site, rules, inquiry, own.get());
  if (site.takes_largest && inquiry.by_reliability) {
    Site tried = site;
    tried.takes_largest = false;
    Assessment reliable = assess_site(tried, rules, inquiry, table, sun);
    tried.hp = largest_subsidised_hp(site, rules.tables, reliable.sizing.state);
    const Design& design = reliable.sizing.baseline;
    if (design.status == Status::ok && design.pump.hp <= tried.hp) return reliable;
    return assess_site(tried, rules, {inquiry.scope}, table, sun);
  }
  Assessment found{size_site(site, rules.tables, table)};
  if (inquiry.scope == Scope::sizing && !inquiry.by_reliability) return found;
  const Sizing whole = found.sizing;
  const double share = whole.baseline.served_share;
  if (share == 1 || share == 0) {
    look_further(found, site, rules, inquiry, table, sun);
    return found;
  }
  // A pump of fixed size is judged on the part of the farm that it waters.
  Site part = site;
  scale_need(part, share);
  part.hp = whole.baseline.pump.hp;
  found.sizing.demand = demand_of(part, table);
  found.sizing.demand.sun = whole.demand.sun;
  found.sizing.baseline.duty = whole.baseline.served_duty();
  found.sizing.baseline.served_share = 1;
  look_further(found, part, rules, inquiry, table, sun);
  found.sizing = whole;
  return found;
}

}  // namespace sunlift
