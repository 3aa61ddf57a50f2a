#include "io/config/places/region_synonyms.hpp"

#include "io/config/countries.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

struct Synonyms {
  std::unordered_map<std::string, std::string> main_keys;  // by the key of any name
  std::unordered_map<std::string, std::vector<std::string>> names;
};

Synonyms read_synonyms() {
  Synonyms synonyms;
  std::vector<ConfigFile> files;
  for (const CountryEntry& country : all_countries()) {
    if (country.row["states"]) files.push_back(country.file("states"));
  }
  files.push_back(ConfigFile::builtin("region_names.csv"));
  for (const ConfigFile& file : files) {
    const Table table = Table::from_text(file.text, file.name);
    const std::optional<int> aliases = table.find_column({"aliases"});
    for (size_t row = 0; aliases && row < table.rows(); ++row) {
      const std::string_view name = table.text(row, table.column({"name", "id"}));
      const std::string key = written_key(name);
      synonyms.names[key].emplace_back(name);
      for (const std::string& alias : split(table.text(row, *aliases), "|")) {
        if (!alias.empty() && synonyms.main_keys.emplace(written_key(alias), key).second)
          synonyms.names[key].push_back(alias);
      }
    }
  }
  return synonyms;
}

const Synonyms& all_synonyms() {
  static const Synonyms synonyms = read_synonyms();
  return synonyms;
}

}  // namespace

std::string region_key(std::string_view name) {
  std::string key = written_key(name);
  const auto found = all_synonyms().main_keys.find(key);
  return found == all_synonyms().main_keys.end() ? key : found->second;
}

std::vector<std::string> synonyms_of(std::string_view name) {
  const auto found = all_synonyms().names.find(region_key(name));
  return found == all_synonyms().names.end() ? std::vector<std::string>() : found->second;
}

Gazetteer gazetteer_of(std::vector<Place> places) {
  std::map<std::string, std::vector<std::string>> aliases;
  std::map<std::string, std::string> spelled;  // one spelling for each parent
  for (Place& place : places) {
    if (place.parent.empty()) continue;
    const auto [first, is_new] = spelled.emplace(region_key(place.parent), place.parent);
    place.parent = first->second;
    if (is_new) aliases[place.parent] = synonyms_of(place.parent);
  }
  return {std::move(places), aliases};
}

}  // namespace sunlift
