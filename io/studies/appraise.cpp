#include "io/studies/appraise.hpp"

#include <fmt/core.h>

#include "io/config/assumptions.hpp"
#include "io/report/economics/cost_json.hpp"
#include "io/studies/size.hpp"
#include "kernels/fao56.hpp"

namespace sunlift::economics {
namespace {

Json test_json(const InvestmentTest& test, int years) {
  Json json;
  json["investment"] = test.investment;
  json["present_worth"] = test.present_worth;
  json["net_present_worth"] = test.net_present_worth;
  json["benefit_cost_ratio"] = or_null(test.benefit_cost_ratio);
  json["irr"] = or_null(test.irr);
  json["discounted_payback_years"] = or_null(test.discounted_payback_years);
  json["pays"] = test.pays();
  std::string message = test.pays() ? "It pays." : "It does not pay.";
  if (!test.irr) message += " There is no IRR: no rate makes its net present worth zero.";
  if (!test.discounted_payback_years) message += fmt::format(" There is no payback within {} years.", years);
  json["message"] = message;
  return json;
}

Json buy_back_json(const BuyBack& result) {
  Json json;
  json["made_kwh"] = result.energy.made_kwh;
  json["used_kwh"] = result.energy.used_kwh;
  json["surplus_kwh"] = result.energy.surplus_kwh;
  json["imported_kwh"] = result.energy.imported_kwh;
  json["pumped_m3"] = result.energy.pumped_m3;
  json["sold_kwh"] = result.sold_kwh;
  json["income"] = result.income;
  json["life_cycle_savings"] = result.life_cycle_savings;
  json["net_life_cycle_cost"] = result.life_cycle_cost - result.life_cycle_savings;
  json["levelised_cost"] = or_null(result.levelised_cost);
  json["net_levelised_cost"] = or_null(result.net_levelised_cost);
  json["payback_years"] = or_null(result.payback_years);
  if (!result.payback_years) json["message"] = "There is no payback: it earns nothing.";
  json["co2_avoided_kg"] = result.co2_avoided_kg;
  return json;
}

Json mean_days_json(const BuyBack& result, const MeanDays& days) {
  Json json = buy_back_json(result);
  json["running_hours_per_day"] = days.running_hours;
  json["made_kwh_per_day"] = days.made_kwh;
  json["surplus_kwh_per_day"] = days.surplus_kwh;
  return json;
}

Json grid_case_json(const GridCase& one) {
  Json json;
  json["kwp_per_hp"] = one.kwp_per_hp;
  json["array_kwp"] = one.rig.array_kwp;
  json["imports"] = one.rig.grid_hours > 0;
  json["capital"] = one.need.capital;
  json["subsidy"] = one.need.subsidy;
  json["down_payment"] = one.need.down_payment;
  json["loan"] = one.need.loan;
  json["monthly_instalment"] = one.need.monthly_instalment;
  json["loan_repaid"] = one.need.loan_repaid;
  json["upkeep"] = one.need.upkeep;
  json["replacements"] = one.need.replacements;
  json["life_cycle_cost"] = one.need.life_cycle_cost;
  json["daily"] = one.daily ? buy_back_json(*one.daily) : Json();
  if (one.operation) json["daily"]["good_years"] = one.operation->good_years;
  json["utilizability"] = mean_days_json(one.need, one.need_days);
  json["all_day"] = mean_days_json(one.all_day, one.all_day_days);
  json["groundwater_saved_m3"] = one.groundwater_saved_m3;
  return json;
}

Json entrant_json(const Entrant& entrant, bool has_known_fuel) {
  const System& system = entrant.system;
  Json json;
  json["name"] = system.name;
  json["feasible"] = system.feasible();
  json["obstacle"] = or_null(system.obstacle);
  json["units"] = system.units;
  json["max_head_m"] = or_null(system.max_head_m);
  json["max_hydraulic_kwh_per_day"] = or_null(system.max_kwh_per_day);
  json["yearly_energy_bought"] = system.yearly_energy;
  json["yearly_co2_kg"] = has_known_fuel ? Json(system.yearly_co2_kg) : Json();
  json["social"] = or_null(system.scores.social);
  json["institutional"] = or_null(system.scores.institutional);
  json["financial"] = system.feasible() ? cost_json(entrant.financial) : Json();
  json["economic"] = system.feasible() ? cost_json(entrant.economic) : Json();
  return json;
}

Json cheapest_name(const Comparison& comparison, View view) {
  const std::optional<int> best = comparison.cheapest(view);
  return best ? Json(comparison.entrants[*best].system.name) : Json();
}

Json sensitivity_json(const Sensitivity& varied) {
  Json json;
  json["assumption"] = varied.assumption;
  json["factor"] = varied.factor;
  for (const auto& [key, view] : {std::pair{"financial", View::financial}, {"economic", View::economic}}) {
    json[key]["cheapest"] = cheapest_name(varied.comparison, view);
    for (const Entrant& entrant : varied.comparison.entrants) {
      json[key]["cost_per_m3"].push_back(entrant.system.feasible() ? Json(entrant.cost(view).per_m3) : Json());
    }
  }
  return json;
}

/// Puts the sections together, and gathers what the reader should know of them.
class Appraiser {
 public:
  Appraiser(const Settings& settings, const DemandTable* table, const SunTable* sun)
      : sized_(size_from_settings(settings, table, sun)),
        site_(sized_.input.site),
        tables_(sized_.input.tables()),
        given_(read_assumptions(settings, tables_.country)),
        contest_(contest_of(site_, tables_, sized_.sizing, given_.prices)),
        notes_(notes_of(sized_.answer())) {
    if (sized_.reliability) supply_.emplace(site_, sized_.sizing.demand, *sun, sized_.rules);
    if (given_.sun.level_kwh_m2) {
      climate_ = given_climate(settings["economics"]["sun"]["level_kwh_m2"], *given_.sun.level_kwh_m2);
    } else if (supply_) {
      climate_ = supply_->climate();
    }
    if (contest_) contest_->quoted = given_.quotes;
    if (contest_ && given_.base_period) contest_->duty.area_ha = given_.base_period->area_m2 / 1e4;
  }

  Json run() {
    Json json = to_json(sized_.sizing.baseline, sized_.input);
    json["message"] = status_message(sized_.answer());
    json["country"] = tables_.country;
    json["currency"] = tables_.currency;
    json["sample_data"] = sized_.table != nullptr && sized_.table->study().is_sample;
    json["sizing"] = sized_.by_reliability ? "reliable" : "manual";
    json["yearly_m3"] = sized_.sizing.demand.yearly_litres() / 1000;
    json["reliability"] = reliability_json(sized_);
    json["summary"] = summary();
    json["energy_sizing"] = contest_ ? energy_sizing(contest_->duty) : Json();
    json["investment"] = investment();
    json["grid_extension"] = contest_ ? grid_extension(*contest_) : Json();
    json["grid_connected"] = contest_ ? grid_connected(contest_->duty) : Json();
    json["technologies"] = contest_ ? technologies(*contest_) : Json();
    if (contest_ && contest_->solar && contest_->solar->cost < sized_.sizing.baseline.cost.total) {
      notes_.emplace_back(
          "The costs of water and the comparisons leave out the pipes and reservoirs that any pump needs.");
    }
    if (!contest_) notes_.emplace_back("No water has to be lifted, so there is nothing to appraise.");
    notes_.emplace_back(
        "Prices of other pumps, lines, fuel and labour are assumed unless the site sets them. `sunlift appraise "
        "--assumptions` lists them.");
    json["warnings"] = warnings_of(sized_);
    json["notes"] = notes_;
    json["assumptions"] = Json::parse(given_.resolved.to_json());
    return json;
  }

 private:
  [[nodiscard]] SunClimate given_climate(const Settings& place, const Monthly& level_kwh_m2) const {
    if (!site_.location) place.fail("the sun's path depends on the latitude. Give lat and lon.");
    const double lat_rad = kernels::fao56::radians(site_.location->lat);
    for (int month = 0; month < 12; ++month) {
      const int day = day_of_year({2001, month + 1, 15});
      const double most = kernels::fao56::extraterrestrial_radiation_mj(lat_rad, day) / kernels::mj_per_kwh;
      if (level_kwh_m2[month] <= most) continue;
      place.fail(fmt::format("{:g} in {} is more than the {:.1f} kWh/m² above the atmosphere. Check its unit.",
                             level_kwh_m2[month], month_names[month], most));
    }
    return climate_from_means(site_.location->lat, level_kwh_m2, given_.sun.air_c, sized_.rules.array);
  }

  [[nodiscard]] Json summary() const {
    const Operation* operation = nullptr;
    if (sized_.reliability) {
      const Tried& tried = sized_.by_reliability ? sized_.reliability->reliable : sized_.reliability->manual;
      if (tried.operation) operation = &*tried.operation;
    }
    const Indicators found = indicators_of(site_, tables_, sized_.sizing, operation, given_.prices);
    Json json;
    json["surplus_kwh"] = or_null(found.surplus_kwh);
    json["payback_years"] = or_null(found.payback_years);
    json["cost_per_m3"] = or_null(found.cost_per_m3);
    json["economic_cost_per_m3"] = or_null(found.economic_cost_per_m3);
    json["cheapest"] = found.cheapest ? Json(name_of(*found.cheapest)) : Json();
    json["economic_cheapest"] = found.economic_cheapest ? Json(name_of(*found.economic_cheapest)) : Json();
    json["co2_avoided_kg"] = or_null(found.co2_avoided_kg);
    json["replaces"] = name_of(given_.prices.replaces);
    return json;
  }

  [[nodiscard]] Json energy_sizing(const Workload& duty) const {
    const std::optional<double> given = given_.sun.array_kwh_m2;
    const double sun_kwh_m2 = given      ? *given
                              : climate_ ? yearly_total(climate_->array_kwh_m2) / 365
                                         : given_.sun.fallback_array_kwh_m2;
    const EnergySize size = size_by_energy(duty, sun_kwh_m2, given_.energy);
    Json json;
    json["sun_kwh_m2"] = size.sun_kwh_m2;
    json["sun"] = given || given_.sun.level_kwh_m2 ? "given" : climate_ ? "simulated" : "assumed";
    json["pump_kw"] = size.pump_kw;
    json["array_kwp"] = size.array_kwp;
    json["inverter_kva"] = size.inverter_kva;
    json["land_m2"] = size.land_m2;
    return json;
  }

  Json investment() {
    const InvestmentTerms& terms = given_.investment;
    const Design& design = sized_.sizing.baseline;
    if (!terms.return_after || !terms.return_before) {
      notes_.emplace_back("To test the investment, give return_before and return_after under [economics.investment].");
      return nullptr;
    }
    if (!terms.cost && !design.pump) {
      notes_.emplace_back("There is no pump to price. To test the investment, give cost under [economics.investment].");
      return nullptr;
    }
    const double land_cost = design.pump.pv_wp / 1000 * given_.energy.land_m2_per_kwp * terms.land_price_per_m2;
    const double cost = terms.cost.value_or(design.cost.total + land_cost);
    // A cost that is given gets the same share of subsidy as the sized pump.
    const double subsidy = !terms.cost             ? design.cost.subsidy
                           : design.cost.total > 0 ? cost * design.cost.subsidy / design.cost.total
                                                   : 0;
    const double benefit = *terms.return_after - *terms.return_before - terms.yearly_cost;
    Json json;
    json["years"] = terms.years;
    json["discount_rate"] = terms.discount_rate;
    json["yearly_benefit"] = benefit;
    json["land_cost"] = terms.cost ? Json() : Json(land_cost);
    json["whole"] = test_json(test_investment(cost, benefit, terms.years, terms.discount_rate), terms.years);
    json["farmer"] = test_json(test_investment(cost - subsidy, benefit, terms.years, terms.discount_rate), terms.years);
    return json;
  }

  [[nodiscard]] Json grid_extension(const Contest& contest) const {
    const Market& market = given_.prices.market;
    const std::optional<SolarAgainstGrid> costs = solar_against_grid(contest, market, given_.prices.terms);
    if (!costs) return nullptr;
    Json json;
    json["load_kw"] = costs->load_kw;
    json["solar_life_cycle_cost"] = costs->solar_cost;
    json["grid_life_cycle_cost"] = costs->grid_cost;
    for (const Conductor& conductor : market.line.conductors) {
      json["feasible_km"][conductor.name] = market.line.feasible_km(conductor, costs->load_kw);
    }
    std::vector<double> lengths = given_.compare_km;
    if (std::ranges::count(lengths, market.line_km) == 0) lengths.insert(lengths.begin(), market.line_km);
    for (const double length_km : lengths) {
      const Extension line = extend_grid(*costs, length_km, market.line);
      Json& row = json["lines"].emplace_back();
      row["km"] = length_km;
      row["conductor"] = or_null(line.conductor);
      row["feasible_km"] = or_null(line.feasible_km);
      row["line_cost"] = or_null(line.line_cost);
      row["equal_cost_km"] = or_null(line.equal_cost_km);
      row["grid_wins"] = line.grid_wins;
      const auto at_break_even = [&](double size) {
        return line.break_even_scale && size > 0 ? Json(*line.break_even_scale * size) : Json();
      };
      row["break_even_ha"] = at_break_even(contest.duty.area_ha);
      row["break_even_m3_per_day"] = at_break_even(contest.duty.peak_m3_per_day);
      row["break_even_conductor"] = or_null(line.break_even_conductor);
    }
    return json;
  }

  [[nodiscard]] Monthly mean_day_litres() const {
    const GivenPump& pump = given_.grid_pump;
    const Demand& demand = sized_.sizing.demand;
    if (!pump.m3_per_day && pump.wetted_share && demand.cell) {
      return crop_et_litres_per_day(site_, *sized_.table, *demand.cell, *pump.wetted_share);
    }
    Monthly litres;
    for (size_t month = 0; month < litres.size(); ++month) {
      litres[month] =
          pump.m3_per_day ? 1000 * (*pump.m3_per_day)[month] : demand.gross_litres[month] / common_month_days[month];
    }
    return litres;
  }

  Json grid_connected(const Workload& duty) {
    const GivenPump& given = given_.grid_pump;
    const Pump& own = sized_.sizing.baseline.pump;
    if (!climate_) {
      notes_.emplace_back("Surplus energy needs the sun. Give lat and lon, and a store or economics.sun.level_kwh_m2.");
      return nullptr;
    }
    const Rig pump = given.hp ? Rig{.pump_kw = *given.hp * watts_per_hp / 1000,
                                    .litres_per_kwh = 1000 * given.efficiency / hydraulic_kwh(1, duty.head_m)}
                     : own    ? rig_of(own, site_, tables_, sized_.rules)
                              : Rig{};
    if (pump.litres_per_kwh <= 0) {
      notes_.emplace_back("Surplus energy needs a pump. Give economics.grid_connected.pump_hp.");
      return nullptr;
    }
    const Monthly litres = mean_day_litres();
    Json json;
    json["pump_hp"] = given.hp.value_or(own.hp);
    json["pump_efficiency"] = hydraulic_kwh(pump.litres_per_kwh / 1000, duty.head_m);
    json["days_per_year"] = given_.prices.buy_back.days_per_year;
    json["all_day_hours"] = given_.prices.buy_back.pumping_hours;
    for (const double day_litres : litres) {
      json["need_m3_per_day"].push_back(day_litres / 1000);
      json["hydraulic_kwh_per_day"].push_back(hydraulic_kwh(day_litres / 1000, duty.head_m));
    }
    for (const GridCase& one : appraise_grid_cases(pump, litres, *climate_, sized_.rules.array,
                                                   supply_ ? &*supply_ : nullptr, given_.prices.buy_back)) {
      json["cases"].push_back(grid_case_json(one));
    }
    return json;
  }

  [[nodiscard]] Json technologies(const Contest& contest) const {
    const Prices& prices = given_.prices;
    const Comparison comparison = compare_technologies(contest, prices.market, prices.terms);
    Json json;
    json["years"] = prices.terms.years;
    json["cheapest"]["financial"] = cheapest_name(comparison, View::financial);
    json["cheapest"]["economic"] = cheapest_name(comparison, View::economic);
    for (size_t i = 0; i < comparison.entrants.size(); ++i) {
      json["systems"].push_back(entrant_json(comparison.entrants[i], i < technology_names.size()));
    }
    json["sensitivity_step"] = given_.sensitivity_step;
    for (const Sensitivity& varied : vary_assumptions(contest, prices.market, prices.terms, given_.sensitivity_step)) {
      json["sensitivity"].push_back(sensitivity_json(varied));
    }
    return json;
  }

  SizedSite sized_;
  const Site& site_;
  const SizingTables& tables_;
  Assumptions given_;
  std::optional<Contest> contest_;
  std::vector<std::string> notes_;
  std::optional<SiteSupply> supply_;
  std::optional<SunClimate> climate_;
};

}  // namespace
}  // namespace sunlift::economics

nlohmann::ordered_json sunlift::appraise(const Settings& site, const DemandTable* table) {
  if (table == nullptr) return economics::Appraiser(site, nullptr, nullptr).run();
  const SunTable sun(*table);
  return economics::Appraiser(site, table, &sun).run();
}
