#include "engine/economics/finance.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift::economics {
namespace {

/// Narrows a range of log(1 + rate) over which the net present worth changes sign.
double bisect_rate(std::span<const double> cash_flows, double low, double high) {
  const bool low_is_negative = net_present_worth(std::expm1(low), cash_flows) < 0;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    ((net_present_worth(std::expm1(middle), cash_flows) < 0) == low_is_negative ? low : high) = middle;
  }
  return std::expm1((low + high) / 2);
}

}  // namespace

double present_worth_factor(double discount_rate, double years, double escalation) {
  // In this form the series keeps its precision as the two rates draw together.
  const double real_rate = (discount_rate - escalation) / (1 + escalation);
  return real_rate == 0 ? years : -std::expm1(-years * std::log1p(real_rate)) / real_rate;
}

double replacement_factor(double discount_rate, double years, int count, double escalation) {
  double factor = 0;
  for (int j = 1; j <= count; ++j) factor += std::pow((1 + escalation) / (1 + discount_rate), years * j / (count + 1));
  return factor;
}

int replacements_within(double years, double life_years) {
  return std::max(0, static_cast<int>(std::ceil(years / life_years - 1e-9)) - 1);
}

double net_present_worth(double discount_rate, std::span<const double> cash_flows) {
  double worth = 0;
  for (size_t year = cash_flows.size(); year-- > 0;) worth = worth / (1 + discount_rate) + cash_flows[year];
  return worth;
}

std::optional<double> internal_rate_of_return(std::span<const double> cash_flows) {
  const auto is_cost = [](double flow) { return flow < 0; };
  const auto is_income = [](double flow) { return flow > 0; };
  if (std::ranges::none_of(cash_flows, is_cost) || std::ranges::none_of(cash_flows, is_income)) return std::nullopt;

  constexpr double step = 0.005;
  constexpr int steps = 1843;  // to a factor of 10,000
  const bool negative_at_zero = net_present_worth(0, cash_flows) < 0;
  if (net_present_worth(0, cash_flows) == 0) return 0.0;
  std::optional<double> nearest;
  for (const double direction : {step, -step}) {
    for (int n = 1; n <= steps; ++n) {
      if ((net_present_worth(std::expm1(n * direction), cash_flows) < 0) == negative_at_zero) continue;
      const double rate = bisect_rate(cash_flows, (n - 1) * direction, n * direction);
      if (!nearest || std::abs(rate) < std::abs(*nearest)) nearest = rate;
      break;
    }
  }
  return nearest;
}

std::optional<double> discounted_payback_years(double discount_rate, std::span<const double> cash_flows) {
  double balance = 0;
  double discount = 1;
  double years = 0;
  for (size_t year = 0; year < cash_flows.size(); ++year) {
    const double flow = cash_flows[year] * discount;
    if (balance < 0 && balance + flow >= 0) years = static_cast<double>(year) - 1 - balance / flow;
    balance += flow;
    discount /= 1 + discount_rate;
  }
  return balance >= 0 ? std::optional(years) : std::nullopt;
}

std::optional<double> simple_payback_years(double outlay, double yearly_income) {
  return yearly_income > 0 ? std::optional(outlay / yearly_income) : std::nullopt;
}

double Loan::instalment(double amount) const { return amount / present_worth_factor(interest_rate / 12, 12 * years); }

double Loan::present_worth(double amount, double discount_rate) const {
  return instalment(amount) * present_worth_factor(std::pow(1 + discount_rate, 1.0 / 12) - 1, 12 * years);
}

}  // namespace sunlift::economics
