#include "io/config/assumptions.hpp"

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "io/config/countries.hpp"

namespace sunlift::economics {
namespace {

const Settings& builtin_studies() {
  static const Settings studies = ConfigFile::builtin("economics/studies.toml").toml()["economics"];
  return studies;
}

Scores read_scores(const Keyed& table) { return {table["social"].optional(), table["institutional"].optional()}; }

TechnologyData read_technology(const Keyed& table) {
  TechnologyData data{.scores = read_scores(table)};
  table.read({{"max_head_m", &data.max_head_m},
              {"hours_per_day", &data.hours_per_day},
              {"min_unit_kw", &data.min_unit_kw},
              {"max_unit_kw", &data.max_unit_kw},
              {"max_units", &data.max_units},
              {"efficiency", &data.efficiency},
              {"cost_per_unit", &data.cost_per_unit},
              {"cost_per_kw", &data.cost_per_kw},
              {"installation_percent", &data.installation_share},
              {"installation_hours", &data.installation_hours},
              {"imported_percent", &data.imported_share},
              {"maintenance_percent", &data.maintenance_share},
              {"overhaul_percent", &data.overhaul_share},
              {"overhaul_years", &data.overhaul_years},
              {"attendance", &data.attendance},
              {"cost_per_hour", &data.cost_per_hour},
              {"yearly_training", &data.yearly_training},
              {"energy_kwh", &data.energy_kwh},
              {"energy_price", &data.energy_price},
              {"energy_economic_price", &data.energy_economic_price},
              {"energy_imported_percent", &data.energy_imported_share},
              {"co2_kg", &data.co2_kg}});
  return data;
}

std::vector<Conductor> read_conductors(const Keyed& table) {
  std::vector<Conductor> conductors;
  for (const Keyed& row : table.items()) {
    conductors.push_back(
        {row->key(), row["ohm_per_km"].number(), row["amperes"].number(), row["cost_per_km"].number()});
  }
  std::ranges::stable_sort(conductors, {}, &Conductor::cost_per_km);
  return conductors;
}

Market read_market(const Keyed& economics) {
  Market market;
  market.wage_per_hour = economics["wage_per_hour"].number();
  economics["technologies"]->allow_only(technology_names);
  for (size_t kind = 0; kind < technology_names.size(); ++kind) {
    market.technologies[kind] = read_technology(economics["technologies"][technology_names[kind]]);
  }
  economics["wind"].read({{"mean_m_s", &market.wind.mean_m_s},
                          {"air_kg_m3", &market.wind.air_kg_m3},
                          {"max_rotor_m", &market.wind.max_rotor_m},
                          {"cost_per_m2", &market.wind.cost_per_m2}});
  economics["line"].read({{"km", &market.line_km},
                          {"volts", &market.line.volts},
                          {"voltage_drop_percent", &market.line.voltage_drop},
                          {"power_factor", &market.line.power_factor}});
  market.line.conductors = read_conductors(economics["line"]["conductors"]);
  return market;
}

void read_grid_connected(const Keyed& table, BuyBackTerms& terms, GivenPump& pump) {
  table.read({{"pumping_hours", &terms.pumping_hours},   {"days_per_year", &terms.days_per_year},
              {"sell_price", &terms.sell_price},         {"buy_price", &terms.buy_price},
              {"cost_per_kwp", &terms.cost_per_kwp},     {"subsidy_percent", &terms.subsidy_share},
              {"loan_percent", &terms.loan_share},       {"interest_percent", &terms.loan.interest_rate},
              {"loan_years", &terms.loan.years},         {"years", &terms.years},
              {"inflation_percent", &terms.inflation},   {"discount_percent", &terms.discount_rate},
              {"upkeep_per_kwp", &terms.upkeep_per_kwp}, {"inverter_cost_per_kva", &terms.inverter_cost_per_kva},
              {"inverter_years", &terms.inverter_years}, {"motor_cost_per_hp", &terms.motor_cost_per_hp},
              {"motor_years", &terms.motor_years},       {"pump_hp", &pump.hp},
              {"pump_efficiency", &pump.efficiency},     {"wetted_percent", &pump.wetted_share}});
  terms.kwp_per_hp = table["kwp_per_hp"].numbers();
  pump.m3_per_day = table["m3_per_day"].monthly();
}

std::optional<BasePeriod> read_base_period(const Keyed& economics, const std::optional<Bigha>& bigha) {
  const Keyed table = economics["base_period"];
  economics["base_periods"].check_all();
  if (!table["area"] && !table["crop"] && !table["depth_cm"] && !table["days"]) return std::nullopt;
  if (!table["area"]) throw InputError("economics.base_period", "'area' is missing. Add it, as area = \"1 ha\".");
  Settings merged = Settings::of_table("economics.base_period");
  if (const Settings& crop = *table["crop"]) {
    std::vector<std::string> known;
    for (const Settings& row : economics["base_periods"]->items()) {
      known.push_back(row.key());
      if (fold_name(row.key()) == fold_name(crop.text())) merged.merge(row);
    }
    if (merged.items().empty()) crop.fail(unknown_name_message("crop", crop.text(), known));
  }
  merged.merge(*table);
  const Keyed period(merged, table.key());
  return BasePeriod{period["depth_cm"].number(), period["days"].integer(),
                    table["area"]->parse([&](const std::string& text) { return parse_area_m2(text, bigha); }),
                    table["planting"]->parse([](const std::string& text) { return parse_month_day(text); })};
}

void read_karki(const Keyed& economics, Assumptions& all) {
  economics["sun"].read(
      {{"array_kwh_m2", &all.sun.array_kwh_m2}, {"fallback_array_kwh_m2", &all.sun.fallback_array_kwh_m2}});
  all.sun.level_kwh_m2 = economics["sun"]["level_kwh_m2"].monthly();
  all.sun.air_c = economics["sun"]["air_c"].monthly().value_or(Monthly{});
  economics["energy"].read({{"pumping_hours", &all.energy.pumping_hours},
                            {"pump_efficiency", &all.energy.pump_efficiency},
                            {"inverter_efficiency", &all.energy.inverter_efficiency},
                            {"mismatch_factor", &all.energy.mismatch_factor},
                            {"temperature_factor", &all.energy.temperature_factor},
                            {"power_factor", &all.energy.power_factor},
                            {"inverter_margin_percent", &all.energy.inverter_margin},
                            {"land_m2_per_kwp", &all.energy.land_m2_per_kwp}});
  InvestmentTerms& terms = all.investment;
  const Keyed table = economics["investment"];
  table.read({{"years", &terms.years},
              {"discount_percent", &terms.discount_rate},
              {"land_price_per_m2", &terms.land_price_per_m2},
              {"yearly_cost", &terms.yearly_cost},
              {"cost", &terms.cost},
              {"return_before", &terms.return_before},
              {"return_after", &terms.return_after}});
  terms.has_yearly_cost = static_cast<bool>(table["yearly_cost"]);
  if (terms.return_before.has_value() != terms.return_after.has_value()) {
    table[terms.return_after ? "return_after" : "return_before"]->fail(
        "the pump earns only the difference between two returns. Give both return_before and return_after.");
  }
  all.compare_km = economics["line"]["compare_km"].numbers();
}

System read_quote(const Keyed& table) {
  System quote;
  quote.name = table["name"].text();
  if (std::ranges::count(technology_names, quote.name) > 0) quote.name += " (quoted)";
  quote.sheet = read_costs(table);
  quote.scores = read_scores(table);
  quote.sheet.yearly_m3 = 365 * table["m3_per_day"].number();
  quote.sheet.head_m = table["head_m"].number();
  return quote;
}

}  // namespace

SupplyRules read_supply_rules(const Settings& site) {
  static const Settings defaults = ConfigFile::builtin("economics/supply.toml").toml();
  Settings merged = defaults;
  for (const char* section : {"solar", "reliability"}) {
    Settings values = defaults[section];
    values.merge(site[section]);
    merged.set(section, values);
  }
  const Keyed solar(merged["solar"], "solar");
  SupplyRules rules;
  kernels::Mount& mount = rules.array.mount;
  kernels::Module& module = rules.array.module;
  solar.read({{"tilt_deg", &mount.tilt_deg},
              {"max_rotation_deg", &mount.max_rotation_deg},
              {"albedo", &mount.ground_albedo},
              {"heat_loss_percent", &module.loss_per_c},
              {"noct_c", &module.noct_c},
              {"losses_percent", &module.losses},
              {"start_percent", &rules.start_share},
              {"rated_sun_kwh_m2", &rules.rated_sun_kwh_m2},
              {"rated_air_c", &rules.rated_air_c}});
  mount.tracking = solar["tracking"].choice<kernels::Mount::Tracking>();
  rules.credit_low_head = solar["credit_low_head"].boolean();

  Keyed(merged["reliability"], "reliability")
      .read({{"et_percent", &rules.et_share}, {"good_years_in_ten", &rules.good_share}});
  rules.good_share /= 10;
  return rules;
}

CostTerms read_cost_terms(const Settings& over) {
  Settings table = builtin_studies()["life_cycle"];
  table.merge(over);
  CostTerms terms;
  Keyed(table, "life_cycle")
      .read({{"years", &terms.years},
             {"financial_discount_percent", &terms.financial_discount_rate},
             {"economic_discount_percent", &terms.economic_discount_rate},
             {"energy_escalation_percent", &terms.energy_escalation},
             {"salvage_percent", &terms.salvage_share},
             {"labour_shadow_price", &terms.labour_shadow_price},
             {"import_shadow_price", &terms.import_shadow_price},
             {"import_duty_percent", &terms.import_duty},
             {"tax_percent", &terms.tax_rate},
             {"loan_percent", &terms.loan_share},
             {"interest_percent", &terms.loan.interest_rate},
             {"loan_years", &terms.loan.years},
             {"water_value_per_m3", &terms.water_value_per_m3}});
  return terms;
}

CostSheet read_costs(const Keyed& table) {
  CostSheet sheet{.capital = table["capital"].number()};
  table.read({{"installation_materials", &sheet.installation_materials},
              {"installation_labour", &sheet.installation_labour},
              {"subsidy", &sheet.subsidy},
              {"imported_percent", &sheet.imported_share},
              {"yearly_labour", &sheet.yearly_labour},
              {"yearly_materials", &sheet.yearly_materials},
              {"yearly_energy", &sheet.yearly_energy},
              {"energy_imported_percent", &sheet.energy_imported_share}});
  sheet.yearly_energy_economic = table["yearly_energy_economic"].number_or(sheet.yearly_energy);
  for (const Keyed& overhaul : table["overhauls"].items()) {
    sheet.overhauls.push_back({overhaul["cost"].number(), overhaul["every_years"].number()});
  }
  return sheet;
}

Assumptions read_assumptions(const Settings& site, const std::string& country) {
  const CountryEntry& entry = find_country(country);
  Assumptions all;
  all.resolved = builtin_studies();
  all.resolved.merge(entry.file("economics").toml()["economics"]);
  all.resolved.merge(site["economics"]);
  const Keyed economics(all.resolved, "economics");
  Prices& prices = all.prices;
  prices.market = read_market(economics);
  prices.terms = read_cost_terms(*economics["life_cycle"]);
  prices.replaces = economics["replaces"].choice() == 0 ? Technology::diesel : Technology::grid;
  for (const Keyed& item : economics["shared_items"].items()) prices.shared_items.push_back(item.text());
  read_grid_connected(economics["grid_connected"], prices.buy_back, all.grid_pump);
  prices.buy_back.co2_kg_per_kwh = prices.market.of(Technology::grid).co2_kg;

  read_karki(economics, all);
  const Keyed bigha(site["bigha_m2"], "bigha_m2");
  all.base_period = read_base_period(economics, bigha ? Bigha{bigha.number()} : entry.bigha);
  all.sensitivity_step = economics["life_cycle"]["sensitivity_percent"].share();
  for (const Keyed& quote : economics["quotes"].items()) all.quotes.push_back(read_quote(quote));
  return all;
}

std::shared_ptr<const Assumptions> default_assumptions(const std::string& country) {
  static const Recent<std::string, Assumptions> defaults(64);
  return defaults.get(country, [&] { return read_assumptions({}, country); });
}

std::string builtin_assumptions(const std::string& country) {
  return fmt::format("{}\n{}\n{}", ConfigFile::builtin("economics/supply.toml").text,
                     ConfigFile::builtin("economics/studies.toml").text, find_country(country).file("economics").text);
}

}  // namespace sunlift::economics
