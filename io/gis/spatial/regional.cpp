#include "io/gis/spatial/regional.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"
#include "io/config/column_meanings.hpp"
#include "io/config/doubtful_dates.hpp"
#include "io/gis/spatial/region_table.hpp"

namespace sunlift {
namespace {

void flatten(const Settings& table, const std::string& prefix, std::vector<Change>& changes) {
  for (const Settings& item : table.items()) {
    // A table that names a file is one value: half of it and half of the earlier one would be neither.
    const bool is_section = item.is_table() && !item["path"] && !item["table"] && !item["wells"];
    if (is_section) {
      flatten(item, prefix + item.key() + ".", changes);
    } else {
      changes.push_back(make_change(prefix + item.key(), item));
    }
  }
}

// The changes of one entry or of one group of rows, and where they hold.
struct RegionalEntry {
  std::vector<Change> changes;
  std::vector<int> regions;
};

// "Days per month" as days_per_month. Any other heading stays as it is.
std::string spelled_as_child(const Key& section, const std::string& heading) {
  if (is_altitude_name(heading)) return heading;
  const auto found =
      std::ranges::find(section.children, fold_name(heading), [](const Key* key) { return fold_name(key->leaf); });
  return found == section.children.end() ? heading : (*found)->leaf;
}

std::vector<Change> row_changes(const RegionTable& rows, const RegionTable::Group& group,
                                std::span<const ColumnMeaning> meanings) {
  const Table& table = rows.table;
  const auto crop = std::ranges::find(meanings, "crop", &ColumnMeaning::key);
  std::vector<Change> changes;
  Settings plots = Settings::of_list(table.place(group.rows.front()));
  for (const size_t row : group.rows) {
    table.refuse_overflow(row);
    const bool is_plot = crop != meanings.end() && !table.text(row, crop->column).empty();
    Settings plot = Settings::of_table(table.place(row));
    for (int column = 0; column < std::ssize(table.header()); ++column) {
      if (table.text(row, column).empty() || column == rows.name_column || column == rows.parent_column) continue;
      const ColumnMeaning& meaning = meanings[column];
      const Settings value = meaning.value(table, row);
      // A heading that a list would only copy is taken for a key here, and refused if it is none.
      const std::string& heading = meaning.key.empty() ? table.header()[column] : meaning.key;
      if (const std::string leaf = spelled_as_child(key_named("plots.*"), heading);
          is_plot && find_key("plots.*." + leaf) != nullptr) {
        plot.add(leaf, value);
        continue;
      }
      Change change =
          make_change(spelled_as_child(all_keys().front(), spelled_as_child(key_named("plots.*"), heading)), value);
      const auto earlier = std::ranges::find(changes, change.key, &Change::key);
      if (earlier == changes.end()) {
        changes.push_back(std::move(change));
      } else if (earlier->value.text() != value.text()) {
        value.fail(fmt::format("an earlier row gives {} '{}'. Keep one value.", group.name, earlier->value.text()));
      }
    }
    if (is_plot) plots.add("plots", std::move(plot));
  }
  if (!plots.items().empty()) changes.insert(changes.begin(), {"plots", std::move(plots)});
  return changes;
}

void add_table_entries(const Settings& path, const Zones& zones, std::vector<RegionalEntry>& entries,
                       Remarks& remarks) {
  const RegionTable rows(Table::from_file(path.path()), {}, zones);
  remarks.add(rows.remarks);
  const size_t first = entries.size();
  const std::vector<ColumnMeaning> meanings = read_headings(rows.table, {});
  const auto dates = std::ranges::find(meanings, "planting", &ColumnMeaning::key);
  if (dates != meanings.end()) {
    for (const std::string& doubt : doubts_about_dates(rows.table, dates->column))
      remarks.warnings.push_back(fmt::format("{}: {}", short_name(rows.table.name()), doubt));
  }
  for (const RegionTable::Group& group : rows.groups) entries.push_back({row_changes(rows, group, meanings)});
  for (int region = 0; region < std::ssize(rows.region_groups); ++region) {
    if (rows.region_groups[region] >= 0) entries[first + rows.region_groups[region]].regions.push_back(region);
  }
}

RegionalEntry section_entry(const Settings& section, const Zones& zones, Remarks& remarks) {
  RegionalEntry entry;
  const auto add = [&](const std::string& name, const Settings& place) {
    std::ranges::copy(named_regions(name, place, zones, remarks), std::back_inserter(entry.regions));
  };
  if (!section["regions"]) add(section.key(), section);
  for (const Settings& name : section["regions"].items()) add(name.text(), name);
  Settings keys = section;
  keys.erase("regions");
  entry.changes = read_changes(keys);
  return entry;
}

Regional regional_of(const Settings& setting, const Zones& zones) {
  Regional regional;
  std::vector<RegionalEntry> entries;
  if (setting.is_list()) setting.fail("write [regional.NAME] for each region, or table = \"FILE\" under [regional].");
  for (const Settings& item : setting.items()) {
    if (item.is_text() && (setting.is_text() || item.key() == "table")) {
      add_table_entries(item, zones, entries, regional.remarks);
    } else {
      entries.push_back(section_entry(item, zones, regional.remarks));
    }
  }
  std::vector<std::vector<size_t>> region_entries(zones.territory.regions.size() + 1);
  for (size_t i = 0; i < entries.size(); ++i) {
    for (const int region : entries[i].regions) region_entries[region].push_back(i);
  }
  std::map<std::vector<size_t>, int> known{{{}, 0}};
  for (const std::vector<size_t>& used : region_entries) {
    const auto [type, is_new] = known.emplace(used, static_cast<int>(known.size()));
    regional.region_types.push_back(type->second);
    if (!is_new) continue;
    if (known.size() > Regional::max_types) {
      setting.fail(fmt::format("at most {} regions may have settings of their own. Group them.", Regional::max_types));
    }
    std::vector<Change>& changes = regional.types.emplace_back();
    for (const size_t i : used) changes.insert(changes.end(), entries[i].changes.begin(), entries[i].changes.end());
  }
  return regional;
}

}  // namespace

Change make_change(const std::string& key, Settings value) {
  if (key == "source" && value.is_text()) return {"source.type", std::move(value)};
  return {full_key(key), std::move(value)};
}

std::vector<Change> read_changes(const Settings& table) {
  if (!table.is_table()) table.fail("give a table of the keys to change, such as subsidy = 80.");
  std::vector<Change> changes;
  flatten(table, "", changes);
  return changes;
}

std::string_view top_key(const Change& change) {
  return std::string_view(change.key).substr(0, change.key.find_first_of(".["));
}

std::string describe(std::span<const Change> changes) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : changes) {
    const bool is_plain = !value.is_table() && !value.is_list();
    parts.push_back(fmt::format("{} = {}", key.starts_with("plots.*.") ? key.substr(8) : key,
                                !is_plain           ? "…"
                                : names_file(value) ? short_name(value.text())
                                                    : value.text()));
  }
  return brief_list(parts);
}

std::shared_ptr<const Regional> read_regional(const Settings& regional, const SpatialContext& context) {
  return context.cache.inputs.get<Regional>("regional|" + cache_key(regional) + context.zones->cache_key,
                                            [&] { return regional_of(regional, *context.zones); });
}

}  // namespace sunlift
