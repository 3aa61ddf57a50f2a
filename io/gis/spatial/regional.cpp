#include "io/gis/spatial/regional.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"
#include "io/gis/spatial/region_table.hpp"

namespace sunlift {
namespace {

bool is_plot_shorthand(std::string_view key) {
  return key == "crop" || key == "area" || key == "planting" || key == "method";
}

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

std::vector<Change> row_changes(const RegionTable& rows, const RegionTable::Group& group) {
  const Table& table = rows.table;
  const std::optional<int> crop = table.find_column({"crop"});
  std::vector<Change> changes;
  Settings plots = Settings::of_list(table.place(group.rows.front()));
  for (const size_t row : group.rows) {
    if (table.overflows(row)) table.fail(row, 0, "the row has more cells than the header. Put quotes around commas.");
    const bool is_plot = crop && !table.text(row, *crop).empty();
    Settings plot = Settings::of_table(table.place(row));
    for (int column = 0; column < std::ssize(table.header()); ++column) {
      const Settings value = table.setting(row, column);
      if (!value || column == rows.name_column || column == rows.parent_column) continue;
      const std::string& heading = table.header()[column];
      const auto plot_key = std::ranges::find(plot_keys(), fold_name(heading), fold_name);
      if (is_plot && plot_key != plot_keys().end()) {
        plot.add(std::string(*plot_key), value);
        continue;
      }
      const auto site_key = std::ranges::find(site_keys(), fold_name(heading), fold_name);
      Change change = make_change(plot_key != plot_keys().end()   ? std::string(*plot_key)
                                  : site_key != site_keys().end() ? std::string(*site_key)
                                                                  : heading,
                                  value);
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
  for (const RegionTable::Group& group : rows.groups) entries.push_back({row_changes(rows, group)});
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
  return {is_plot_shorthand(key) ? "plots.*." + key : key == "depth_m" ? "source.depth_m" : key, std::move(value)};
}

std::vector<Change> read_changes(const Settings& table) {
  if (!table.is_table()) table.fail("give a table of the keys to change, such as subsidy = 80.");
  std::vector<Change> changes;
  flatten(table, "", changes);
  return changes;
}

void apply_change(Settings& settings, const Change& change) {
  const std::string top(top_key(change));
  if ((top == "subsidy" || top == "source") && change.key != top && settings[top] && !settings[top].is_table()) {
    const Settings whole = settings[top];
    settings.erase(top);
    settings.set(top == "subsidy" ? "subsidy.rule" : "source.type", whole);
  }
  settings.set(change.key, change.value);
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
