#include "io/config/country.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/core/index_by_name.hpp"
#include "engine/core/lazy.hpp"
#include "engine/sizing/response.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/catalogue.hpp"
#include "io/config/countries.hpp"
#include "io/config/doubtful_values.hpp"
#include "io/config/keyed.hpp"
#include "io/config/rule_table.hpp"
#include "io/text/scanner.hpp"
#include "io/text/stamps.hpp"

namespace sunlift {
namespace {

constexpr Range money{0, 1e12, money_unit};

std::optional<double> optional_share(const Keyed& percent) {
  return percent ? std::optional(percent.share()) : std::nullopt;
}

std::vector<double> rising_sizes(const Keyed& list) {
  std::vector<double> sizes = list.numbers();
  std::ranges::sort(sizes);
  return sizes;
}

Named named_row(const Keyed& row) {
  return {row["id"].text(), row["name"]->text_or(row["id"].text()), split(row["aliases"]->text_or(""), "|"),
          row["source"]->text_or("")};
}

// The country's tables as a site changes them, and the doubts about those changes.
struct ChangedTables {
  const CountryEntry& country;
  const Settings& site;
  const Preset& preset;
  std::vector<std::string>& warnings;

  [[nodiscard]] RuleTable read(std::string_view name) const {
    RuleTable table = read_rule_table(country, name, site, preset);
    std::ranges::copy(table.warnings(), std::back_inserter(warnings));
    return table;
  }

  void for_each_row(std::string_view name, auto take) const {
    const RuleTable table = read(name);
    const Key& key = *key_named(name).child("*");
    for (const Settings& row : table.rows()) {
      take(Keyed(row, key));
      doubt_fractions(row, key, warnings);
    }
  }
};

void read_models(SizingTables& tables, const ChangedTables& changed) {
  changed.for_each_row("pumps", [&](const Keyed& row) {
    if (!row["available"].boolean()) return;
    tables.models.push_back({row["model"].text(), row["motor"].choice<Motor>(), row["pump_type"].choice<PumpType>(),
                             row["hp"].number(), row["pv_wp"].number(), row["head_m"].number(),
                             row["shutoff_head_m"].number(), row["litres_per_day"].number()});
    if (const double share = water_share_of_array(tables.models.back()); share > 1) {
      row["litres_per_day"]->fail(
          fmt::format("to lift this water, '{}' would need {:.3g} times the energy that its array "
                      "gives in a day. Check the units of its output, its head and its array.",
                      row["model"].text(), share));
    }
  });
  std::ranges::stable_sort(tables.models, {}, [](const RatedModel& m) { return std::tuple(m.hp, m.pv_wp, m.head_m); });
}

std::vector<PumpCurve> read_curves(const ChangedTables& changed) {
  const Settings& file = changed.site["tables"]["pumps"];
  if (!file) return {};
  const Table table = Table::from_file(file.path(), catalogue_table_options());
  std::ranges::copy(table.remarks().warnings, std::back_inserter(changed.warnings));
  return read_catalogue(table, &changed.warnings);
}

CurveRules read_curve_rules(const Keyed& rules, const ChangedTables& changed) {
  return {read_curves(changed),
          rules["min_efficiency"].number(),
          rules["pump_efficiency"].number(),
          rising_sizes(rules["sizes_hp"]),
          rules["max_stage_head_m"].number(),
          rules["max_stages"].integer(),
          rules["pv_wp_per_hp"].number(),
          rules["motor_efficiency"].number(),
          rules["inverter_efficiency"].number()};
}

// Gives each of `owners`, which are zones or items of the bill, its rows of the table of prices.
template <class Owner>
void add_bands(std::vector<Owner>& owners, const RuleTable& prices) {
  std::map<std::string, Owner*> by_id;
  for (Owner& owner : owners) by_id[fold_name(owner.id)] = &owner;
  std::map<Owner*, std::map<double, const Settings*>> rows;
  for (const Settings& row : prices.rows()) {
    const auto owner = by_id.find(fold_name(row["item"].text()));
    if (owner == by_id.end()) {
      std::vector<std::string> ids(owners.size());
      std::ranges::transform(owners, ids.begin(), &Owner::id);
      row["item"].fail(unknown_name_message("item", row["item"].text(), ids));
    }
    rows[owner->second][row["up_to"].number_or(Range{}.high, above_zero)] = &row;
  }
  for (const auto& [owner, by_limit] : rows) {
    // A band that gives only a price has the quantity and weight of the one that it splits, or else extends.
    PriceBand band;
    for (const auto& [limit, row] : by_limit) {
      if ((*row)["quantity"])
        band = {0, 0, (*row)["quantity"].number({0, 1e6}), (*row)["weight_kg"].number_or(0, {0, 1e6, "kg"})};
    }
    for (auto entry = by_limit.rbegin(); entry != by_limit.rend(); ++entry) {
      const Settings& row = *entry->second;
      band = {entry->first, row.required("price").number(money), row["quantity"].number_or(band.quantity, {0, 1e6}),
              row["weight_kg"].number_or(band.weight_kg, {0, 1e6, "kg"})};
      if (row["benchmark"]) band.benchmark = row["benchmark"].number(money);
      owner->bands.push_back(band);
    }
    std::ranges::reverse(owner->bands);
  }
}

void read_bill(SizingTables& tables, const ChangedTables& changed) {
  std::vector<BillItem>& bill = tables.bill;
  changed.for_each_row("bill", [&](const Keyed& row) {
    bill.push_back({.id = row["id"].text(),
                    .name = row["name"].text(),
                    .unit = row["unit"].text(),
                    .basis = row["basis"].choice<BillItem::Basis>(),
                    .taxed = row["taxed"].boolean(),
                    .optional = row["optional"].boolean(),
                    .at_direct_well = row["at_direct_well"].boolean()});
  });
  for (const Keyed& change : Keyed(changed.site["bill"], "bill").items()) {
    BillItem& item =
        *std::ranges::find(bill, fold_name(change->key()), [](const BillItem& i) { return fold_name(i.id); });
    item.quantity = change["quantity"].optional();
    item.included = change["include"].boolean();
    if (item.quantity || change["include"]) item.at_direct_well = true;
    if (!item.included && !item.optional) {
      change["include"]->fail(fmt::format("'{}' is not an optional item. Set its quantity instead.", item.id));
    }
  }
  // A user's new item goes before the transport, which carries it.
  const auto own_end = bill.begin() + std::ssize(read_rule_table(tables.country, "bill", {}).rows());
  std::rotate(std::ranges::find(bill.begin(), own_end, BillItem::Basis::weight_kg, &BillItem::basis), own_end,
              bill.end());
}

void read_states(SizingTables& tables, const ChangedTables& changed) {
  tables.states.clear();
  changed.for_each_row("states", [&](const Keyed& row) {
    const std::string zone_id = row["zone"]->text_or(tables.zones.empty() ? "" : tables.zones.front().id);
    auto zone = std::ranges::find(tables.zones, zone_id, &PriceZone::id);
    if (zone == tables.zones.end()) zone = tables.zones.insert(zone, {zone_id});
    const State& state = tables.states.emplace_back(State{named_row(row), static_cast<int>(zone - tables.zones.begin()),
                                                          row["centre_percent"].share(), row["state_percent"].share(),
                                                          row["sc_st_percent"].share(), row["makes_up"].boolean(),
                                                          row["max_hp"].optional()});
    if (is_over_whole(state.centre_share + state.state_share)) {
      row["state_percent"]->fail(fmt::format("the shares of {} add up to over 100%. Lower one.", state.name));
    }
  });
  if (tables.states.empty()) tables.states.emplace_back();
  // The outlines are read only when a site has a location and names no state.
  tables.state_at = [country = tables.country, states = tables.states,
                     by_region = std::make_shared<Lazy<std::vector<int>>>()](LatLon point) {
    const RegionFinder& finder = builtin_regions(country);
    const std::optional<int> region = finder.find(point);
    if (!region) return 0;
    return by_region->get([&] {
      std::vector<int> rows;
      for (const Region& each : finder.regions()) rows.push_back(find_by_name(states, each.name).value_or(0));
      return rows;
    })[*region];
  };
}

SubsidyRule read_subsidy_rule(const Keyed& row) {
  const Subsidy subsidy{optional_share(row["centre_percent"]),
                        optional_share(row["state_percent"]),
                        row["cap"].optional(),
                        row["max_hp"].optional(),
                        !row["centre_percent"],
                        !row["centre_percent"] && row["max_hp"]};
  SubsidyRule rule{named_row(row), subsidy, subsidy};
  if (row["drinking_percent"]) rule.drinking.centre_share = row["drinking_percent"].share();
  return rule;
}

std::vector<HoldingSize> read_holding_sizes(const Keyed& rules) {
  const std::vector<double> acres = rising_sizes(rules["holding_acres"]);
  const std::vector<double> hp = rules["holding_hp"].numbers();
  if (hp.size() != acres.size() + 1) {
    rules["holding_hp"]->fail("give one size for each of holding_acres, and one more for any larger holding.");
  }
  std::vector<HoldingSize> sizes;
  for (size_t i = 0; i < hp.size(); ++i)
    sizes.push_back({i < acres.size() ? acres[i] * m2_per_acre : Range{}.high, hp[i]});
  return sizes;
}

void read_sizing_tables(SizingTables& tables, const CountryEntry& entry, const Keyed& rules,
                        const ChangedTables& changed) {
  tables.country = entry.id;
  tables.currency = rules["currency"].text();
  tables.head = {rules["tube_well_percent"].share(),   rules["max_suction_m"].number(),
                 rules["fittings_percent"].share(),    rules["system_loss_percent"].share(),
                 rules["max_velocity_m_s"].number(),   rules["max_friction_percent"].share(),
                 rising_sizes(rules["pipe_sizes_mm"]), rules["surface_pump_on_tube_well"].boolean()};
  tables.pumping = read_pumping_rules(*rules);
  tables.holding_sizes = read_holding_sizes(rules);
  if (entry.row.required("selection").choice({"rated_models", "curves"}) == 0) {
    read_models(tables, changed);
  } else {
    tables.selection = SizingTables::Selection::curves;
    tables.curves = read_curve_rules(rules, changed);
  }
  const bool by_benchmark = entry.row.required("costing").choice({"benchmark", "bill"}) == 0;
  if (by_benchmark || entry.row["states"]) read_states(tables, changed);
  if (by_benchmark) {
    add_bands(tables.zones, changed.read("prices"));
  } else {
    tables.costing = SizingTables::Costing::bill;
    read_bill(tables, changed);
    add_bands(tables.bill, changed.read("prices"));
    tables.contingency_share = rules["contingency_percent"].share();
    tables.vat_share = rules["vat_percent"].share();
  }
  if (const Keyed yield = rules["yearly_kwh_per_kwp"])
    tables.energy = {yield.number(), rules["energy_used_percent"].share()};
}

// Sets each model's flow by the rated day of the country's `supply`.
void calibrate_pumps(Country& country) {
  const RatedDay day{country.supply.rated_sun_kwh_m2, country.supply.rated_air_c};
  static const kernels::Module standard = economics::read_supply_rules({}).array.module;
  PumpingRules& pumping = country.tables.pumping;
  pumping.array = country.supply.array;
  pumping.test_sun = std::make_shared<MeanSun>(day.as_mean_sun(standard));
  pumping.rated_sun = std::make_shared<MeanSun>(day.as_mean_sun(pumping.array.module));
  std::vector<std::string> impossible;
  for (RatedModel& model : country.tables.models) {
    model.full_speed_l_s = full_speed_flow_l_s(model, pumping);
    model.best_efficiency = best_efficiency(model, pumping);
    if (model.full_speed_l_s > 0 && model.best_efficiency <= 1) continue;
    model.full_speed_l_s = 0;
    impossible.push_back(fmt::format("{} of {:g} HP", model.model, model.hp));
  }
  country.pump_doubt.clear();
  if (impossible.empty()) return;
  country.pump_doubt = fmt::format(
      "These models are left out, since their rated output would need more power than their arrays have: {}. Check the "
      "table of pumps, and solar.rated_sun_kwh_m2.",
      brief_list(impossible));
}

std::string doubt_about_store(const Country& country, const Study& study) {
  const std::string stored = Preset({}, study.preset).id();
  const AirOrigin unwanted = country.has_station_maps ? AirOrigin::fao56_estimate : AirOrigin::station_maps;
  if (stored == country.preset || !study.has_air_from(unwanted)) return "";
  return fmt::format(
      "The preset is {0}, but the store was made under {1}, so its ET0 is {2} the stations' wind and humidity. For the "
      "whole of {0}, simulate a store with preset = \"{0}\".",
      country.preset, stored, country.has_station_maps ? "without" : "with");
}

// All but the agronomy, and with the defaults of an appraisal.
Country read_country_tables(const CountryEntry& entry, const Settings& site, const Preset& preset) {
  const Keyed files(site["tables"], "tables");
  for (const std::string_view name : keys_of_parts({"tables"})) {
    if (files.key().child(name) == nullptr || has_rule_table(entry.id, name)) continue;
    if (const Settings& given = site[name] || name == "pumps" ? site[name] : *files[name]) {
      given.fail(fmt::format("{} has no such table. `sunlift list` shows those that it has.", entry.id));
    }
  }
  Country country;
  country.rules = read_rules(entry, site, preset);
  const Keyed rules(country.rules, "rules");
  for (const Settings& rule : site["rules"].items()) {
    if (const Keyed own = rules[rule.key()]; own.key().type == "number" && !is_auto(*own))
      std::ignore = own.number();  // used or not
  }
  doubt_fractions(site["rules"], rules.key(), country.warnings);
  const ChangedTables changed{entry, site, preset, country.warnings};
  read_sizing_tables(country.tables, entry, rules, changed);
  changed.for_each_row("subsidies", [&](const Keyed& row) { country.subsidies.push_back(read_subsidy_rule(row)); });
  changed.for_each_row("pipes", [&](const Keyed& row) {
    country.materials.push_back({named_row(row), row["roughness_mm"].number()});
  });
  country.price_date = rules["price_date"].text();
  if ((site["prices"] || files["prices"]) && !site["rules"]["price_date"])
    country.price_date += ", with the user's changes";
  Site& defaults = country.defaults;
  defaults.days_per_month = rules["days_per_month"].number();
  defaults.hours_per_day = rules["hours_per_day"].number();
  defaults.pipe.length_m = rules["pipe_length_m"].number();
  read_diameter(defaults.pipe, rules["pipe_diameter_mm"]);
  defaults.by_month = rules["sizing"].choice() == 1;
  std::ignore = rules["compare_with"].choice();
  country.puddling_days = rules["puddling_days"].integer();
  country.seasons_by_state = rules["seasons_by_state"].boolean();
  country.calendars = Calendars(entry, site, preset, country.tables.states, country.warnings);
  country.districts = read_districts(entry, *files);
  if (country.districts) std::ranges::copy(country.districts->remarks().warnings, std::back_inserter(country.warnings));
  country.preset = preset.id();
  country.has_station_maps = preset.settings("run.toml")["weather"]["station_maps"].boolean_or(false);
  defaults.cable_m = rules["cable_m"].number();
  defaults.community = {0, 0, rules["margin_percent"].share(), rules["growth_percent"].share(),
                        rules["design_years"].number()};
  for (const std::string strategy : {"selection", "costing"}) country.rules.add(strategy, entry.row[strategy]);
  country.bigha = entry.bigha;
  country.supply = economics::read_supply_rules({});
  calibrate_pumps(country);
  if (entry.row["economics"]) country.assumptions = economics::default_assumptions(entry.id);
  return country;
}

Country country_of(const Settings& site, const Study* study, std::span<const Crop> further_crops = {}) {
  if (!site["country"] && (study == nullptr || study->country.empty())) {
    site.fail(
        fmt::format("the country is not known. Give one, as country = \"{}\", or a store that has one. `sunlift list "
                    "countries` shows them.",
                    all_countries().front().id));
  }
  const CountryEntry& entry =
      find_country(site["country"] ? site["country"] : Settings::of_text(study->country, "the store's country"));
  static const std::vector<std::string_view> table_keys = keys_of_parts({"tables"});
  static const Recent<std::string, Country> unchanged(64);
  const Preset preset(site["preset"], study != nullptr ? study->preset : "");
  Country country = has_any(site, table_keys) ? read_country_tables(entry, site, preset)
                                              : *unchanged.get(entry.id + " " + preset.id(),
                                                               [&] { return read_country_tables(entry, {}, preset); });
  Agronomy base =
      study != nullptr ? under_preset(study->agronomy, Preset({}, study->preset), preset) : preset_agronomy(preset);
  for (const Crop& crop : further_crops) {
    if (std::ranges::count(base.crops, crop.id, &Named::id) > 0) continue;
    base.crops.push_back(crop);
    country.borrowed_crops.push_back(crop.id);
  }
  country.agronomy = read_agronomy(site, std::move(base), country.warnings);
  country.calendars.bind(country.agronomy, preset_agronomy(preset));
  if (study != nullptr) country.store_doubt = doubt_about_store(country, *study);
  if (study != nullptr && !study->country.empty() && study->country != entry.id) {
    country.warnings.push_back(fmt::format(
        "The country is given as {0}, but the store is of {1}. The pumps, prices and rules of {0} are used.", entry.id,
        study->country));
  }
  for (const std::string_view name : {"solar", "economics"}) {
    if (site[name]) doubt_fractions(site[name], key_named(name), country.warnings);
  }
  if (site["solar"] || site["reliability"]) {
    country.supply = economics::read_supply_rules(site);
    calibrate_pumps(country);
  }
  if (site["economics"])
    country.assumptions = std::make_shared<economics::Assumptions>(economics::read_assumptions(site, entry.id));
  for (const Settings& item : site["economics"]["shared_items"].items()) {
    std::vector<std::string> ids(country.tables.bill.size());
    std::ranges::transform(country.tables.bill, ids.begin(), &BillItem::id);
    if (!ids.empty() && std::ranges::count(ids, item.text()) == 0)
      item.fail(unknown_name_message("item", item.text(), ids));
  }
  country.terms = country.assumptions;
  return country;
}

}  // namespace

std::span<const std::string_view> country_keys() {
  static const std::vector<std::string_view> keys = keys_of_parts({"agronomy", "tables", "appraisal"});
  return keys;
}

std::shared_ptr<const Country> read_country(const Settings& site, const Study* study) {
  return std::make_shared<Country>(country_of(site, study));
}

std::shared_ptr<const Country> read_country(const Settings& site, const Study* study,
                                            std::span<const Crop> further_crops) {
  return std::make_shared<Country>(country_of(site, study, further_crops));
}

PumpingRules read_pumping_rules(const Settings& given) {
  const Keyed rules(given, "rules");
  return {rules["pump_follows_head"].boolean(),
          {rules["shutoff_head_ratio"].number(), rules["shutoff_power_percent"].share()},
          rules["rated_power_percent"].share()};
}

bool is_auto(const Settings& diameter) { return diameter.is_text() && fold_name(diameter.text()) == "auto"; }

void read_diameter(Pipe& pipe, const Keyed& diameter) {
  if (!diameter) return;
  pipe.is_auto = is_auto(*diameter);
  if (!pipe.is_auto) pipe.diameter_mm = diameter.number();
}

std::shared_ptr<const Country> CountryCache::get(const Settings& site) const {
  std::string key = site["economics"] ? cache_key(site["bigha_m2"]) : "";  // for the area of a base period
  for (const std::string_view name : country_keys()) {
    const Settings& value = site[name];
    if (value) key.append(name).append(name == "tables" ? cache_key(value) : value.to_json());
  }
  return countries_.get(key, [&] { return country_of(site, study_); });
}

}  // namespace sunlift
