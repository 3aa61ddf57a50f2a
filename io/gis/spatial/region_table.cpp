#include "io/gis/spatial/region_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>

#include "engine/core/index_by_name.hpp"
#include "io/config/countries.hpp"

namespace sunlift {
namespace {

using Tier = RegionNames::Level;

constexpr size_t most_suggestions = 12;
constexpr int any_column = -1;

struct NameColumn {
  int column = 0;
  size_t matches = 0;
};

NameColumn best_name_column(const Table& table, int only, const RegionNames& names, Tier level) {
  constexpr size_t rows_sampled = 2000;
  NameColumn best;
  for (int column = 0; column < std::ssize(table.header()); ++column) {
    if (only != any_column && column != only) continue;
    size_t matches = 0;
    for (size_t row = 0; row < std::min(table.rows(), rows_sampled); ++row) {
      // Serial numbers would pass for numbered provinces, so numbers are names only under such a heading.
      const std::string_view text = table.text(row, column);
      if (only == any_column && try_parse_number(text) &&
          table.find_column({"province", "region", "name", "code"}) != column)
        continue;
      const RegionNames::Match match = names.find(text, level);
      if (match.ambiguous || !match.regions.empty()) ++matches;
    }
    if (matches > best.matches) best = {column, matches};
  }
  return best;
}

bool is_total(std::string_view name) {
  const std::string folded = fold_name(name);
  return folded.starts_with("total") || folded.ends_with("total") || folded == "all" || folded == "sum" ||
         folded == "कुल" || folded == "जम्मा" ||
         find_by_name(all_countries(), folded.starts_with("all") ? folded.substr(3) : folded);
}

// Of one region's rows, such as its districts and their total. False if they are not both.
bool keep_total_or_parts(const Table& table, int name_column, std::vector<size_t>& rows) {
  if (rows.size() < 2) return false;
  std::vector<size_t> totals;
  std::vector<size_t> parts;
  for (const size_t row : rows) {
    bool has_label = false;
    for (int column = 0; column < std::ssize(table.header()); ++column)
      has_label = has_label || (column != name_column && is_total(table.text(row, column)));
    (has_label ? totals : parts).push_back(row);
  }
  if (totals.empty() || parts.empty()) return false;
  rows = totals.size() == 1 ? totals : parts;
  return true;
}

}  // namespace

RegionTable::RegionTable(Table read, const Settings& name, const Zones& zones) : table(std::move(read)) {
  remarks.warnings = table.remarks().warnings;
  if (table.rows() > max_rows) {
    throw InputError(table.name(), fmt::format("a table by region may have {} rows, and this has {}. Total it first.",
                                               max_rows, table.rows()));
  }
  const int given = name ? chosen_column(table, name, {}) : any_column;
  const NameColumn own = best_name_column(table, given, zones.names, Tier::region);
  const NameColumn parent = best_name_column(table, given, zones.names, Tier::parent);
  if (own.matches + parent.matches == 0) {
    throw InputError(table.name(), fmt::format("no column holds names of the regions ({}), such as '{}'. Give outlines "
                                               "that match it, or --by district for a table of districts.",
                                               zones.territory.origin, zones.territory.regions.front().name));
  }
  // A table of districts often has a column of states too, whose names are the easier to match.
  const size_t allowance = own.column == parent.column ? 1 : 4;
  const Tier level = allowance * own.matches >= parent.matches ? Tier::region : Tier::parent;
  name_column = level == Tier::region ? own.column : parent.column;
  if (level == Tier::region) {
    const NameColumn within = best_name_column(table, any_column, zones.names, Tier::parent);
    if (within.matches > 0 && within.column != name_column) parent_column = within.column;
  }

  // Exact names go first, so that a near one cannot take a region that has a row of its own.
  std::vector<std::string> respelled;
  std::vector<std::string> unknown;
  std::vector<int> entries;  // of each group
  std::map<int, int> entry_groups;
  for (const bool exact : {true, false}) {
    const int exact_groups = static_cast<int>(groups.size());
    for (size_t row = 0; row < table.rows(); ++row) {
      const std::string_view text = table.text(row, name_column);
      const std::string_view within = parent_column ? table.text(row, *parent_column) : "";
      const auto match = zones.names.find(text, level, within);
      if (exact != (match.exact && !match.regions.empty())) continue;
      int group = entry_groups.contains(match.entry) ? entry_groups[match.entry] : -1;
      if (match.regions.empty() || (!exact && group >= 0 && group < exact_groups)) {
        (is_total(text) ? total_rows : unmatched_rows).push_back(row);
        if (is_total(text)) continue;
        remarks.unmatched.emplace_back(text);
        unknown.push_back(match.ambiguous                     ? fmt::format("'{}' (more than one has that name)", text)
                          : unknown.size() < most_suggestions ? zones.names.with_suggestion(text, level, within)
                                                              : std::string(text));
        continue;
      }
      if (group < 0) {
        group = static_cast<int>(groups.size());
        groups.push_back({match.name});
        entries.push_back(match.entry);
        entry_groups[match.entry] = group;
        if (!exact) respelled.push_back(fmt::format("'{}' as '{}'", text, match.name));
      }
      groups[group].rows.push_back(row);
    }
  }
  const std::string file = short_name(table.name());
  region_groups = zones.names.covered_by(entries);
  std::vector<std::string> heirs;
  for (int region = 0; level == Tier::region && region < std::ssize(region_groups); ++region) {
    if (const int group = region_groups[region]; group >= 0 && entries[group] != region)
      heirs.push_back(fmt::format("{} (from {})", zones.territory.regions[region].name, groups[group].name));
  }
  if (!heirs.empty()) {
    remarks.notes.push_back(fmt::format("{} is for older districts, so its rows also cover {}.", file,
                                        brief_list(heirs, most_suggestions)));
  }
  const std::set<int> covering(region_groups.begin(), region_groups.end());
  for (int group = 0; group < std::ssize(groups); ++group) {
    if (covering.contains(group)) continue;
    remarks.unmatched.push_back(groups[group].name);
    unknown.push_back(fmt::format("'{}' (its successors have rows of their own)", groups[group].name));
  }
  std::vector<std::string> totalled;
  for (Group& group : groups) {
    if (keep_total_or_parts(table, name_column, group.rows)) totalled.push_back(group.name);
  }
  if (!totalled.empty()) {
    remarks.notes.push_back(
        fmt::format("{}: a total and its parts are counted once, for {}.", file, brief_list(totalled)));
  }
  if (!respelled.empty()) remarks.notes.push_back(fmt::format("{}: read {}.", file, brief_list(respelled, 200)));
  if (unknown.empty()) return;
  remarks.warnings.push_back(fmt::format(
      "{}: no region matches {}. Correct the names, or add them to the regions' aliases.{}", file,
      brief_list(unknown, most_suggestions), unknown.size() > most_suggestions ? " The JSON lists them all." : ""));
}

int RegionTable::value_column(const Settings& given, std::initializer_list<std::string_view> usual) const {
  if (!given && table.header().size() == (parent_column ? 3 : 2)) {
    for (int column = 0;; ++column) {
      if (column != name_column && column != parent_column) return column;
    }
  }
  return chosen_column(table, given, usual);
}

int chosen_column(const Table& table, const Settings& given, std::initializer_list<std::string_view> usual) {
  if (const auto column = given ? table.find_measure({given.text()}) : table.find_measure(usual)) return *column;
  if (given) given.fail(short_name(table.name()) + ": " + unknown_name_message("column", given.text(), table.header()));
  throw InputError(table.name(), fmt::format("it is not clear which column to read. Add column = \"NAME\", from: {}.",
                                             brief_list(table.header(), 30)));
}

double number_or_missing(const Table& table, size_t row, int column, Range range) {
  constexpr std::array<std::string_view, 6> missing{"", "na", "nan", "null", "nr", "dry"};
  table.refuse_overflow(row);
  if (std::ranges::find(missing, fold_name(table.text(row, column))) != missing.end()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  return table.number(row, column, range);
}

std::string short_name(const std::string& path) { return std::filesystem::path(path).filename(); }

std::vector<int> named_regions(const std::string& name, const Settings& place, const Zones& zones, Remarks& remarks) {
  // "Bihar/Aurangabad" is a district within a state.
  const size_t slash = name.find('/');
  RegionNames::Match match = zones.names.find(name);
  if (match.regions.empty() && slash != std::string::npos) {
    match = zones.names.find(name.substr(slash + 1), Tier::region, name.substr(0, slash));
  }
  if (const size_t comma = name.rfind(','); match.regions.empty() && comma != std::string::npos)
    match = zones.names.find(name.substr(0, comma), Tier::region, name.substr(comma + 1));
  if (match.ambiguous) place.fail(fmt::format("more than one region is named '{0}'. Write \"STATE/{0}\".", name));
  if (match.regions.empty()) {
    remarks.unmatched.push_back(name);
    remarks.warnings.push_back(
        fmt::format("{}: no region matches {}, so it has no effect.{}", place.place(),
                    zones.names.with_suggestion(name, Tier::region),
                    zones.division == Division::state ? " If it is a district, add --by district." : ""));
  } else if (!match.exact) {
    remarks.notes.push_back(fmt::format("Read '{}' as '{}'.", name, match.name));
  }
  return match.regions;
}

}  // namespace sunlift
