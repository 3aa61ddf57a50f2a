#include "engine/sizing/curves.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <set>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

double evaluate(const PumpCurve::Polynomial& polynomial, double x) {
  double value = 0;
  for (size_t power = polynomial.size(); power-- > 0;) value = value * x + polynomial[power];
  return value;
}

}  // namespace

CurvePoint PumpCurve::at(double head_m) const {
  if (head_m > max_head_m) return {head_m, 0, 0};
  const double x = std::max(0.0, (head_m - min_head_m) / (max_head_m - min_head_m));
  return {head_m, std::max(0.0, evaluate(flow_l_s, x)), std::clamp(evaluate(efficiency, x), 0.0, 1.0)};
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
  return curve;
}

}  // namespace sunlift
