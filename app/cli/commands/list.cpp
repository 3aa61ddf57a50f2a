// sunlift list: the tables that answers are made from.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "app/cli/command.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/country.hpp"
#include "io/config/places/district_tables.hpp"
#include "io/report/key_list.hpp"
#include "io/text/embedded.hpp"
#include "io/text/layout.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift::cli {
namespace {

struct Listing {
  std::string title;
  std::vector<std::string> notes;
  std::string csv;
};

void print_aligned(const Table& table) {
  Rows rows{table.header()};
  for (size_t row = 0; row < table.rows(); ++row) {
    rows.emplace_back();
    for (int column = 0; column < std::ssize(table.header()); ++column)
      rows.back().emplace_back(table.text(row, column));
  }
  fmt::print("{}", aligned(rows, table.header().size(), 0));
}

Listing list_countries() {
  const Table builtin = Table::from_text(std::string(embedded_config("countries.csv")), "countries");
  TableWriter out(builtin.header());
  for (const CountryEntry& country : all_countries()) {
    for (const std::string& column : builtin.header()) out.text(country.row[column].text_or(""));
  }
  return {"countries", builtin.preamble(), out.csv()};
}

Listing list_agronomy(const std::string& name, const Settings& site) {
  const Preset preset(site["preset"]);
  const AgronomyCsv tables = to_csv(read_agronomy(site, preset_agronomy(preset)));
  std::vector<std::string> notes = Table::from_text(std::string(embedded_config(name + ".csv")), name).preamble();
  if (const std::optional<ConfigFile> layer = preset.file(name + ".csv")) {
    const Table table = Table::from_text(layer->text, name);
    std::ranges::copy(table.preamble(), std::back_inserter(notes));
  }
  return {name, notes, name == "crops" ? tables.crops : name == "soils" ? tables.soils : tables.methods};
}

// As "state/district", and "state/" for a table by state.
std::set<std::string> places_in(const Settings& region, const Country& country, const RuleTable& table) {
  std::set<std::string> places;
  if (!region) return places;
  const Gazetteer& names = country.districts->names();
  for (const int district : districts_named(region, names).regions) {
    const Place& place = names.places()[district];
    places.insert(place.parent + "/" + (std::ranges::count(table.columns(), "district") > 0 ? place.name : ""));
  }
  return places;
}

Listing list_for_country(const std::string& name, const Settings& site, const Settings& region) {
  const std::shared_ptr<const Country> country = read_country(site, nullptr);
  const std::string& id = country->tables.country;
  Listing listing{fmt::format("{}: {}", id, name)};
  if (name == "rules") {
    TableWriter out({"rule", "value"});
    for (const Settings& rule : country->rules.items())
      out.text(rule.key()).text(rule.is_list() || rule.is_table() ? rule.to_json() : rule.text());
    listing.notes = {fmt::format("configs/rules.toml, {} and configs/presets give the source of each.",
                                 find_country(id).file("rules").name)};
    listing.csv = out.csv();
  } else if (has_rule_table(id, name)) {
    Remarks remarks;
    const RuleTable table =
        std::ranges::count(district_tables, name) > 0
            ? read_district_table(find_country(id), name, site["tables"], country->districts->names(), remarks)
            : read_rule_table(id, name, site);
    for (const std::string& warning : remarks.warnings) warn(warning);
    TableWriter out(table.columns());
    const std::set<std::string> chosen = places_in(region, *country, table);
    for (const Settings& row : table.rows()) {
      if (region && !chosen.contains(row["state"].text() + "/" + row["district"].text_or(""))) continue;
      for (const std::string& column : table.columns()) out.text(row[column].text_or(""));
    }
    listing.notes = table.notes();
    listing.csv = out.csv();
  } else if (name == "pumps") {
    const CurveRules& rules = country->tables.curves;
    TableWriter out({"model", "hp", "pv_wp", "max_head_m"});
    for (const PumpCurve& curve : rules.catalogue) {
      out.text(curve.model).number(curve.hp).number(curve.hp * rules.pv_wp_per_hp, 0).number(curve.max_head_m);
    }
    for (const double hp : rules.sizes_hp)
      out.text("theoretical").number(hp).number(hp * rules.pv_wp_per_hp).number(rules.max_stage_head_m);
    listing.notes = {"No makers' curves are built in. Name a catalogue as tables.pumps to choose among real pumps."};
    listing.csv = out.csv();
  }
  return listing;
}

void run_list(const Arguments& arguments) {
  const std::initializer_list<std::string_view> names{"crops",     "soils",     "methods",   "pumps",       "prices",
                                                      "bill",      "states",    "subsidies", "pipes",       "rules",
                                                      "calendars", "countries", "keys",      "districts",   "farmland",
                                                      "farms",     "holdings",  "water",     "groundwater", "pins"};
  constexpr int agronomy_tables = 3;
  const int index = arguments.setting("TABLE").choice(names);
  const std::string name(names.begin()[index]);
  Settings site = arguments.config("--site");
  if (name == "keys") {
    const std::string part = arguments.text("PART");
    return fmt::print("{}", arguments.has("--csv") ? keys_csv(part) : keys_text(part));
  }
  if (arguments.has("PART")) arguments.setting("PART").fail("only the list of keys has parts. Leave it out.");

  const Settings region = arguments.setting("--region");
  if (region && std::ranges::count(district_tables, name) == 0)
    region.fail("this table is not by district. Leave it out.");
  if (region && !site["country"]) region.fail("a region lies in one country. Add --country.");

  std::vector<Listing> listings;
  if (name == "countries") {
    listings.push_back(list_countries());
  } else if (index < agronomy_tables) {
    listings.push_back(list_agronomy(name, site));
  } else if (site["country"]) {
    listings.push_back(list_for_country(name, site, region));
  } else {
    for (const CountryEntry& country : all_countries()) {
      site.set("country", Settings::of_text(country.id, ""));
      listings.push_back(list_for_country(name, site, region));
    }
  }
  std::erase_if(listings, [](const Listing& listing) { return listing.csv.empty(); });
  if (listings.empty())
    throw InputError(fmt::format("this country has no table of {}. Leave out the country to see who has.", name));
  if (arguments.has("--csv")) {
    if (listings.size() > 1) throw InputError("a CSV file holds one country's table. Add --country.");
    return fmt::print("{}", listings.front().csv);
  }
  for (const Listing& listing : listings) {
    fmt::print("{}== {} ==\n", &listing == listings.data() ? "" : "\n", listing.title);
    for (const std::string& note : listing.notes) fmt::print("{}\n", note.substr(note.find_first_not_of("# ")));
    fmt::print("\n");
    print_aligned(Table::from_text(listing.csv, listing.title));
  }
}

const Registration list_command({
    110,
    "list",
    "Show a table of crops, pumps, prices, rules or districts, or every key of a config",
    "  sunlift list crops\n"
    "  sunlift list keys pipe\n"
    "  sunlift list farms --country COUNTRY --region DISTRICT\n"
    "  sunlift list prices --country COUNTRY --csv > prices.csv    (edit it, and name it as tables.prices)",
    {{"TABLE",
      "crops, soils, methods, pumps, prices, bill, states, subsidies, pipes, rules, calendars, districts, farmland, "
      "farms, holdings, water, groundwater, pins, countries or keys",
      Option::Kind::required},
     {"PART", "For keys: only those with this in their name"},
     {"--country", "Only this country's table (default: all)"},
     {"--region", "For a table by district: only this state or district"},
     {"--preset", "Show the table as this preset changes it: manual or field"},
     {"--site", "Show the table as this site changes it"},
     {"--csv", "Print CSV that can be edited and read back", Option::Kind::flag},
     set_option},
    run_list,
});

}  // namespace
}  // namespace sunlift::cli
