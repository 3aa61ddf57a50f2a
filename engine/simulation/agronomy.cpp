#include "engine/simulation/agronomy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"

namespace sunlift {
namespace {

template <class Row>
int index_by_name(const std::vector<Row>& rows, std::string_view kind, std::string_view name) {
  const auto exact = std::ranges::find(rows, name, &Named::id);
  if (exact != rows.end()) return static_cast<int>(exact - rows.begin());

  // Ids come first, so that a user's new row wins over an alias that a built-in row has.
  const std::string folded = fold_name(name);
  const auto same = [&](const std::string& other) { return !folded.empty() && fold_name(other) == folded; };
  auto found = std::ranges::find_if(rows, same, &Named::id);
  if (found == rows.end()) {
    found = std::ranges::find_if(
        rows, [&](const Row& row) { return same(row.name) || std::ranges::any_of(row.aliases, same); });
  }
  if (found != rows.end()) return static_cast<int>(found - rows.begin());

  std::vector<std::string> ids;
  ids.reserve(rows.size());
  for (const Row& row : rows) ids.push_back(row.id);
  throw InputError(unknown_name_message(kind, name, ids));
}

}  // namespace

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
