// Solar, diesel, grid, wind, hand and animal pumps, each sized for the same duty and compared by life-cycle cost.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/economics/investment.hpp"
#include "engine/economics/life_cycle.hpp"

namespace sunlift::economics {

enum class Technology { solar, diesel, grid, wind, hand, animal };

inline constexpr std::array<std::string_view, 6> technology_names{"solar", "diesel", "grid", "wind", "hand", "animal"};

constexpr std::string_view name_of(Technology technology) { return technology_names[static_cast<int>(technology)]; }

/// The user's judgement of a system, from 1 (a serious obstacle) to 5 (none).
struct Scores {
  std::optional<double> social;
  std::optional<double> institutional;
};

/// One kind of pump. Powers are hydraulic. Solar takes its size and its price from the site's design instead.
struct TechnologyData {
  double max_head_m = 0;
  double hours_per_day = 0;
  double min_unit_kw = 0;
  double max_unit_kw = 0;
  double max_units = 1;
  double efficiency = 1;  // from fuel, electricity or wind to water

  double cost_per_unit = 0;
  double cost_per_kw = 0;
  double installation_share = 0;  // materials and transport, as a share of the capital
  double installation_hours = 0;  // for each unit
  double imported_share = 0;
  double maintenance_share = 0;  // of the capital, each year
  double overhaul_share = 0;     // of the capital, every `overhaul_years`
  double overhaul_years = 1;
  double attendance = 0;     // paid hours for each hour that a unit runs
  double cost_per_hour = 0;  // of a unit that runs: fodder, or oil
  double yearly_training = 0;

  // For a litre of fuel or a kWh. One that buys no energy has no `energy_kwh`.
  double energy_kwh = 0;
  double energy_price = 0;
  double energy_economic_price = 0;
  double energy_imported_share = 0;
  double co2_kg = 0;

  Scores scores;

  [[nodiscard]] double input_kw(const Workload& duty) const {
    return hydraulic_kwh(duty.peak_m3_per_day, duty.head_m) / hours_per_day / efficiency;
  }
};

/// A wind pump's power and price follow from the area of its rotor.
struct WindData {
  double mean_m_s = 0;  // at the hub, in the month that is hardest to meet
  double air_kg_m3 = 0;
  double max_rotor_m = 0;
  double cost_per_m2 = 0;
};

struct Market {
  std::array<TechnologyData, technology_names.size()> technologies;
  WindData wind;
  LineRules line;
  double line_km = 0;
  double wage_per_hour = 0;

  [[nodiscard]] const TechnologyData& of(Technology kind) const { return technologies[static_cast<int>(kind)]; }
};

/// The installed price of the site's solar pump.
struct SolarOffer {
  double cost = 0;
  double subsidy = 0;
  std::optional<double> yearly_m3;  // that it pumps, if that was simulated
  bool is_reliable = false;         // if so, that water is enough, and every technology is costed for it
};

struct System {
  std::string name;
  std::string obstacle;  // why it cannot do the duty; empty if it can
  int units = 1;
  std::optional<double> max_head_m;
  std::optional<double> max_kwh_per_day;  // hydraulic, of one unit
  double yearly_energy = 0;               // litres or kWh bought
  double yearly_co2_kg = 0;
  double line_cost = 0;  // a part of the capital
  CostSheet sheet;
  Scores scores;

  [[nodiscard]] bool feasible() const { return obstacle.empty(); }
};

/// The sheet is filled in even if there is an obstacle. `solar` is none if no solar pump meets the duty.
System design_system(Technology kind, const Workload& duty, const std::optional<SolarOffer>& solar,
                     const Market& market);

/// Everything that a comparison depends on. The duty's water and head must be above 0.
struct Contest {
  Workload duty;
  std::optional<SolarOffer> solar;
  std::vector<System> quoted;  // the user's own, each with its own water and head
};

struct Entrant {
  System system;
  LifeCycleCost financial;
  LifeCycleCost economic;

  [[nodiscard]] const LifeCycleCost& cost(View view) const { return view == View::financial ? financial : economic; }
};

/// In the order of Technology, and then the quoted systems.
struct Comparison {
  std::vector<Entrant> entrants;

  /// The feasible one that costs least for each m³ and metre of head, of those from `first` on.
  [[nodiscard]] std::optional<int> cheapest(View view, int first = 0) const;
  /// Empty if none is feasible.
  [[nodiscard]] std::string_view cheapest_name(View view) const {
    const std::optional<int> best = cheapest(view);
    return best ? std::string_view(entrants[*best].system.name) : "";
  }
  [[nodiscard]] const Entrant& of(Technology kind) const { return entrants[static_cast<int>(kind)]; }
};

Comparison compare_technologies(const Contest& contest, const Market& market, const CostTerms& terms);

/// Life-cycle costs at market prices, before any subsidy on the pump. None without a solar pump.
std::optional<SolarAgainstGrid> solar_against_grid(const Contest& contest, const Market& market,
                                                   const CostTerms& terms);

struct Sensitivity {
  std::string_view assumption;
  double factor = 1;
  Comparison comparison;
};

/// The comparison again with each main assumption, in turn, lowered and raised by the share `step`.
std::vector<Sensitivity> vary_assumptions(const Contest& contest, const Market& market, const CostTerms& terms,
                                          double step);

}  // namespace sunlift::economics
