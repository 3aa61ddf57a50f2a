#include "io/gis/spatial/region_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "engine/core/names.hpp"
#include "io/config/countries.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

constexpr size_t longest_name_compared = 100;

std::string without_filler(std::string_view name) {
  constexpr std::array<std::string_view, 12> filler{"and",      "the", "of",     "state",   "district", "dist",
                                                    "province", "no",  "island", "islands", "ut",       "प्रदेश"};
  std::string key;
  for (size_t start = 0; start < name.size();) {
    const size_t end = std::min(name.find_first_of(" _-&.,()", start), name.size());
    const std::string word = fold_name(name.substr(start, end - start));
    if (std::ranges::find(filler, word) == filler.end()) key += word;
    start = end + 1;
  }
  return key.empty() ? fold_name(name) : key;
}

std::unordered_map<std::string, std::string> read_synonyms() {
  std::unordered_map<std::string, std::string> synonyms;
  std::vector<ConfigFile> files;
  for (const CountryEntry& country : all_countries()) {
    if (country.row["states"]) files.push_back(country.file("states"));
  }
  files.push_back(ConfigFile::builtin("region_names.csv"));
  for (const ConfigFile& file : files) {
    const Table table = Table::from_text(file.text, file.name);
    const std::optional<int> aliases = table.find_column({"aliases"});
    for (size_t row = 0; aliases && row < table.rows(); ++row) {
      const std::string key = without_filler(table.text(row, table.column({"name", "id"})));
      for (const std::string& alias : split(table.text(row, *aliases), "|"))
        synonyms.emplace(without_filler(alias), key);
    }
  }
  return synonyms;
}

// Transliterations of one name differ in vowels, aspirates and doubled letters. North and South, or Raipur and
// Rampur, differ in more.
std::string consonants(std::string_view key) {
  std::string kept;
  for (char letter : key) {
    if (letter == 'w') letter = 'v';
    if (letter == 'z') letter = 'j';
    if (!kept.empty() && std::string_view("aeiouyh").find(letter) != std::string_view::npos) continue;
    if (kept.empty() || letter != kept.back() || (letter >= '0' && letter <= '9')) kept += letter;
  }
  return kept;
}

bool is_respelling(const std::string& key, const std::string& other) {
  const size_t letters = std::min(key.size(), other.size());
  if (letters < 5 || std::max(key.size(), other.size()) > longest_name_compared) return false;
  return edit_distance(key, other) <= (letters < 7 ? 1 : 2);
}

}  // namespace

std::string region_key(std::string_view name) {
  static const auto synonyms = read_synonyms();
  std::string key = without_filler(name);
  const auto found = synonyms.find(key);
  return found == synonyms.end() ? key : found->second;
}

RegionNames::RegionNames(const Territory& territory, const Settings& aliases) {
  std::map<std::string, size_t> parent_entries;
  for (int region = 0; region < territory.elsewhere(); ++region) {
    const std::string& name = territory.regions[region].name;
    const std::string& parent = territory.parents[region];
    const std::string parent_key = region_key(parent);
    regions_.entries.push_back({name, region_key(name), parent_key, {region}});
    if (parent.empty()) continue;
    const auto [known, is_new] = parent_entries.emplace(parent_key, parents_.entries.size());
    if (is_new) parents_.entries.push_back({parent, parent_key});
    parents_.entries[known->second].regions.push_back(region);
  }
  for (Index* index : {&regions_, &parents_}) {
    for (size_t i = 0; i < index->entries.size(); ++i)
      index->by_consonants[consonants(index->entries[i].key)].push_back(i);
  }
  if (aliases && !aliases.is_table()) aliases.fail("give a table of names, as { \"Orissa\" = \"Odisha\" }.");
  for (const Settings& alias : aliases.items()) {
    const Match match = find(alias.text());
    if (match.regions.empty() && !match.ambiguous) {
      alias.fail(fmt::format("no region is named {}. Give the name as the outlines have it.",
                             with_suggestion(alias.text(), Level::region)));
    }
    aliases_[region_key(alias.key())] = region_key(alias.text());
  }
}

std::string RegionNames::key_of(std::string_view name) const {
  std::string key = region_key(name);
  const auto alias = aliases_.find(key);
  return alias == aliases_.end() ? key : alias->second;
}

std::string RegionNames::parent_key_of(std::string_view parent) const {
  return parent.empty() ? "" : region_key(find(parent, Level::parent).name);
}

RegionNames::Match RegionNames::find(std::string_view name, Level level, std::string_view parent) const {
  const std::string key = key_of(name);
  const auto alike = index(level).by_consonants.find(consonants(key));
  if (key.empty() || alike == index(level).by_consonants.end()) return {};
  const std::string parent_key = parent_key_of(parent);
  for (const bool exact : {true, false}) {
    Match match{.exact = exact};
    for (const size_t i : alike->second) {
      const Entry& entry = index(level).entries[i];
      if (exact ? entry.key != key : !is_respelling(key, entry.key)) continue;
      if (!parent_key.empty() && entry.parent_key != parent_key) continue;
      if (!match.regions.empty()) return {.ambiguous = true};
      match.regions = entry.regions;
      match.name = entry.name;
    }
    if (!match.regions.empty()) return match;
  }
  return {};
}

RegionNames::Match RegionNames::find(std::string_view name) const {
  Match region = find(name, Level::region);
  Match parent = find(name, Level::parent);
  const bool is_region = region.exact ? !region.regions.empty() : parent.regions.empty();
  if (is_region || parent.regions.empty()) return region;
  return parent;
}

std::string RegionNames::with_suggestion(std::string_view name, Level level, std::string_view parent) const {
  const std::string parent_key = parent_key_of(parent);
  const std::string key = key_of(name).substr(0, longest_name_compared);
  const Entry* nearest = nullptr;
  int least = static_cast<int>(key.size()) / 3 + 1;
  for (const Entry& entry : index(level).entries) {
    if (!parent_key.empty() && entry.parent_key != parent_key) continue;
    const bool is_within = key.size() >= 5 && entry.key != key && entry.key.find(key) != std::string::npos;
    const int distance =
        is_within ? 1 : edit_distance(key, std::string_view(entry.key).substr(0, longest_name_compared));
    if (distance >= least || distance == 0) continue;
    least = distance;
    nearest = &entry;
  }
  return nearest == nullptr ? fmt::format("'{}'", name) : fmt::format("'{}' (did you mean '{}'?)", name, nearest->name);
}

}  // namespace sunlift
