#include "io/config/list_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {
namespace {

struct Meaning {
  std::string key;
  bool of_plot = false;
  std::string unit;
};

// By folded name. A name such as pipe_length_m folds to the same as the key pipe.length_m.
std::map<std::string, Meaning> column_meanings(std::span<const std::string> further_keys) {
  std::map<std::string, Meaning> meanings;
  const auto add = [&](std::string_view name, const Meaning& meaning) { meanings[fold_name(name)] = meaning; };
  for (const std::string_view key : site_keys()) add(key, {std::string(key)});
  for (const std::string& key : further_keys) add(key, {key});
  for (const std::string_view key : plot_keys()) add(key, {std::string(key), true});
  for (const char* section : {"plots", "pipe", "scenarios", "applicant", "designer"}) meanings.erase(section);
  for (const char* key :
       {"country", "operating_head_m", "source.type", "source.depth_m", "source.name", "pipe.length_m",
        "pipe.diameter_mm", "pipe.suction_diameter_mm", "pipe.material", "pipe.roughness_mm"}) {
    add(key, {key});
  }
  for (const std::string name : {"length_m", "diameter_mm", "suction_diameter_mm", "roughness_mm"})
    add(name, {"pipe." + name});
  for (const std::string name : {"more_water_percent", "deeper_water_percent", "target_litres_per_day"}) {
    add(name, {"scenarios." + name});
  }
  add("source", {"source.type"});
  add("depth_m", {"source.depth_m"});
  add("latitude", {"lat"});
  add("longitude", {"lon"});
  add("planting_date", {"planting", true});
  add("irrigation_method", {"method", true});
  for (const std::string unit : {"acre", "acres", "ha", "m2", "bigha", "kattha", "ropani"})
    add("area_" + unit, {"area", true, unit});
  return meanings;
}

bool is_among(std::string_view key, std::span<const std::string_view> keys) {
  return std::ranges::find(keys, key) != keys.end();
}

std::optional<std::string> lookalike(const std::string& folded, const std::map<std::string, Meaning>& meanings) {
  constexpr size_t longest = 30;
  if (folded.size() < 4 || folded.size() > longest) return std::nullopt;
  for (const auto& [name, meaning] : meanings) {
    if (name.size() > 4 && edit_distance(folded, name) <= (name.size() > 7 ? 2 : 1)) return meaning.key;
  }
  return std::nullopt;
}

}  // namespace

ListColumns::ListColumns(const Table& list, std::span<const std::string> further_keys) : list_(list) {
  const std::map<std::string, Meaning> meanings = column_meanings(further_keys);
  std::map<std::string, std::string> taken;
  for (int index = 0; index < std::ssize(list.header()); ++index) {
    const std::string& name = list.header()[index];
    const std::string section = name.substr(0, name.find('.'));
    Meaning meaning;
    if (const auto known = meanings.find(fold_name(name)); known != meanings.end()) {
      meaning = known->second;
    } else if (section != name && section != "plots" &&
               (is_among(section, site_keys()) || is_among(section, country_keys()) ||
                std::ranges::count(further_keys, section) > 0)) {
      meaning.key = name;
    } else {
      if (const std::optional<std::string> key = lookalike(fold_name(name), meanings)) {
        warnings_.push_back(fmt::format("the column '{}' is only copied. If it means {}, rename it.", name, *key));
      }
      continue;
    }
    if (const auto [first, is_new] = taken.try_emplace(meaning.key, name); !is_new) {
      throw InputError(list.name(), fmt::format("the columns '{}' and '{}' both give {}. Remove one.", first->second,
                                                name, meaning.key));
    }
    changes_country_ = changes_country_ || is_among(meaning.key.substr(0, meaning.key.find('.')), country_keys());
    if (meaning.key == "id") {
      id_ = index;
    } else {
      (meaning.of_plot ? of_plot_ : of_site_).push_back({index, meaning.key, meaning.unit});
    }
  }
  if (of_site_.empty() && of_plot_.empty()) {
    throw InputError(list.name(),
                     "no column describes a site. Name them id, lat, lon, crop, area, planting, method, "
                     "source and depth_m.");
  }
}

Settings ListColumns::agreed_value(std::span<const std::uint32_t> rows, int column) const {
  std::optional<size_t> first;
  for (const size_t row : rows) {
    const std::string_view text = list_.text(row, column);
    if (text.empty()) continue;
    if (!first) first = row;
    const std::string_view earlier = list_.text(*first, column);
    if (text == earlier) continue;
    const std::optional<double> number = try_parse_number(text, list_.spelling());
    if (number ? number != try_parse_number(earlier, list_.spelling()) : fold_name(text) != fold_name(earlier)) {
      list_.fail(row, column,
                 fmt::format("'{}' differs from '{}' at {}, which has the same id. Make them agree, or use two ids.",
                             text, earlier, list_.place(*first)));
    }
  }
  return first ? list_.setting(*first, column) : Settings{};
}

Settings ListColumns::site(std::span<const std::uint32_t> rows, const Settings& defaults,
                           const Settings& default_plot) const {
  Settings site = Settings::of_table(list_.place(rows.front()));
  for (const Settings& item : defaults.items()) site.add(item.key(), item);

  Settings plots = Settings::of_list("");
  for (const size_t row : rows) {
    if (list_.overflows(row)) {
      throw InputError(list_.place(row), "the row has more cells than the header. Put quotes around text with commas.");
    }
    Settings plot = Settings::of_table(list_.place(row));
    for (const Column& column : of_plot_) {
      Settings cell = list_.setting(row, column.index);
      if (cell && !column.unit.empty()) {
        cell = Settings::of_text(fmt::format("{} {}", list_.text(row, column.index), column.unit), cell.place());
      }
      if (cell) plot.add(column.key, std::move(cell));
    }
    if (plot.items().empty()) continue;
    for (const Settings& item : default_plot.items()) {
      if (!plot[item.key()]) plot.add(item.key(), item);
    }
    plots.add("", std::move(plot));
  }
  if (!plots.items().empty()) {
    site.erase("plots");
    site.add("plots", std::move(plots));
  }

  for (const Column& column : of_site_) {
    Settings value = agreed_value(rows, column.index);
    if (!value) continue;
    if (column.key.find('.') == std::string::npos && !site[column.key]) {
      site.add(column.key, std::move(value));
    } else {
      site.set(column.key, value);
    }
  }
  return site;
}

}  // namespace sunlift
