#include "io/report/key_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "engine/core/names.hpp"
#include "io/config/countries.hpp"
#include "io/config/country.hpp"
#include "io/text/layout.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {
namespace {

// For each country, a config that spells out every default of the built-in files.
std::vector<Settings> spelled_defaults() {
  std::vector<Settings> all;
  for (const CountryEntry& entry : all_countries()) {
    Settings& config = all.emplace_back(ConfigFile::builtin("economics/supply.toml").toml());
    config.merge(ConfigFile::builtin("economics/fieldtest.toml").toml());
    config.add("country", entry.row["id"]);
    const std::shared_ptr<const Country> country = read_country(config, nullptr);
    config.add("rules", country->rules);
    if (country->assumptions) config.add("economics", country->assumptions->resolved);
  }
  return all;
}

std::string default_of(const Key& key, const std::vector<Settings>& configs) {
  std::vector<std::string> by_country;
  std::set<std::string> values;
  for (const Settings& config : configs) {
    const Settings* value = &config;
    for (const std::string& step : split_key(key.name)) value = value->is_table() ? &(*value)[step] : value;
    const std::string text = !*value || value->is_table() || value->key() != key.leaf ? ""
                             : value->is_list()                                       ? value->to_json()
                                                                                      : value->text();
    values.insert(text);
    if (!text.empty()) by_country.push_back(fmt::format("{}: {}", config["country"].text(), text));
  }
  return !key.fallback.empty() ? key.fallback
         : values.size() == 1  ? *values.begin()
                               : fmt::format("{}", fmt::join(by_country, "; "));
}

std::string range_of(const Key& key) {
  std::vector<std::string> choices;
  for (const auto& spellings : key.choices) choices.push_back(spellings.front());
  if (!choices.empty()) return fmt::format("{}", fmt::join(choices, ", "));
  return key.short_form.empty() && key.range_text != ".." ? describe(key.range) : "";
}

enum KeyColumn { key_name, key_type, key_unit, key_default, key_range, key_aliases, key_where, key_help };

Rows key_rows(const std::string& part) {
  const std::vector<Settings> defaults = spelled_defaults();
  Rows rows;
  for (const Key& key : all_keys()) {
    if (key.help.empty()) continue;

    const std::string aliases = fmt::format("{}", fmt::join(key.aliases, ", "));
    if (fold_name(key.name + aliases).find(fold_name(part)) == std::string::npos) continue;
    std::string help = key.help + ".";
    if (!key.short_form.empty()) help += fmt::format(" A lone value stands for `{}`.", key.short_form);
    if (!key.like.empty()) help += fmt::format(" As a table, it takes the keys of `{}`.", key.like);
    const Key& placed = key.places.empty() ? key_named(split_key(key.name).front()) : key;
    rows.push_back({key.name, key.type, key.unit, default_of(key, defaults),
                    key.range_text.empty() ? "" : range_of(key), aliases,
                    fmt::format("{}", fmt::join(placed.places, ", ")), help});
  }
  if (!rows.empty()) return rows;
  const Key* meant = key_meant(part, all_keys().front(), Where::any);
  throw InputError(
      fmt::format("no key has '{}' in its name. {}", part,
                  meant != nullptr ? "Did you mean '" + meant->name + "'?" : "Leave it out to see them all."));
}

}  // namespace

std::string keys_csv(const std::string& part) {
  TableWriter out({"key", "type", "unit", "default", "range", "aliases", "where", "help"});
  for (const auto& row : key_rows(part)) {
    for (const std::string& cell : row) out.text(cell);
  }
  return out.literal_csv();
}

std::string keys_text(const std::string& part) {
  std::string text;
  for (const auto& row : key_rows(part)) {
    std::string facts = row[key_help];
    for (const auto& [label, column] :
         {std::pair{"Takes", key_range}, {"Default", key_default}, {"Also called", key_aliases}, {"For", key_where}}) {
      if (!row[column].empty()) facts += fmt::format(" {}: {}.", label, row[column]);
    }
    text +=
        fmt::format("{}  ({}{})\n", row[key_name], row[key_type], row[key_unit].empty() ? "" : ", " + row[key_unit]) +
        paragraph(facts, 100, 4);
  }
  return text;
}

}  // namespace sunlift
