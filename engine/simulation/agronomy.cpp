#include "engine/simulation/agronomy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/index_by_name.hpp"

namespace sunlift {

int CropTraits::season_days() const {
  constexpr double rounding_slack = 1e-9;
  const double total = std::accumulate(stage_days.begin(), stage_days.end(), 0.0);
  return static_cast<int>(std::min(std::ceil(total - rounding_slack), 365.0));
}

std::optional<double> Method::efficiency_for(const CropTraits& crop) const {
  if (!crop.ponded()) return efficiency;
  return ponded_efficiency > 0 ? std::optional(ponded_efficiency) : std::nullopt;
}

std::string schedule_name(double depth_mm) { return depth_mm > 0 ? fmt::format("{}mm", depth_mm) : "refill"; }

int Agronomy::crop_index(std::string_view name) const { return index_by_name(crops, "crop", name); }
int Agronomy::soil_index(std::string_view name) const { return index_by_name(soils, "soil", name); }
int Agronomy::method_index(std::string_view name) const { return index_by_name(methods, "method", name); }

}  // namespace sunlift
