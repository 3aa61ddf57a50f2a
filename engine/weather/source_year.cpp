#include "engine/weather/source_year.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <cmath>
#include <limits>
#include <numeric>

namespace sunlift {
namespace {

constexpr float rejected = std::numeric_limits<float>::infinity();
constexpr float false_zero = std::numeric_limits<float>::max();
constexpr auto zero_fahrenheit_c = static_cast<float>(-160 / 9.0);
constexpr double false_year_share = 0.02;
constexpr double suspect_year_share = 0.25;

// False for NaN too.
bool is_usable(float value) { return value < false_zero; }

bool is_zero_reading(float value) { return value == 0 || value == zero_fahrenheit_c; }

// Most years have none of what is looked for, and a loop of a fixed length with no exit is vectorised.
template <class Test>
bool any_index(size_t count, Test test) {
  constexpr size_t block = 64;
  int found = 0;
  size_t first = 0;
  for (; first + block <= count && found == 0; first += block) {
    for (size_t i = 0; i < block; ++i) found |= test(first + i);
  }
  for (; first < count && found == 0; ++first) found |= test(first);
  return found != 0;
}

bool has_zero_reading(std::span<const float> values) {
  return any_index(values.size(), [value = values.data()](size_t i) {
    return static_cast<int>(value[i] == 0) | static_cast<int>(value[i] == zero_fahrenheit_c);
  });
}

// The fewest days of zero in a row that are not believed. Air is never quite dry, nor a day quite dark.
size_t shortest_false_run(Variable variable) {
  switch (variable) {
    case Variable::tmax:
    case Variable::tmin:
    case Variable::dew_point:
      return 5;
    case Variable::wind:
      return 10;
    case Variable::sunshine:
      return 30;
    default:
      return 1;
  }
}

// A lane with no `kept_bits` gets 0. Returns each lane's count of usable values.
std::array<int, kernels::lane_count> copy_points(std::span<const float> values, size_t points,
                                                 const std::array<int, kernels::lane_count> point_of_lane,
                                                 const kernels::Lanes shift,
                                                 const std::array<std::uint32_t, kernels::lane_count> kept_bits,
                                                 std::span<kernels::Lanes> days) {
  std::array<int, kernels::lane_count> usable{};
  for (size_t day = 0; day < days.size(); ++day) {
    kernels::Lanes row;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) row[lane] = values[day * points + point_of_lane[lane]];
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
      usable[lane] += is_usable(row[lane]) ? 1 : 0;
      days[day][lane] = std::bit_cast<float>(std::bit_cast<std::uint32_t>(row[lane] + shift[lane]) & kept_bits[lane]);
    }
  }
  return usable;
}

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

// Whether the readings before and after these days are all far above theirs, or all far below, or there are none.
bool SourceYear::stands_apart(size_t point, size_t first, size_t end) const {
  const float leap_c = end - first < shortest_false_run(Variable::tmin) ? 8 : 4;
  constexpr size_t days_looked_at = 7;
  const float zero = at(first, point);
  std::vector<float> leaps;
  for (const bool forward : {false, true}) {
    for (size_t step = 0; step < std::min(days_looked_at, forward ? days_ - end : first); ++step) {
      const float value = at(forward ? end + step : first - 1 - step, point);
      if (!is_usable(value) || value == zero) continue;
      leaps.push_back(value - zero);
      break;
    }
  }
  return leaps.empty() || std::ranges::min(leaps) > leap_c || std::ranges::max(leaps) < -leap_c;
}

void SourceYear::reject_false_zeros(Variable variable, bool at_stations) {
  if (variable == Variable::rain || !has_zero_reading(values_)) return;
  const bool is_temperature = variable <= Variable::tmin || variable == Variable::dew_point;
  for (size_t point = 0; point < points_; ++point) {
    for (size_t first = 0, end = 1; first < days_; first = end++) {
      if (!is_zero_reading(at(first, point))) continue;
      while (end < days_ && at(end, point) == at(first, point)) ++end;
      const bool is_long = end - first >= shortest_false_run(variable);
      if (is_temperature ? !(is_long || at_stations) || !stands_apart(point, first, end) : !is_long) continue;
      for (size_t day = first; day < end; ++day) values_[day * points_ + point] = false_zero;
    }
  }
}

void SourceYear::reject_false_zeros(SourceYear& tmax, SourceYear& tmin) {
  if (!has_zero_reading(tmax.values_)) return;
  for (size_t i = 0; i < tmax.values_.size(); ++i) {
    if (tmax.values_[i] == tmin.values_[i] && is_zero_reading(tmax.values_[i]))
      tmax.values_[i] = tmin.values_[i] = false_zero;
  }
}

double SourceYear::reject_crossed(SourceYear& tmax, SourceYear& tmin) {
  const auto is_crossed = [high = tmax.values_.data(), low = tmin.values_.data()](size_t i) {
    return static_cast<int>(low[i] > high[i]);
  };
  if (!any_index(tmax.values_.size(), is_crossed)) return 0;
  size_t ordered = 0;
  size_t crossed = 0;
  for (size_t i = 0; i < tmax.values_.size(); ++i) {
    ordered += tmin.values_[i] <= tmax.values_[i] ? 1 : 0;
    if (tmin.values_[i] > tmax.values_[i] && is_usable(tmin.values_[i])) {
      tmin.values_[i] = tmax.values_[i] = rejected;
      ++crossed;
    }
  }
  return crossed == 0 ? 0 : static_cast<double>(crossed) / static_cast<double>(crossed + ordered);
}

void SourceYear::fill_with_mean(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days,
                                std::vector<int>& missing, Usage& usage) const {
  std::vector<int> givers;  // for each day with a mean, the points that are not missing
  std::erase_if(missing, [&](int day) {
    double sum = 0;
    double weight = 0;
    int present = 0;
    bool any_rejected = false;
    bool any_false_zero = false;
    for (const Neighbour& neighbour : stencil.averaged) {
      const float value = at(day, neighbour.point);
      any_rejected |= value == rejected;
      any_false_zero |= value == false_zero;
      present += std::isnan(value) ? 0 : 1;
      if (!is_usable(value)) continue;
      sum += static_cast<double>(neighbour.weight) * (value + neighbour.shift_c);
      weight += neighbour.weight;
    }
    if (weight == 0) return false;
    days[day][lane] = static_cast<float>(sum / weight);
    usage.rejected_days += any_rejected ? 1 : 0;
    usage.false_zero_days += any_false_zero ? 1 : 0;
    givers.push_back(present);
    return true;
  });
  if (!givers.empty()) {
    usage.own_rank = -1;
    usage.borrowed_days = static_cast<int>(std::ssize(givers) - std::ranges::count(givers, std::ranges::max(givers)));
  }
  for (const Neighbour& neighbour : stencil.averaged) usage.points.push_back(neighbour.point);
}

Usage SourceYear::fill(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days) const {
  Usage usage;
  std::vector<int> missing(days_);
  std::iota(missing.begin(), missing.end(), 0);
  if (!stencil.averaged.empty()) fill_with_mean(stencil, lane, days, missing, usage);

  std::bitset<366> passed_over;
  std::bitset<366> false_zeros;
  std::bitset<366> lacking;  // at its own point
  for (size_t i = 0; usage.own_rank < 0 && i < missing.size(); ++i) lacking[missing[i]] = true;
  for (const Neighbour& neighbour : stencil.nearest) {
    if (missing.empty()) break;
    size_t left = 0;
    std::bitset<366> empty;
    for (const int day : missing) {
      const float value = at(day, neighbour.point);
      days[day][lane] = value + neighbour.shift_c;
      if (is_usable(value)) [[likely]]
        continue;
      (value == rejected ? passed_over : value == false_zero ? false_zeros : empty)[day] = true;
      missing[left++] = day;
    }
    const auto rank = static_cast<int>(&neighbour - stencil.nearest.data());
    if (rank < usage.own_rank && empty.count() < missing.size())
      std::tie(usage.own_rank, lacking) = std::pair(rank, empty);
    if (left < missing.size()) usage.farthest_km = neighbour.distance_km;
    if (neighbour.distance_km > stencil.far_km) usage.far_days += static_cast<int>(missing.size() - left);
    usage.points.push_back(neighbour.point);
    missing.resize(left);
  }
  for (const int day : missing) {
    days[day][lane] = std::numeric_limits<float>::quiet_NaN();
    lacking[day] = false;
  }
  usage.given_days = static_cast<int>(days_ - missing.size());
  usage.borrowed_days += static_cast<int>(lacking.count());
  usage.false_zero_days += static_cast<int>(false_zeros.count());
  usage.rejected_days += static_cast<int>(passed_over.count());
  return usage;
}

std::array<Usage, kernels::lane_count> SourceYear::fill(const TileStencils& stencils, LaneSet inside,
                                                        std::span<kernels::Lanes> days) const {
  // Most cells take every day from their nearest point, so all first try that together.
  std::array<int, kernels::lane_count> nearest{};
  kernels::Lanes shift_c{};
  std::array<std::uint32_t, kernels::lane_count> kept_bits{};
  for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
    const Stencil& stencil = stencils[lane];
    if (!inside[lane] || stencil.nearest.empty() || !stencil.averaged.empty()) continue;
    nearest[lane] = stencil.nearest.front().point;
    shift_c[lane] = stencil.nearest.front().shift_c;
    kept_bits[lane] = ~0U;
  }
  std::array<int, kernels::lane_count> usable_days{};
  if (points_ > 0) usable_days = copy_points(values_, points_, nearest, shift_c, kept_bits, days.first(days_));

  std::array<Usage, kernels::lane_count> usage;
  for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
    if (!inside[lane]) continue;
    if (kept_bits[lane] == 0 || usable_days[lane] < static_cast<int>(days_)) {
      usage[lane] = fill(stencils[lane], lane, days);
      continue;
    }
    const float km = stencils[lane].nearest.front().distance_km;
    usage[lane] = {.farthest_km = km,
                   .far_days = km > stencils[lane].far_km ? static_cast<int>(days_) : 0,
                   .points = {nearest[lane]},
                   .own_rank = 0,
                   .given_days = static_cast<int>(days_)};
  }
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
