#include "engine/assess/studies.hpp"

#include <fmt/format.h>

#include "engine/assess/scaling.hpp"
#include "engine/core/error.hpp"
#include "kernels/fao56.hpp"

namespace sunlift::economics {
namespace {

std::optional<SunClimate> climate_of(const StudiedSite& s) {
  const std::optional<Monthly>& level_kwh_m2 = s.terms.sun.level_kwh_m2;
  if (!level_kwh_m2) return s.supply != nullptr ? std::optional(s.supply->climate()) : std::nullopt;
  const std::string key = "economics.sun.level_kwh_m2";
  if (!s.site.location) throw InputError(key, "the sun's path depends on the latitude. Give lat and lon.");
  const double lat_rad = kernels::fao56::radians(s.site.location->lat);
  for (int month = 0; month < 12; ++month) {
    const int day = day_of_year({2001, month + 1, 15});
    const double most = kernels::fao56::extraterrestrial_radiation_mj(lat_rad, day) / kernels::mj_per_kwh;
    if ((*level_kwh_m2)[month] <= most) continue;
    throw InputError(key, fmt::format("{:g} in {} is more than the {:.1f} kWh/m² above the atmosphere. Check its unit.",
                                      (*level_kwh_m2)[month], month_names[month], most));
  }
  return climate_from_means(s.site.location->lat, *level_kwh_m2, s.terms.sun.air_c, s.rules.array);
}

/// The even yearly payment that has the present worth of a solar pump's upkeep and replacements.
double yearly_upkeep(double price, const Terms& terms) {
  const CostTerms life{.years = terms.investment.years, .financial_discount_rate = terms.investment.discount_rate};
  const System pump = design_system(Technology::solar, {1, 1, 1}, SolarOffer{price}, terms.prices.market);
  return life_cycle_cost(pump.sheet, life, View::financial).recurrent /
         present_worth_factor(life.financial_discount_rate, life.years);
}

std::optional<Investment> investment_of(const StudiedSite& s, std::vector<std::string>& notes) {
  const InvestmentTerms& terms = s.terms.investment;
  const Design& design = s.sizing.baseline;
  if (!terms.return_after || !terms.return_before) {
    notes.emplace_back("To test the investment, give return_before and return_after under [economics.investment].");
    return std::nullopt;
  }
  if (!terms.cost && !design.pump) {
    notes.emplace_back("There is no pump to price. To test the investment, give cost under [economics.investment].");
    return std::nullopt;
  }
  Investment result;
  const double price = terms.cost.value_or(design.cost.total);
  if (!terms.cost)
    result.land_cost = design.pump.pv_wp / 1000 * s.terms.energy.land_m2_per_kwp * terms.land_price_per_m2;
  result.yearly_cost = terms.has_yearly_cost ? terms.yearly_cost : yearly_upkeep(price, s.terms);
  const double cost = price + result.land_cost.value_or(0);
  // A cost that is given gets the same share of subsidy as the sized pump.
  const double subsidy = design.cost.total > 0 ? price * design.cost.subsidy / design.cost.total : 0;
  const double benefit = *terms.return_after - *terms.return_before - result.yearly_cost;
  result.whole = test_investment(cost, benefit, terms.years, terms.discount_rate);
  result.farmer = test_investment(cost - subsidy, benefit, terms.years, terms.discount_rate);
  return result;
}

std::optional<GridExtension> extension_of(const StudiedSite& s, const Contest& contest) {
  const Prices& prices = s.terms.prices;
  const std::optional<SolarAgainstGrid> costs = solar_against_grid(contest, prices.market, prices.terms);
  if (!costs) return std::nullopt;
  GridExtension extension{*costs, {}, compare_lines(s, s.site)};
  for (const Conductor& conductor : prices.market.line.conductors) {
    extension.feasible_km.emplace_back(conductor.name, prices.market.line.feasible_km(conductor, costs->load_kw));
  }
  return extension;
}

Monthly mean_day_litres(const StudiedSite& s) {
  const GivenPump& pump = s.terms.grid_pump;
  const Demand& demand = s.sizing.demand;
  if (!pump.m3_per_day && pump.wetted_share && demand.cell) {
    return crop_et_litres_per_day(s.site, *s.table, *demand.cell, *pump.wetted_share);
  }
  Monthly litres;
  for (size_t month = 0; month < litres.size(); ++month) {
    litres[month] =
        pump.m3_per_day ? 1000 * (*pump.m3_per_day)[month] : demand.gross_litres[month] / common_month_days[month];
  }
  return litres;
}

std::optional<GridConnected> grid_connected_of(const StudiedSite& s, const std::optional<SunClimate>& climate,
                                               std::vector<std::string>& notes) {
  const GivenPump& given = s.terms.grid_pump;
  const Pump& own = s.sizing.baseline.pump;
  const double head_m = s.sizing.baseline.duty.head.total_m;
  const Rig pump = given.hp ? Rig{.pump_kw = *given.hp * watts_per_hp / 1000,
                                  .litres_per_kwh = 1000 * given.efficiency / hydraulic_kwh(1, head_m)}
                   : own    ? rig_of(own, s.sizing.baseline.duty.head, s.sizing.demand, s.site, s.tables, s.rules)
                            : Rig{};
  if (!climate || pump.litres_per_kwh <= 0) {
    notes.emplace_back(
        climate ? "Surplus energy needs a pump. Give economics.grid_connected.pump_hp."
                : "Surplus energy needs the sun. Give lat and lon, and a store or economics.sun.level_kwh_m2.");
    return std::nullopt;
  }
  const Monthly litres = mean_day_litres(s);
  GridConnected result{given.hp.value_or(own.hp), hydraulic_kwh(pump.litres_per_kwh / 1000, head_m)};
  for (size_t month = 0; month < litres.size(); ++month) {
    result.need_m3_per_day[month] = litres[month] / 1000;
    result.hydraulic_kwh_per_day[month] = hydraulic_kwh(litres[month] / 1000, head_m);
  }
  result.cases = appraise_grid_cases(pump, litres, *climate, s.rules.array, s.supply, s.terms.prices.buy_back);
  return result;
}

}  // namespace

Studies run_studies(const StudiedSite& studied, bool with_curves) {
  const Terms& terms = studied.terms;
  const std::optional<SunClimate> climate = climate_of(studied);
  Studies all;
  all.investment = investment_of(studied, all.notes);
  if (!studied.appraisal.contest) {
    all.notes.emplace_back("No water has to be lifted, so there is nothing to appraise.");
    return all;
  }
  const Contest& contest = *studied.appraisal.contest;
  const double sun_kwh_m2 = terms.sun.array_kwh_m2.value_or(climate ? yearly_total(climate->array_kwh_m2) / 365
                                                                    : terms.sun.fallback_array_kwh_m2);
  all.energy_size = size_by_energy(contest.duty, sun_kwh_m2, terms.energy);
  all.sun_origin = terms.sun.array_kwh_m2 || terms.sun.level_kwh_m2 ? "given" : climate ? "simulated" : "assumed";
  all.extension = extension_of(studied, contest);
  all.grid_connected = grid_connected_of(studied, climate, all.notes);
  all.sensitivity = vary_assumptions(contest, terms.prices.market, terms.prices.terms, terms.sensitivity_step);
  for (const Entrant& entrant : studied.appraisal.comparison.entrants) {
    all.costs_by_year.push_back(costs_by_year(entrant.system.sheet, terms.prices.terms));
  }
  if (with_curves) all.curves = curves_of(studied, sun_kwh_m2);
  if (contest.solar && contest.solar->cost < studied.sizing.baseline.cost.total) {
    all.notes.emplace_back(
        "The costs of water and the comparisons leave out the pipes and reservoirs that any pump needs.");
  }
  return all;
}

}  // namespace sunlift::economics
