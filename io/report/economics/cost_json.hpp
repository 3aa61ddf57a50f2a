// A life-cycle cost as JSON, which an appraisal and a field test both give.
#pragma once

#include "engine/economics/life_cycle.hpp"
#include "io/report/economics/presentation.hpp"

namespace sunlift::economics {

inline Json cost_json(const LifeCycleCost& cost) {
  Json json;
  json["installed"] = cost.installed;
  json["recurrent"] = cost.recurrent;
  json["life_cycle_cost"] = cost.total;
  json["cost_per_m3"] = cost.per_m3;
  json["cost_per_m4"] = cost.per_m4;
  json["capital_share"] = cost.capital_share;
  json["recurrent_share"] = cost.total > 0 ? 1 - cost.capital_share : 0;
  json["recurrent_intensity"] = cost.recurrent_intensity;
  json["benefit_cost_ratio"] = or_null(cost.benefit_cost_ratio);
  return json;
}

}  // namespace sunlift::economics
