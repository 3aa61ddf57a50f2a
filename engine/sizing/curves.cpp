#include "engine/sizing/curves.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/error.hpp"
#include "engine/sizing/hydraulics.hpp"

namespace sunlift {
namespace {

double evaluate(const PumpCurve::Polynomial& polynomial, double x) {
  double value = 0;
  for (size_t power = polynomial.size(); power-- > 0;) value = value * x + polynomial[power];
  return value;
}

// Points are read off charts, or rounded.
constexpr double reading_slack = 0.03;

std::vector<CurvePoint> by_rising_head(std::span<const CurvePoint> points) {
  std::vector<CurvePoint> sorted(points.begin(), points.end());
  std::ranges::stable_sort(sorted, {},
                           [](const CurvePoint& point) { return std::pair(point.head_m, -point.flow_l_s); });
  return sorted;
}

CurvePoint fitted(const PumpCurve& curve, double head_m) {
  const double x = std::max(0.0, (head_m - curve.min_head_m) / (curve.max_head_m - curve.min_head_m));
  return {head_m, std::max(0.0, evaluate(curve.flow_l_s, x)), std::clamp(evaluate(curve.efficiency, x), 0.0, 1.0)};
}

double held_between(double value, double one, double other) {
  return std::clamp(value, std::min(one, other), std::max(one, other));
}

bool swings(const PumpCurve& curve) {
  constexpr int steps = 8;
  for (size_t i = 1; i < curve.points.size(); ++i) {
    const CurvePoint& low = curve.points[i - 1];
    const CurvePoint& high = curve.points[i];
    for (int step = 0; step <= steps; ++step) {
      const double flow = fitted(curve, std::lerp(low.head_m, high.head_m, 1.0 * step / steps)).flow_l_s;
      const double beyond = std::abs(flow - held_between(flow, low.flow_l_s, high.flow_l_s));
      if (beyond > reading_slack * curve.points.front().flow_l_s) return true;
    }
  }
  return false;
}

}  // namespace

CurvePoint PumpCurve::at(double head_m) const {
  if (head_m > max_head_m) return {head_m, 0, 0};
  if (points.size() < 2) return fitted(*this, head_m);
  const auto high = std::ranges::lower_bound(points.begin() + 1, points.end() - 1, head_m, {}, &CurvePoint::head_m);
  const CurvePoint& low = high[-1];
  const double part =
      high->head_m > low.head_m ? std::max(0.0, (head_m - low.head_m) / (high->head_m - low.head_m)) : 1;
  const CurvePoint guess = joins_points ? CurvePoint{head_m, std::lerp(low.flow_l_s, high->flow_l_s, part),
                                                     std::lerp(low.efficiency, high->efficiency, part)}
                                        : fitted(*this, head_m);
  return {head_m, held_between(guess.flow_l_s, low.flow_l_s, high->flow_l_s),
          held_between(guess.efficiency, low.efficiency, high->efficiency)};
}

void check_point(std::string_view model, const CurvePoint& point, double watts) {
  const double water_watts = watts_per_l_s_m * point.flow_l_s * point.head_m;
  if (water_watts <= watts) return;
  throw InputError(
      fmt::format("{:.4g} l/s at {:.4g} m would put {:.3g} kW into the water, but '{}' has only {:.3g} kW: an "
                  "efficiency above 1. Check the units in the headings of flow, head and power.",
                  point.flow_l_s, point.head_m, water_watts / 1000, model, watts / 1000));
}

std::optional<std::string> fault_in_curve(std::string_view model, std::span<const CurvePoint> points) {
  const std::vector<CurvePoint> sorted = by_rising_head(points);
  if (sorted.empty()) return std::nullopt;
  const double slack = reading_slack * std::ranges::max(sorted, {}, &CurvePoint::flow_l_s).flow_l_s;
  const CurvePoint* least = sorted.data();
  for (size_t i = 1; i < sorted.size(); ++i) {
    const CurvePoint& point = sorted[i];
    // A curve is flat near its shut-off head, so there one head may have two flows.
    const bool is_twice = point.head_m == sorted[i - 1].head_m && point.head_m < sorted.back().head_m &&
                          sorted[i - 1].flow_l_s > point.flow_l_s + slack;
    if (is_twice || point.flow_l_s > least->flow_l_s + slack) {
      const CurvePoint& other = is_twice ? sorted[i - 1] : *least;
      return fmt::format(
          "'{}' gives {:.4g} l/s at {:.4g} m and {:.4g} l/s at {:.4g} m, but a pump's flow falls as "
          "the head rises. Correct the points, or give each pump a name of its own.",
          model, other.flow_l_s, other.head_m, point.flow_l_s, point.head_m);
    }
    if (point.flow_l_s < least->flow_l_s && point.flow_l_s > 0) least = &point;
  }
  return std::nullopt;
}

PumpCurve fit_curve(std::string model, PumpType type, double hp, std::span<const CurvePoint> points) {
  std::set<double> heads;
  for (const CurvePoint& point : points) {
    if (point.flow_l_s > 0) heads.insert(point.head_m);
  }
  if (heads.size() < 2) {
    throw InputError(fmt::format("the pump '{}' delivers water at fewer than two heads. Add points to it.", model));
  }
  PumpCurve curve{std::move(model), type, hp, *heads.begin(), *heads.rbegin()};

  // About two points for each term, so that the curve cannot swing between them. With the head scaled to 0..1 and
  // five terms at most, the normal equations are well enough conditioned.
  constexpr int most_terms = std::tuple_size_v<PumpCurve::Polynomial>;
  const int terms = std::min<int>(most_terms, (heads.size() + 3) / 2);
  using Vector = Eigen::Matrix<double, most_terms, 1>;
  Eigen::Matrix<double, most_terms, most_terms> normal = Eigen::Matrix<double, most_terms, most_terms>::Zero();
  Vector flow = Vector::Zero();
  Vector efficiency = Vector::Zero();
  for (int unused = terms; unused < most_terms; ++unused) normal(unused, unused) = 1;
  for (const CurvePoint& point : points) {
    if (point.flow_l_s <= 0) continue;
    const double x = (point.head_m - curve.min_head_m) / (curve.max_head_m - curve.min_head_m);
    Vector powers = Vector::Unit(0);
    for (int power = 1; power < terms; ++power) powers[power] = powers[power - 1] * x;
    normal += powers * powers.transpose();
    flow += powers * point.flow_l_s;
    efficiency += powers * point.efficiency;
  }
  const auto factors = normal.ldlt();
  Vector::Map(curve.flow_l_s.data()) = factors.solve(flow);
  Vector::Map(curve.efficiency.data()) = factors.solve(efficiency);
  curve.points = by_rising_head(points);
  std::erase_if(curve.points, [](const CurvePoint& point) { return point.flow_l_s <= 0; });
  curve.joins_points = swings(curve);
  return curve;
}

}  // namespace sunlift
