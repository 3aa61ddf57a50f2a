#include "engine/weather/source_year.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <limits>
#include <numeric>

namespace sunlift {
namespace {

constexpr float rejected = std::numeric_limits<float>::infinity();
constexpr double false_year_share = 0.02;
constexpr double suspect_year_share = 0.25;

// False for NaN too.
bool is_usable(float value) { return value < rejected; }

}  // namespace

SourceYear::SourceYear(const WeatherSource& source, const Box& box, int year, size_t points)
    : days_(days_in_year(year)), points_(points), values_(days_ * points) {
  if (points > 0) source.read(box, year, values_);
}

std::vector<double> SourceYear::totals() const {
  std::vector<double> sums(points_, std::nan(""));
  for (size_t day = 0; day < days_; ++day) {
    for (size_t point = 0; point < points_; ++point) {
      const float value = at(day, point);
      if (is_usable(value)) sums[point] = (std::isnan(sums[point]) ? 0 : sums[point]) + std::max(value, 0.0F);
    }
  }
  return sums;
}

void SourceYear::reject_point(size_t point) {
  for (size_t day = 0; day < days_; ++day) values_[day * points_ + point] = rejected;
}

double SourceYear::reject_crossed(SourceYear& tmax, SourceYear& tmin) {
  size_t ordered = 0;
  size_t crossed = 0;
  for (size_t i = 0; i < tmax.values_.size(); ++i) {
    ordered += tmin.values_[i] <= tmax.values_[i] ? 1 : 0;
    if (tmin.values_[i] > tmax.values_[i]) {
      tmin.values_[i] = tmax.values_[i] = rejected;
      ++crossed;
    }
  }
  return crossed == 0 ? 0 : static_cast<double>(crossed) / static_cast<double>(crossed + ordered);
}

void SourceYear::fill_with_mean(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days,
                                std::vector<int>& missing, Usage& usage) const {
  std::erase_if(missing, [&](int day) {
    double sum = 0;
    double weight = 0;
    bool any_rejected = false;
    for (const Neighbour& neighbour : stencil.averaged) {
      const float value = at(day, neighbour.point);
      any_rejected |= value == rejected;
      if (!is_usable(value)) continue;
      sum += static_cast<double>(neighbour.weight) * (value + neighbour.shift_c);
      weight += neighbour.weight;
    }
    if (weight == 0) return false;
    days[day][lane] = static_cast<float>(sum / weight);
    usage.rejected_days += any_rejected ? 1 : 0;
    return true;
  });
  for (const Neighbour& neighbour : stencil.averaged) usage.points.push_back(neighbour.point);
}

Usage SourceYear::fill(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days) const {
  Usage usage;
  std::vector<int> missing(days_);
  std::iota(missing.begin(), missing.end(), 0);
  if (!stencil.averaged.empty()) fill_with_mean(stencil, lane, days, missing, usage);

  std::bitset<366> passed_over;
  for (const Neighbour& neighbour : stencil.nearest) {
    if (missing.empty()) break;
    size_t left = 0;
    for (const int day : missing) {
      const float value = at(day, neighbour.point);
      days[day][lane] = value + neighbour.shift_c;
      if (is_usable(value)) [[likely]]
        continue;
      if (value == rejected) passed_over[day] = true;
      missing[left++] = day;
    }
    if (left < missing.size()) usage.farthest_km = neighbour.distance_km;
    if (neighbour.distance_km > stencil.far_km) usage.far_days += static_cast<int>(missing.size() - left);
    usage.points.push_back(neighbour.point);
    missing.resize(left);
  }
  for (const int day : missing) days[day][lane] = std::numeric_limits<float>::quiet_NaN();
  usage.rejected_days += static_cast<int>(passed_over.count());
  return usage;
}

std::vector<DryYear> find_dry_years(LatLon point, int first_year, std::span<const double> totals_mm) {
  std::vector<double> wet;
  std::ranges::copy_if(totals_mm, std::back_inserter(wet), [](double mm) { return mm > 0; });
  std::ranges::sort(wet);
  const double median = wet.empty() ? 0 : (wet[(wet.size() - 1) / 2] + wet[wet.size() / 2]) / 2;
  std::vector<DryYear> dry;
  for (int year = 0; year < std::ssize(totals_mm); ++year) {
    const double mm = totals_mm[year];
    const bool is_false = mm == 0 || mm < false_year_share * median;
    if (is_false || mm < suspect_year_share * median) {
      dry.push_back({point, first_year + year, static_cast<float>(mm), static_cast<float>(median), is_false ? 1 : 0});
    }
  }
  return dry;
}

}  // namespace sunlift
