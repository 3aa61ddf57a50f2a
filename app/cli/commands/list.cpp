// sunlift list: the tables that answers are made from.
#include <fmt/core.h>

#include <algorithm>

#include "app/cli/command.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/country.hpp"
#include "io/config/rule_table.hpp"
#include "io/text/embedded.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift::cli {
namespace {

struct Listing {
  std::string title;
  std::vector<std::string> notes;
  std::string csv;
};

size_t printed_width(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

void print_aligned(const Table& table) {
  const int columns = static_cast<int>(table.header().size());
  std::vector<size_t> widths(columns);
  for (int column = 0; column < columns; ++column) {
    widths[column] = printed_width(table.header()[column]);
    for (size_t row = 0; row < table.rows(); ++row)
      widths[column] = std::max(widths[column], printed_width(table.text(row, column)));
  }
  for (size_t line = 0; line <= table.rows(); ++line) {
    std::string text;
    for (int column = 0; column < columns; ++column) {
      const std::string_view cell = line == 0 ? table.header()[column] : table.text(line - 1, column);
      text.append(cell).append(widths[column] - printed_width(cell) + 2, ' ');
    }
    fmt::print("{}\n", text.substr(0, text.find_last_not_of(' ') + 1));
  }
}

Listing list_agronomy(const std::string& name, const Settings& site) {
  const AgronomyCsv tables = to_csv(read_agronomy(site));
  return {name, Table::from_text(std::string(embedded_config(name + ".csv")), name).preamble(),
          name == "crops"   ? tables.crops
          : name == "soils" ? tables.soils
                            : tables.methods};
}

Listing list_for_country(const std::string& name, const Settings& site) {
  const std::shared_ptr<const Country> country = read_country(site, nullptr);
  const std::string& id = country->tables.country;
  Listing listing{fmt::format("{}: {}", id, name)};
  if (name == "rules") {
    TableWriter out({"rule", "value"});
    for (const Settings& rule : country->rules.items())
      out.text(rule.key()).text(rule.is_list() ? rule.to_json() : rule.text());
    listing.notes = {fmt::format("configs/rules.toml and configs/{}/rules.toml give the source of each.", id)};
    listing.csv = out.csv();
  } else if (has_rule_table(id, name)) {
    const RuleTable table = read_rule_table(id, name, site);
    TableWriter out(table.columns());
    for (const Settings& row : table.rows()) {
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
  const std::initializer_list<std::string_view> names{"crops", "soils",  "methods",   "pumps", "prices",
                                                      "bill",  "states", "subsidies", "pipes", "rules"};
  constexpr int agronomy_tables = 3;
  const int index = arguments.setting("TABLE").choice(names);
  const std::string name(names.begin()[index]);
  Settings site = arguments.config("--site");
  if (arguments.has("--country")) site.set("country", arguments.setting("--country"));

  std::vector<Listing> listings;
  if (index < agronomy_tables) {
    listings.push_back(list_agronomy(name, site));
  } else if (site["country"]) {
    listings.push_back(list_for_country(name, site));
  } else {
    for (const char* country : {"india", "nepal"}) {
      site.set("country", Settings::of_text(country, ""));
      listings.push_back(list_for_country(name, site));
    }
  }
  std::erase_if(listings, [](const Listing& listing) { return listing.csv.empty(); });
  if (listings.empty())
    throw InputError(fmt::format("this country has no table of {}. Leave out the country to see who has.", name));
  if (arguments.has("--csv")) {
    if (listings.size() > 1) throw InputError("a CSV file holds one country's table. Add --country india or nepal.");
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
    "Show a table of crops, soils, pumps, prices or rules, with its dates and sources",
    "  sunlift list crops\n"
    "  sunlift list prices --country nepal --csv > prices.csv    (edit it, and name it as tables.prices)",
    {{"TABLE", "crops, soils, methods, pumps, prices, bill, states, subsidies, pipes or rules", Option::Kind::required},
     {"--country", "india or nepal (default: both)"},
     {"--site", "Show the table as this site changes it"},
     {"--csv", "Print CSV that can be edited and read back", Option::Kind::flag},
     set_option},
    run_list,
});

}  // namespace
}  // namespace sunlift::cli
