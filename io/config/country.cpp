#include "io/config/country.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/core/index_by_name.hpp"
#include "engine/core/lazy.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/catalogue.hpp"
#include "io/config/countries.hpp"
#include "io/config/rule_table.hpp"
#include "io/text/embedded.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr std::array<std::string_view, 2> country_ids{"india", "nepal"};
constexpr std::array<std::string_view, 13> keys_of_country{"country", "crops",     "soils", "methods", "management",
                                                           "tables",  "rules",     "pumps", "prices",  "bill",
                                                           "states",  "subsidies", "pipes"};
constexpr size_t first_sizing_key = 5;  // the keys from here on change the sizing tables
constexpr size_t first_table_key = 7;   // and these are rule tables
constexpr Range money{0, 1e12};

std::optional<double> optional_share(const Settings& percent) {
  return percent ? std::optional(percent.number({0, 100}) / 100) : std::nullopt;
}

double share_of(const Settings& table, std::string_view key) { return table.required(key).number({0, 100}) / 100; }

std::vector<double> rising_sizes(const Settings& list) {
  std::vector<double> sizes;
  for (const Settings& size : list.items()) sizes.push_back(size.number({0.01, 1e4}));
  if (sizes.empty() || sizes.size() > 100) list.fail("give from 1 to 100 sizes, like [1, 2, 3].");
  std::ranges::sort(sizes);
  return sizes;
}

Named named_row(const Settings& row) {
  Named named{row["id"].text(), row["name"].text_or(row["id"].text()), {}, row["source"].text_or("")};
  const std::string aliases = row["aliases"].text_or("");
  for (std::string_view rest = aliases; !rest.empty(); take_while(rest, [](char c) { return c == '|'; })) {
    named.aliases.emplace_back(take_while(rest, [](char c) { return c != '|'; }));
  }
  return named;
}

Settings read_rules(const std::string& country, const Settings& changes) {
  const auto read = [](const std::string& file) {
    return Settings::from_toml(embedded_config(file), "configs/" + file);
  };
  Settings rules = read("rules.toml");
  rules.merge(read(country + "/rules.toml"));
  std::vector<std::string_view> keys;
  for (const Settings& rule : rules.items()) {
    // Each strategy needs tables that only its own country has.
    if (rule.key() != "selection" && rule.key() != "costing") keys.push_back(rule.key());
  }
  changes.allow_only(keys);
  rules.merge(changes);
  return rules;
}

std::vector<RatedModel> read_models(const RuleTable& table) {
  std::vector<RatedModel> models;
  for (const Settings& row : table.rows()) {
    if (!row["available"].boolean_or(true)) continue;
    models.push_back({row["model"].text(), static_cast<Motor>(row["motor"].choice({"AC", "DC"})),
                      static_cast<PumpType>(row["pump_type"].choice({"submersible", "surface"})),
                      row.required("hp").number({0.01, 1e3}), row.required("pv_wp").number({1, 1e7}),
                      row.required("head_m").number({0.1, 1e4}), row["shutoff_head_m"].number_or(0, {0, 1e4}),
                      row.required("litres_per_day").number({1, 1e9})});
  }
  std::ranges::stable_sort(models, {}, [](const RatedModel& m) { return std::tuple(m.hp, m.pv_wp, m.head_m); });
  return models;
}

CurveRules read_curve_rules(const Settings& rules, const Settings& catalogue) {
  return {catalogue ? read_catalogue(Table::from_file(catalogue.path(), catalogue_table_options()))
                    : std::vector<PumpCurve>{},
          rules["min_efficiency"].number({0, 1}),
          rules["pump_efficiency"].number({0.01, 1}),
          rising_sizes(rules["sizes_hp"]),
          rules["max_stage_head_m"].number({1, 1e4}),
          rules["max_stages"].integer({1, 2}),
          rules["pv_wp_per_hp"].number({1, 1e4})};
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
        band = {0, 0, (*row)["quantity"].number({0, 1e6}), (*row)["weight_kg"].number_or(0, {0, 1e6})};
    }
    for (auto entry = by_limit.rbegin(); entry != by_limit.rend(); ++entry) {
      const Settings& row = *entry->second;
      band = {entry->first, row.required("price").number(money), row["quantity"].number_or(band.quantity, {0, 1e6}),
              row["weight_kg"].number_or(band.weight_kg, {0, 1e6})};
      owner->bands.push_back(band);
    }
    std::ranges::reverse(owner->bands);
  }
}

std::vector<BillItem> read_bill(const RuleTable& table, const Settings& changes) {
  std::vector<BillItem> bill;
  for (const Settings& row : table.rows()) {
    const int basis = row.required("basis").choice({"stage", "pv_wp", "cable_m", "pipe_m", "daily_m3", "weight_kg"});
    bill.push_back({.id = row["id"].text(),
                    .name = row.required("name").text(),
                    .unit = row["unit"].text_or("pc"),
                    .basis = static_cast<BillItem::Basis>(basis),
                    .taxed = row["taxed"].boolean_or(true),
                    .optional = row["optional"].boolean_or(false)});
  }
  for (const Settings& change : changes.items()) {
    BillItem& item =
        *std::ranges::find(bill, fold_name(change.key()), [](const BillItem& i) { return fold_name(i.id); });
    if (change["quantity"]) item.quantity = change["quantity"].number({0, 1e9});
    item.included = change["include"].boolean_or(true);
    if (!item.included && !item.optional) {
      change["include"].fail(fmt::format("'{}' is not an optional item. Set its quantity instead.", item.id));
    }
  }
  // A user's new item goes before the transport, which carries it.
  const auto builtin_end = std::ranges::find(bill, "installation", &BillItem::id) + 1;
  std::rotate(std::ranges::find(bill.begin(), builtin_end, BillItem::Basis::weight_kg, &BillItem::basis), builtin_end,
              bill.end());
  return bill;
}

void read_states(SizingTables& tables, const RuleTable& table) {
  tables.states.clear();
  for (const Settings& row : table.rows()) {
    const std::string zone_id = row["zone"].text_or(tables.zones.empty() ? "" : tables.zones.front().id);
    auto zone = std::ranges::find(tables.zones, zone_id, &PriceZone::id);
    if (zone == tables.zones.end()) zone = tables.zones.insert(zone, {zone_id});
    const State state{named_row(row), static_cast<int>(zone - tables.zones.begin()), share_of(row, "centre_percent"),
                      share_of(row, "state_percent")};
    if (state.centre_share + state.state_share > 1 + 1e-9) {
      row["state_percent"].fail(fmt::format("the shares of {} add up to over 100%. Lower one.", state.name));
    }
    tables.states.push_back(state);
  }

  // The outlines are read only when a site has a location and names no state.
  tables.state_at = [country = tables.country, states = tables.states,
                     by_region = std::make_shared<Lazy<std::vector<int>>>()](LatLon point) {
    const RegionFinder& finder = builtin_regions(country);
    const std::optional<int> region = finder.find(point);
    if (!region) return 0;
    return by_region->get([&] {
      std::vector<int> rows;
      for (const Region& each : finder.regions()) rows.push_back(index_by_name(states, "state", each.name));
      return rows;
    })[*region];
  };
}

std::vector<SubsidyRule> read_subsidy_rules(const RuleTable& table) {
  std::vector<SubsidyRule> rules;
  for (const Settings& row : table.rows()) {
    SubsidyRule rule{named_row(row), {optional_share(row["centre_percent"]), optional_share(row["state_percent"])}};
    if (row["cap"]) rule.irrigation.cap = row["cap"].number(money);
    if (row["max_hp"]) rule.irrigation.max_hp = row["max_hp"].number(above_zero);
    rule.drinking = rule.irrigation;
    if (row["drinking_percent"]) rule.drinking.centre_share = optional_share(row["drinking_percent"]);
    rules.push_back(std::move(rule));
  }
  return rules;
}

SizingTables read_sizing_tables(const std::string& id, const Settings& rules, const Settings& site) {
  SizingTables tables;
  tables.country = id;
  tables.currency = rules["currency"].text();
  tables.head = {share_of(rules, "tube_well_percent"), rules["max_suction_m"].number({0, 10.3}),
                 share_of(rules, "fittings_percent"),  share_of(rules, "system_loss_percent"),
                 rules["max_velocity_m_s"].number(),   share_of(rules, "max_friction_percent"),
                 rising_sizes(rules["pipe_sizes_mm"])};
  tables.selection = static_cast<SizingTables::Selection>(rules["selection"].choice({"rated_models", "curves"}));
  if (tables.selection == SizingTables::Selection::curves) {
    tables.curves = read_curve_rules(rules, site["tables"]["pumps"]);
  } else {
    tables.models = read_models(read_rule_table(id, "pumps", site));
  }
  if (has_rule_table(id, "states")) read_states(tables, read_rule_table(id, "states", site));

  tables.costing = static_cast<SizingTables::Costing>(rules["costing"].choice({"benchmark", "bill"}));
  if (tables.costing == SizingTables::Costing::bill) {
    tables.bill = read_bill(read_rule_table(id, "bill", site), site["bill"]);
    add_bands(tables.bill, read_rule_table(id, "prices", site));
    tables.contingency_share = share_of(rules, "contingency_percent");
    tables.vat_share = share_of(rules, "vat_percent");
  } else {
    add_bands(tables.zones, read_rule_table(id, "prices", site));
  }
  if (const Settings& yield = rules["yearly_kwh_per_kwp"]) {
    tables.energy = {yield.number({0, 8784}), share_of(rules, "energy_used_percent")};
  }
  return tables;
}

// All but the agronomy.
Country read_country_tables(const std::string& id, const Settings& site) {
  std::vector<std::string_view> files{"crops", "soils", "methods", "pumps"};
  for (const std::string_view name : std::span(keys_of_country).subspan(first_table_key)) {
    if (has_rule_table(id, name)) {
      if (name != "pumps") files.push_back(name);
    } else if (site[name]) {
      site[name].fail(fmt::format("{} has no such table. `sunlift list` shows those that it has.", id));
    }
  }
  site["tables"].allow_only(files);

  // Not in braces: GCC 12 destroys the default `states` twice if a later initialiser throws.
  Country country;
  country.rules = read_rules(id, site["rules"]);
  const Settings& rules = country.rules;
  country.tables = read_sizing_tables(id, rules, site);
  country.subsidies = read_subsidy_rules(read_rule_table(id, "subsidies", site));
  const RuleTable pipes = read_rule_table(id, "pipes", site);
  for (const Settings& row : pipes.rows()) {
    country.materials.push_back({named_row(row), row.required("roughness_mm").number({0, 5})});
  }
  country.price_date = rules["price_date"].text();
  if ((site["prices"] || site["tables"]["prices"]) && !site["rules"]["price_date"]) {
    country.price_date += ", with the user's changes";
  }
  Site& defaults = country.defaults;
  defaults.days_per_month = rules["days_per_month"].number({1, 31});
  defaults.hours_per_day = rules["hours_per_day"].number({0.1, 24});
  defaults.pipe = {rules["pipe_length_m"].number({0, 1e5}), rules["pipe_diameter_mm"].number({5, 5000})};
  defaults.cable_m = rules["cable_m"].number({0, 1e5});
  defaults.community = {0, 0, share_of(rules, "margin_percent"), share_of(rules, "growth_percent"),
                        rules["design_years"].number({0, 100})};
  return country;
}

}  // namespace

std::span<const std::string_view> country_keys() { return keys_of_country; }

std::shared_ptr<const Country> read_country(const Settings& site, const Study* study) {
  if (!site["country"] && study == nullptr) {
    site.fail("the country is not known. Give country = \"india\" or \"nepal\", or a store.");
  }
  const Settings name = site["country"] ? site["country"] : Settings::of_text(study->country, "the store's country");
  const int index = name.choice({country_ids[0], country_ids[1]});
  const std::string id(country_ids[index]);

  static const std::array<Lazy<Country>, country_ids.size()> builtin;
  const bool changed = std::ranges::any_of(std::span(keys_of_country).subspan(first_sizing_key),
                                           [&](std::string_view key) { return static_cast<bool>(site[key]); });
  auto country = changed ? std::make_shared<Country>(read_country_tables(id, site))
                         : std::make_shared<Country>(builtin[index].get([&] { return read_country_tables(id, {}); }));
  country->agronomy = read_agronomy(site, study != nullptr ? study->agronomy : builtin_agronomy());
  return country;
}

}  // namespace sunlift
