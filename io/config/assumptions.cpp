#include "io/config/assumptions.hpp"

#include <fmt/core.h>

#include "engine/core/names.hpp"
#include "io/config/fields.hpp"
#include "io/text/embedded.hpp"
#include "io/text/quantities.hpp"

namespace sunlift::economics {
namespace {

constexpr size_t max_rows = 100;  // of conductors, quotes or overhauls
constexpr Range sun_in_a_day{0.1, 14};

const Settings& builtin_studies() {
  static const Settings studies = builtin_settings("studies")["economics"];
  return studies;
}

void require_prices(const std::string& country) {
  if (country != "india" && country != "nepal") {
    throw InputError(
        fmt::format("there are no built-in prices for '{}'. Give country = \"india\" or \"nepal\".", country));
  }
}

std::span<const Settings> few_rows(const Settings& list) {
  if (list.items().size() > max_rows) list.fail(fmt::format("there are too many. Give at most {}.", max_rows));
  return list.items();
}

Scores read_scores(const Settings& table) {
  const auto score = [&](std::string_view key) {
    return table[key] ? std::optional(table[key].number({1, 5})) : std::nullopt;
  };
  return {score("social"), score("institutional")};
}

TechnologyData read_technology(const Settings& table) {
  TechnologyData data{.scores = read_scores(table)};
  read_fields(table,
              {{"max_head_m", &data.max_head_m},
               {"hours_per_day", &data.hours_per_day, hours_in_a_day},
               {"min_unit_kw", &data.min_unit_kw},
               {"max_unit_kw", &data.max_unit_kw, some_amount},
               {"max_units", &data.max_units, {0, 1e6}},
               {"efficiency", &data.efficiency, positive_share},
               {"cost_per_unit", &data.cost_per_unit},
               {"cost_per_kw", &data.cost_per_kw},
               {"installation_percent", &data.installation_share, {0, 1000}},
               {"installation_hours", &data.installation_hours},
               {"imported_percent", &data.imported_share, percentage},
               {"maintenance_percent", &data.maintenance_share, percentage},
               {"overhaul_percent", &data.overhaul_share, {0, 1000}},
               {"overhaul_years", &data.overhaul_years, {0.1, 100}},
               {"attendance", &data.attendance, {0, 100}},
               {"cost_per_hour", &data.cost_per_hour},
               {"yearly_training", &data.yearly_training},
               {"energy_kwh", &data.energy_kwh, some_amount},
               {"energy_price", &data.energy_price},
               {"energy_economic_price", &data.energy_economic_price},
               {"energy_imported_percent", &data.energy_imported_share, percentage},
               {"co2_kg", &data.co2_kg}},
              {"social", "institutional"});
  return data;
}

std::vector<Conductor> read_conductors(const Settings& table) {
  std::vector<Conductor> conductors;
  for (const Settings& row : few_rows(table)) {
    row.allow_only({"ohm_per_km", "amperes", "cost_per_km"});
    conductors.push_back({row.key(), row.required("ohm_per_km").number(some_amount),
                          row.required("amperes").number(some_amount),
                          row.required("cost_per_km").number(some_amount)});
  }
  std::ranges::stable_sort(conductors, {}, &Conductor::cost_per_km);
  return conductors;
}

Market read_market(const Settings& economics) {
  Market market;
  market.wage_per_hour = economics["wage_per_hour"].number(any_amount);
  economics["technologies"].allow_only(technology_names);
  for (size_t kind = 0; kind < technology_names.size(); ++kind) {
    market.technologies[kind] = read_technology(economics["technologies"][technology_names[kind]]);
  }
  read_fields(economics["wind"], {{"mean_m_s", &market.wind.mean_m_s, {0.1, 30}},
                                  {"air_kg_m3", &market.wind.air_kg_m3, {0.3, 2}},
                                  {"max_rotor_m", &market.wind.max_rotor_m, {0.1, 100}},
                                  {"cost_per_m2", &market.wind.cost_per_m2}});
  read_fields(economics["line"],
              {{"km", &market.line_km, {0, 1000}},
               {"volts", &market.line.volts, {100, 1e5}},
               {"voltage_drop_percent", &market.line.voltage_drop, {0.1, 50}},
               {"power_factor", &market.line.power_factor, positive_share}},
              {"compare_km", "conductors"});
  market.line.conductors = read_conductors(economics["line"]["conductors"]);
  return market;
}

void read_grid_connected(const Settings& table, BuyBackTerms& terms, GivenPump& pump) {
  read_fields(table,
              {{"pumping_hours", &terms.pumping_hours, hours_in_a_day},
               {"days_per_year", &terms.days_per_year, {0, 365}},
               {"sell_price", &terms.sell_price},
               {"buy_price", &terms.buy_price},
               {"cost_per_kwp", &terms.cost_per_kwp},
               {"subsidy_percent", &terms.subsidy_share, percentage},
               {"loan_percent", &terms.loan_share, percentage},
               {"interest_percent", &terms.loan.interest_rate, percentage},
               {"loan_years", &terms.loan.years, years_of_life},
               {"years", &terms.years, years_of_life},
               {"inflation_percent", &terms.inflation, {-50, 100}},
               {"discount_percent", &terms.discount_rate, percentage},
               {"upkeep_per_kwp", &terms.upkeep_per_kwp},
               {"inverter_cost_per_kva", &terms.inverter_cost_per_kva},
               {"inverter_years", &terms.inverter_years, years_of_life},
               {"motor_cost_per_hp", &terms.motor_cost_per_hp},
               {"motor_years", &terms.motor_years, years_of_life},
               {"pump_hp", &pump.hp, {0.01, 1000}},
               {"pump_efficiency", &pump.efficiency, positive_share},
               {"wetted_percent", &pump.wetted_share, percentage}},
              {"kwp_per_hp", "m3_per_day"});
  terms.kwp_per_hp = read_numbers(table["kwp_per_hp"], {0.1, 10}, 8);
  pump.m3_per_day = read_monthly(table["m3_per_day"], any_amount);
}

std::optional<BasePeriod> read_base_period(const Settings& economics, const std::string& country) {
  const Settings& table = economics["base_period"];
  table.allow_only({"crop", "area", "planting", "depth_cm", "days"});
  if (!table["area"] && !table["crop"] && !table["depth_cm"] && !table["days"]) return std::nullopt;
  if (!table["area"]) throw InputError("economics.base_period", "'area' is missing. Add it, as area = \"1 ha\".");
  Settings period = Settings::of_table("economics.base_period");
  if (const Settings& crop = table["crop"]) {
    std::vector<std::string> known;
    for (const Settings& row : economics["base_periods"].items()) {
      known.push_back(row.key());
      if (fold_name(row.key()) == fold_name(crop.text())) period.merge(row);
    }
    if (period.items().empty()) crop.fail(unknown_name_message("crop", crop.text(), known));
  }
  period.merge(table);
  return BasePeriod{period.required("depth_cm").number({0.1, 1000}), period.required("days").integer({1, 365}),
                    table["area"].parse([&](const std::string& text) { return parse_area_m2(text, country); }),
                    table["planting"].parse([](const std::string& text) { return parse_month_day(text); })};
}

void read_karki(const Settings& economics, Assumptions& all) {
  read_fields(economics["sun"],
              {{"array_kwh_m2", &all.sun.array_kwh_m2, sun_in_a_day},
               {"fallback_array_kwh_m2", &all.sun.fallback_array_kwh_m2, sun_in_a_day}},
              {"level_kwh_m2", "air_c"});
  all.sun.level_kwh_m2 = read_monthly(economics["sun"]["level_kwh_m2"], {0.1, 10});
  all.sun.air_c = read_monthly(economics["sun"]["air_c"], {-60, 60}).value_or(Monthly{});
  read_fields(economics["energy"], {{"pumping_hours", &all.energy.pumping_hours, hours_in_a_day},
                                    {"pump_efficiency", &all.energy.pump_efficiency, positive_share},
                                    {"inverter_efficiency", &all.energy.inverter_efficiency, positive_share},
                                    {"mismatch_factor", &all.energy.mismatch_factor, positive_share},
                                    {"temperature_factor", &all.energy.temperature_factor, positive_share},
                                    {"power_factor", &all.energy.power_factor, positive_share},
                                    {"inverter_margin_percent", &all.energy.inverter_margin, {0, 1000}},
                                    {"land_m2_per_kwp", &all.energy.land_m2_per_kwp, {0, 1000}}});
  InvestmentTerms& terms = all.investment;
  const Settings& table = economics["investment"];
  read_fields(table, {{"years", &terms.years, years_of_life},
                      {"discount_percent", &terms.discount_rate, percentage},
                      {"land_price_per_m2", &terms.land_price_per_m2},
                      {"yearly_cost", &terms.yearly_cost},
                      {"cost", &terms.cost},
                      {"return_before", &terms.return_before, {-1e12, 1e12}},
                      {"return_after", &terms.return_after, {-1e12, 1e12}}});
  if (terms.return_before.has_value() != terms.return_after.has_value()) {
    table[terms.return_after ? "return_after" : "return_before"].fail(
        "the pump earns only the difference between two returns. Give both return_before and return_after.");
  }
  all.compare_km = read_numbers(economics["line"]["compare_km"], {0, 1000}, max_rows);
}

System read_quote(const Settings& table) {
  System quote;
  quote.name = table.required("name").text();
  quote.sheet = read_cost_sheet(table, {"name", "m3_per_day", "head_m", "social", "institutional"});
  quote.scores = read_scores(table);
  quote.sheet.yearly_m3 = 365 * table.required("m3_per_day").number(some_amount);
  quote.sheet.head_m = table.required("head_m").number({0.01, 1e4});
  return quote;
}

}  // namespace

std::span<const std::string_view> own_keys() {
  static constexpr std::array<std::string_view, 5> keys{"sizing", "appraise", "solar", "reliability", "economics"};
  return keys;
}

bool sizes_by_reliability(const Settings& site) {
  return site["sizing"] && site["sizing"].choice({"manual", "reliable"}) == 1;
}

SupplyRules read_supply_rules(const Settings& site) {
  static const Settings defaults = builtin_settings("supply");
  Settings solar = defaults["solar"];
  solar.merge(site["solar"]);
  SupplyRules rules;
  kernels::Mount& mount = rules.array.mount;
  kernels::Module& module = rules.array.module;
  read_fields(solar,
              {{"tilt_deg", &mount.tilt_deg, {0, 90}},
               {"max_rotation_deg", &mount.max_rotation_deg, {0, 90}},
               {"albedo", &mount.ground_albedo, {0, 1}},
               {"heat_loss_percent", &module.loss_per_c, {0, 1}},
               {"noct_c", &module.noct_c, {20, 70}},
               {"losses_percent", &module.losses, {0, 60}},
               {"start_percent", &rules.start_share, {0, 60}},
               {"rated_sun_kwh_m2", &rules.rated_sun_kwh_m2, {3, 12}},
               {"rated_air_c", &rules.rated_air_c, {0, 50}}},
              {"tracking", "credit_low_head"});
  mount.tracking =
      static_cast<kernels::Mount::Tracking>(solar["tracking"].choice({"fixed", "single_axis", "dual_axis"}));
  rules.credit_low_head = solar["credit_low_head"].boolean();

  Settings reliability = defaults["reliability"];
  reliability.merge(site["reliability"]);
  read_fields(reliability,
              {{"et_percent", &rules.et_share, {1, 100}}, {"good_years_in_ten", &rules.good_share, {1, 10}}});
  rules.good_share /= 10;
  return rules;
}

CostTerms read_cost_terms(const Settings& over) {
  Settings table = builtin_studies()["life_cycle"];
  table.merge(over);
  CostTerms terms;
  read_fields(table,
              {{"years", &terms.years, years_of_life},
               {"financial_discount_percent", &terms.financial_discount_rate, percentage},
               {"economic_discount_percent", &terms.economic_discount_rate, percentage},
               {"energy_escalation_percent", &terms.energy_escalation, {-50, 100}},
               {"salvage_percent", &terms.salvage_share, percentage},
               {"labour_shadow_price", &terms.labour_shadow_price, {0, 10}},
               {"import_shadow_price", &terms.import_shadow_price, {0, 10}},
               {"import_duty_percent", &terms.import_duty, {0, 1000}},
               {"tax_percent", &terms.tax_rate, percentage},
               {"loan_percent", &terms.loan_share, percentage},
               {"interest_percent", &terms.loan.interest_rate, percentage},
               {"loan_years", &terms.loan.years, years_of_life},
               {"water_value_per_m3", &terms.water_value_per_m3}},
              {"sensitivity_percent"});
  return terms;
}

CostSheet read_cost_sheet(const Settings& table, std::initializer_list<std::string_view> others) {
  Settings own = table;
  for (const std::string_view key : others) own.erase(key);
  CostSheet sheet{.capital = table.required("capital").number(any_amount)};
  read_fields(own,
              {{"installation_materials", &sheet.installation_materials},
               {"installation_labour", &sheet.installation_labour},
               {"subsidy", &sheet.subsidy},
               {"imported_percent", &sheet.imported_share, percentage},
               {"yearly_labour", &sheet.yearly_labour},
               {"yearly_materials", &sheet.yearly_materials},
               {"yearly_energy", &sheet.yearly_energy},
               {"energy_imported_percent", &sheet.energy_imported_share, percentage}},
              {"capital", "yearly_energy_economic", "overhauls"});
  sheet.yearly_energy_economic = table["yearly_energy_economic"].number_or(sheet.yearly_energy, any_amount);
  for (const Settings& overhaul : few_rows(table["overhauls"])) {
    overhaul.allow_only({"cost", "every_years"});
    sheet.overhauls.push_back(
        {overhaul.required("cost").number(any_amount), overhaul.required("every_years").number({0.1, 100})});
  }
  return sheet;
}

Assumptions read_assumptions(const Settings& site, const std::string& country) {
  require_prices(country);
  Assumptions all{.resolved = builtin_studies()};
  all.resolved.merge(builtin_settings(country)["economics"]);
  all.resolved.merge(site["economics"]);
  const Settings& economics = all.resolved;
  economics.allow_only({"replaces", "shared_items", "wage_per_hour", "sun", "base_period", "base_periods", "energy",
                        "investment", "line", "grid_connected", "life_cycle", "technologies", "wind", "quotes"});

  Prices& prices = all.prices;
  prices.market = read_market(economics);
  prices.terms = read_cost_terms(economics["life_cycle"]);
  prices.replaces = economics["replaces"].choice({"diesel", "grid"}) == 0 ? Technology::diesel : Technology::grid;
  for (const Settings& item : few_rows(economics["shared_items"])) prices.shared_items.push_back(item.text());
  read_grid_connected(economics["grid_connected"], prices.buy_back, all.grid_pump);
  prices.buy_back.co2_kg_per_kwh = prices.market.of(Technology::grid).co2_kg;

  read_karki(economics, all);
  all.base_period = read_base_period(economics, country);
  all.sensitivity_step = economics["life_cycle"]["sensitivity_percent"].number({1, 90}) / 100;
  for (const Settings& quote : few_rows(economics["quotes"])) all.quotes.push_back(read_quote(quote));
  return all;
}

std::string builtin_assumptions(const std::string& country) {
  require_prices(country);
  return fmt::format("{}\n{}\n{}", embedded_config("economics/supply.toml"), embedded_config("economics/studies.toml"),
                     embedded_config("economics/" + country + ".toml"));
}

}  // namespace sunlift::economics
