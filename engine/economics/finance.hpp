// The time value of money. Rates are fractions a year, and cash flows fall at the end of each year, year 0 first.
#pragma once

#include <optional>
#include <span>

namespace sunlift::economics {

/// The present worth of 1 a year for `years`, priced today and rising by `escalation` a year.
double present_worth_factor(double discount_rate, double years, double escalation = 0);

/// The present worth of buying 1, priced today, `count` times at even intervals within `years`.
double replacement_factor(double discount_rate, double years, int count, double escalation = 0);

/// How many times a part wears out before the end of `years`.
int replacements_within(double years, double life_years);

double net_present_worth(double discount_rate, std::span<const double> cash_flows);

/// The rate at which the net present worth is 0, or of several such the nearest to 0. None if there is no such rate
/// between −99.99% and 1,000,000%.
std::optional<double> internal_rate_of_return(std::span<const double> cash_flows);

/// When the discounted flows have covered the outlay for good, with each year's flow spread evenly over that year.
/// None if they never do.
std::optional<double> discounted_payback_years(double discount_rate, std::span<const double> cash_flows);

/// None if the income is not above 0.
std::optional<double> simple_payback_years(double outlay, double yearly_income);

/// Repaid in equal monthly instalments.
struct Loan {
  double interest_rate = 0;
  int years = 1;

  [[nodiscard]] double instalment(double amount) const;
  [[nodiscard]] double repaid(double amount) const { return 12 * years * instalment(amount); }
  [[nodiscard]] double present_worth(double amount, double discount_rate) const;
};

}  // namespace sunlift::economics
