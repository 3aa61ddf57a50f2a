// Choosing a pump by what it lifts at the site's head under each month's mean sun.
#pragma once

#include "engine/sizing/demand.hpp"
#include "engine/sizing/response.hpp"

namespace sunlift {

/// A pump, and the share of the need that it meets in the worst month of the worst duty. That may be above 1.
struct Choice {
  Pump pump;
  double share = 0;
};

/// Some duties of one site. Each month needs the same part of a duty's water as it does of the demand's peak.
/// All that it is given must outlive it.
class MonthlyTrial {
 public:
  /// Takes at most four duties.
  MonthlyTrial(std::span<const Duty> duties, const Demand& demand, const Site& site, const SizingTables& tables);

  /// The cheapest eligible pump that meets every month, and of those at one price the one with most to spare.
  /// A catalogue's pump goes before one that is sized by power.
  /// `near_miss` gets the pump that was tried and came nearest without meeting it, if there is one. Rated models above
  /// `most_hp` are not tried.
  [[nodiscard]] Pump cheapest(int state, Choice* near_miss = nullptr, double most_hp = PumpLimits().most_hp) const;
  /// No pump if none of that size lifts any water.
  [[nodiscard]] Choice best_of_size(double hp) const;
  /// Every eligible pump that lifts some water, from the smallest up.
  [[nodiscard]] std::vector<Pump> working_pumps() const;
  /// A pump that is sized by power gets the rated head that serves the site best. Any other stays as it is.
  [[nodiscard]] Choice fitted(const Pump& pump) const { return fit(pump).choice; }
  /// As Choice::share, of the pump as it is.
  [[nodiscard]] double share_of(const Pump& pump) const { return run(pump).choice.share; }
  /// What the pump lifts against the first duty's head on each month's mean day.
  [[nodiscard]] Monthly litres_per_day(const Pump& pump) const;

 private:
  struct Result {
    Choice choice;
    double litres = 0;  // of the twelve mean days, against the duty where that is least
    [[nodiscard]] bool beats(const Result& other) const {
      return std::pair(choice.share, litres) > std::pair(other.choice.share, other.litres);
    }
  };

  [[nodiscard]] Monthly lifted(const Pump& pump, size_t duty, bool must_meet) const;
  /// With `must_meet`, it stops at the first duty that the pump fails.
  [[nodiscard]] Result run(const Pump& pump, bool must_meet = false) const;
  [[nodiscard]] Result fit(const Pump& pump) const;
  [[nodiscard]] std::vector<Pump> candidates(const PumpLimits& limits = {}) const;

  std::span<const Duty> duties_;
  const Demand& demand_;
  const Site& site_;
  const SizingTables& tables_;
  const MeanSun& sun_;
  Monthly shares_;
  std::vector<SystemCurve> systems_;
  double highest_lift_m_ = 0;
};

}  // namespace sunlift
