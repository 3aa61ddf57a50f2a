// One year of one variable at the source's points, its screening, and how a cell is filled from it.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "engine/weather/quality.hpp"
#include "engine/weather/stencil.hpp"

namespace sunlift {

/// What a cell's year was made from.
struct Usage {
  float farthest_km = 0;
  int far_days = 0;
  int rejected_days = 0;    // that a nearer point would have given, had its value not been rejected
  std::vector<int> points;  // that gave it a value, or would have

  // Its own point is the nearest that has any value that year.
  int own_rank = std::numeric_limits<int>::max();  // among the stencil's nearest, or -1 for the mean of several
  int given_days = 0;
  int borrowed_days = 0;  // of those, that its own point lacked
  int false_zero_days = 0;
};

class SourceYear {
 public:
  SourceYear(const WeatherSource& source, const Box& box, int year, size_t points);

  /// For each point, the sum of its valid values, or NaN if it has none.
  [[nodiscard]] std::vector<double> totals() const;

  void reject_point(size_t point);

  /// Takes as missing the zeros that no instrument would have read. At stations, one may have been typed by itself.
  void reject_false_zeros(Variable variable, bool at_stations);
  /// The same for days on which both are zero. The two must have the same points.
  static void reject_false_zeros(SourceYear& tmax, SourceYear& tmin);

  /// Rejects both values wherever Tmin is above Tmax, and returns the share of the pairs that were. The two must have
  /// the same points.
  static double reject_crossed(SourceYear& tmax, SourceYear& tmin);

  /// Sets one lane of `days`, with NaN where no point has a value.
  Usage fill(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days) const;

  /// The same for all the lanes that are `inside`, and faster.
  std::array<Usage, kernels::lane_count> fill(const TileStencils& stencils, LaneSet inside,
                                              std::span<kernels::Lanes> days) const;

 private:
  [[nodiscard]] float at(size_t day, size_t point) const { return values_[day * points_ + point]; }
  [[nodiscard]] bool stands_apart(size_t point, size_t first, size_t end) const;
  void fill_with_mean(const Stencil& stencil, size_t lane, std::span<kernels::Lanes> days, std::vector<int>& missing,
                      Usage& usage) const;

  size_t days_;
  size_t points_;
  std::vector<float> values_;  // NaN if missing, the largest float if a false zero, and infinite if rejected
};

/// The years of one point that are too dry to believe, or to trust, given each year's total from `first_year` on.
std::vector<DryYear> find_dry_years(LatLon point, int first_year, std::span<const double> totals_mm);

}  // namespace sunlift
