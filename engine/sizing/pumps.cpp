#include "engine/sizing/pumps.hpp"

#include <algorithm>

namespace sunlift {
namespace {

// The pump types that a site allows.
class EligibleTypes {
 public:
  EligibleTypes(const Site& site, const SizingTables& tables)
      : submersible_(is_eligible(PumpType::submersible, site, tables)),
        surface_(is_eligible(PumpType::surface, site, tables)) {}

  [[nodiscard]] bool has(PumpType type) const { return type == PumpType::submersible ? submersible_ : surface_; }
  [[nodiscard]] bool empty() const { return !submersible_ && !surface_; }
  [[nodiscard]] PumpType preferred() const { return submersible_ ? PumpType::submersible : PumpType::surface; }

 private:
  bool submersible_;
  bool surface_;
};

// The most that any of the duties asks for.
struct Envelope {
  double litres_per_day = 0;
  double head_m = 0;
  double hydraulic_w = 0;

  explicit Envelope(std::span<const Duty> duties) {
    for (const Duty& duty : duties) {
      litres_per_day = std::max(litres_per_day, duty.litres_per_day);
      head_m = std::max(head_m, duty.head.total_m);
      hydraulic_w = std::max(hydraulic_w, watts_per_l_s_m * duty.flow_l_s * duty.head.total_m);
    }
  }
};

Pump rated_pump(const RatedModel& m) {
  return {.model = m.model,
          .type = m.type,
          .stages = 1,
          .hp = m.hp,
          .pv_wp = m.pv_wp,
          .head_m = m.head_m,
          .litres_per_day = m.litres_per_day,
          .shutoff_head_m = m.shutoff_head_m,
          .full_speed_l_s = m.full_speed_l_s,
          .best_efficiency = m.best_efficiency};
}

Pump staged_pump(std::string_view model, PumpType type, double stage_hp, int stages, CurvePoint point, const Site& site,
                 const CurveRules& rules) {
  const double hp = stage_hp * stages;
  return {.model = model,
          .type = type,
          .stages = stages,
          .hp = hp,
          .pv_wp = hp * rules.pv_wp_per_hp,
          .head_m = point.head_m * stages,
          .litres_per_day = point.flow_l_s * 3600 * site.hours_per_day,
          .efficiency = point.efficiency,
          .drive_efficiency = rules.inverter_efficiency * rules.motor_efficiency,
          .full_speed_l_s = point.flow_l_s};
}

Pump catalogue_pump(const PumpCurve& curve, int stages, double head_m, const Site& site, const CurveRules& rules) {
  Pump pump = staged_pump(curve.model, curve.type, curve.hp, stages, curve.at(head_m / stages), site, rules);
  if (curve.includes_motor) pump.drive_efficiency = rules.inverter_efficiency;
  pump.curve = &curve;
  return pump;
}

Pump theoretical_pump(PumpType type, double stage_hp, int stages, double head_m, const Site& site,
                      const CurveRules& rules) {
  constexpr double least_head_m = 1e-3;  // keeps the flow finite
  const double stage_head_m = head_m / stages;
  const double flow_l_s =
      stage_hp * watts_per_hp * rules.efficiency / (watts_per_l_s_m * std::max(stage_head_m, least_head_m));
  return staged_pump(theoretical_model, type, stage_hp, stages, {stage_head_m, flow_l_s, rules.efficiency}, site,
                     rules);
}

bool is_usable(const PumpCurve& curve, const EligibleTypes& types, const CurveRules& rules) {
  return types.has(curve.type) && curve.hp <= rules.sizes_hp.back();
}

Pump select_by_curves(const Site& site, const CurveRules& rules, const EligibleTypes& types,
                      std::span<const Duty> duties) {
  const Envelope most(duties);
  for (int stages = 1; stages <= rules.max_stages; ++stages) {
    if (most.head_m > rules.max_stage_head_m * stages) continue;
    for (const PumpCurve& curve : rules.catalogue) {
      const auto meets = [&](const Duty& duty) {
        const CurvePoint point = curve.at(duty.head.total_m / stages);
        return point.flow_l_s >= duty.flow_l_s && point.efficiency >= rules.min_efficiency;
      };
      if (is_usable(curve, types, rules) && std::ranges::all_of(duties, meets)) {
        return catalogue_pump(curve, stages, most.head_m, site, rules);
      }
    }
    const auto size =
        std::ranges::lower_bound(rules.sizes_hp, most.hydraulic_w / rules.efficiency / watts_per_hp / stages);
    if (size != rules.sizes_hp.end())
      return theoretical_pump(types.preferred(), *size, stages, most.head_m, site, rules);
  }
  return {};
}

std::vector<Pump> candidates_by_curves(const Site& site, const CurveRules& rules, const EligibleTypes& types,
                                       double head_m) {
  std::vector<Pump> pumps;
  pumps.reserve(2 * rules.sizes_hp.size());
  double fewer_stages_hp = 0;  // a further stage is only for what fewer cannot do
  for (int stages = 1; stages <= rules.max_stages; ++stages) {
    if (head_m > rules.max_stage_head_m * stages) continue;
    for (const PumpCurve& curve : rules.catalogue) {
      const CurvePoint point = curve.at(head_m / stages);
      if (is_usable(curve, types, rules) && point.flow_l_s > 0 && point.efficiency >= rules.min_efficiency &&
          curve.hp * stages > fewer_stages_hp) {
        pumps.push_back(catalogue_pump(curve, stages, head_m, site, rules));
      }
    }
    for (const double hp : rules.sizes_hp) {
      if (hp * stages > fewer_stages_hp)
        pumps.push_back(theoretical_pump(types.preferred(), hp, stages, head_m, site, rules));
    }
    fewer_stages_hp = rules.sizes_hp.back() * stages;
  }
  if (!rules.catalogue.empty()) std::ranges::stable_sort(pumps, {}, &Pump::hp);
  return pumps;
}

}  // namespace

bool is_eligible(PumpType type, const Site& site, const SizingTables& tables) {
  if (site.pump_type && *site.pump_type != type) return false;
  const bool tube_well = site.source.type == SourceType::tube_well;
  if (site.printed_rules) return tube_well == (type == PumpType::submersible);
  const double deepest_m = site.source.depth_m * (1 + site.outlook.deeper_water_percent.value_or(0) / 100);
  return type == PumpType::submersible ||
         ((!tube_well || tables.head.surface_pump_on_tube_well) && deepest_m <= tables.head.max_suction_m);
}

Pump select_pump(const Site& site, const SizingTables& tables, std::span<const Duty> duties) {
  const EligibleTypes types(site, tables);
  if (types.empty()) return {};
  if (tables.selection == SizingTables::Selection::curves) return select_by_curves(site, tables.curves, types, duties);
  const Envelope most(duties);
  for (const RatedModel& model : tables.models) {
    if (model.motor == site.motor && types.has(model.type) && model.head_m >= most.head_m &&
        model.litres_per_day >= most.litres_per_day) {
      return rated_pump(model);
    }
  }
  return {};
}

std::vector<Pump> candidate_pumps(const Site& site, const SizingTables& tables, double head_m) {
  return candidate_pumps(site, tables, head_m, {});
}

std::vector<Pump> candidate_pumps(const Site& site, const SizingTables& tables, double head_m,
                                  const PumpLimits& limits) {
  const EligibleTypes types(site, tables);
  if (types.empty()) return {};
  if (tables.selection == SizingTables::Selection::curves)
    return candidates_by_curves(site, tables.curves, types, head_m);
  std::vector<Pump> pumps;
  for (const RatedModel& model : tables.models) {
    if (model.hp < limits.least_hp || model.hp > limits.most_hp ||
        model.pv_wp * model.best_efficiency < limits.least_useful_wp)
      continue;
    if (model.motor != site.motor || !types.has(model.type) || model.head_m < head_m) continue;
    if (pumps.empty()) pumps.reserve(limits.least_hp > 0 ? 8 : tables.models.size() / 2);
    pumps.push_back(rated_pump(model));
  }
  return pumps;
}

std::set<double> sizes_on_offer(const SizingTables& tables) {
  std::set<double> sizes(tables.curves.sizes_hp.begin(), tables.curves.sizes_hp.end());
  for (const RatedModel& model : tables.models) sizes.insert(model.hp);
  for (const PumpCurve& curve : tables.curves.catalogue) sizes.insert(curve.hp);
  return sizes;
}

Pump rated_at(Pump pump, double head_m, const Site& site) {
  pump.head_m = head_m;
  pump.full_speed_l_s = pump.hp * watts_per_hp * pump.efficiency / (watts_per_l_s_m * head_m);
  pump.litres_per_day = pump.full_speed_l_s * 3600 * site.hours_per_day;
  return pump;
}

double water_share_of_array(const RatedModel& model) {
  constexpr double rated_sun_hours = 7.15;
  return watts_per_l_s_m * model.litres_per_day / 3600 * model.head_m / (model.pv_wp * rated_sun_hours);
}

}  // namespace sunlift
