// The three economic studies in full, for one site.
#pragma once

#include <functional>

#include "engine/economics/appraisal.hpp"

namespace sunlift::economics {

struct Investment {
  std::optional<double> land_cost;  // none if the cost is given
  double yearly_cost = 0;           // of keeping the pump
  InvestmentTest whole;
  InvestmentTest farmer;  // after the subsidy
};

struct GridLine : Extension {
  std::optional<double> break_even_ha;  // none if the site has no area
  std::optional<double> break_even_m3_per_day;
};

struct GridExtension {
  SolarAgainstGrid costs;
  std::vector<std::pair<std::string, double>> feasible_km;  // by conductor
  std::vector<GridLine> lines;
};

struct GridConnected {
  double pump_hp = 0;
  double pump_efficiency = 0;
  Monthly need_m3_per_day{};
  Monthly hydraulic_kwh_per_day{};
  std::vector<GridCase> cases;
};

/// Karki and Lohani's charts: the site at one head, and at several sizes.
struct HeadCurve {
  struct Point {
    Workload duty;
    EnergySize size;
    std::optional<double> equal_cost_km;  // none without a solar pump
  };
  double head_m = 0;
  std::vector<Point> points;
  std::vector<GridLine> lines;
};

/// A part is absent if the site does not give what it needs, and `notes` then says what to give.
struct Studies {
  std::optional<EnergySize> energy_size;
  std::string_view sun_origin;             // of `energy_size`: given, simulated or assumed
  std::optional<Appraisal> reliable_pump;  // if there is one, and the baseline is another
  std::optional<Investment> investment;
  std::optional<GridExtension> extension;
  std::optional<GridConnected> grid_connected;
  std::vector<Sensitivity> sensitivity;
  std::vector<std::vector<double>> costs_by_year;  // for each entrant of the appraisal
  std::vector<HeadCurve> curves;
  std::vector<std::string> notes;
};

struct StudiedSite {
  const Site& site;
  const SizingTables& tables;
  const SupplyRules& rules;
  const Terms& terms;
  const Sizing& sizing;
  const Appraisal& appraisal;
  const DemandTable* table;
  const SiteSupply* supply;                   // null if it was not simulated
  std::function<Sizing(const Site&)> resize;  // sizes a changed site as this one was
};

/// For assess_site().
Studies run_studies(const StudiedSite& studied, bool with_curves);

}  // namespace sunlift::economics
