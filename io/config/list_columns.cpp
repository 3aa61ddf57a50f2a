#include "io/config/list_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include <numeric>
#include <set>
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
  for (const std::string& key : further_keys) add(key, {key});
  for (const Key* key : all_keys().front().children) {
    // A column of people's names is only copied.
    const bool is_one_value = key->type == "table" ? key->short_form == "rule" : key->type != "list";
    if (key->stands_in(Where::site) && is_one_value) add(key->name, {key->name});
  }
  for (const Key& key : all_keys()) {
    const bool of_plot = key.name.starts_with("plots.");
    for (const std::string& alias : key.aliases) add(alias, {of_plot ? key.leaf : key.name, of_plot});
  }
  for (const std::string unit : {"acre", "acres", "ha", "m2", "bigha", "kattha", "ropani"})
    add("area_" + unit, {"area", true, unit});
  return meanings;
}

bool is_site_key(const Key* key) { return key != nullptr && key->stands_in(Where::site); }

std::optional<std::string> lookalike(const std::string& folded, const std::map<std::string, Meaning>& meanings) {
  constexpr size_t longest = 30;
  if (folded.size() < 4 || folded.size() > longest) return std::nullopt;
  for (const auto& [name, meaning] : meanings) {
    if (name.size() > 4 && edit_distance(folded, name) <= (name.size() > 7 ? 2 : 1)) return meaning.key;
  }
  // Short names, such as `years` and `cost`, are common in lists that mean nothing by them.
  const Key* key = folded.size() > 6 ? key_meant(folded, all_keys().front(), Where::site) : nullptr;
  const bool is_study_key =
      key != nullptr && key->type != "table" && key_named(split_key(key->name).front()).part == "appraisal";
  return is_study_key ? std::optional(key->name) : std::nullopt;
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
               (is_site_key(find_key(section)) || std::ranges::count(further_keys, section) > 0)) {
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
    if (const Key* top = meaning.of_plot ? nullptr : find_key(split_key(meaning.key).front())) {
      changes_country_ =
          changes_country_ || std::ranges::count(country_keys(), top->name) > 0 || top->name == "bigha_m2";
      asks_for_appraisal_ = asks_for_appraisal_ || top->part == "appraisal" || top->part == "inquiry";
    }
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
    list_.refuse_overflow(row);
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

SiteRows::SiteRows(const Table& list, std::optional<int> id_column) : rows_(list.rows()) {
  std::vector<std::uint32_t> site_of_row(list.rows());
  std::unordered_map<std::string_view, std::uint32_t> site_of_id(id_column ? list.rows() : 0);
  for (size_t row = 0; row < list.rows(); ++row) {
    const std::string_view id = id_column ? list.text(row, *id_column) : "";
    const auto next = static_cast<std::uint32_t>(starts_.size());
    site_of_row[row] = id.empty() ? next : site_of_id.try_emplace(id, next).first->second;
    if (site_of_row[row] == next) starts_.push_back(0);
    ++starts_[site_of_row[row]];
  }
  starts_.push_back(0);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (size_t row = list.rows(); row-- > 0;) rows_[--starts_[site_of_row[row]]] = row;
}

std::vector<std::string> ListColumns::header(std::span<const std::string_view> results,
                                             std::span<const std::string> further) const {
  std::vector<std::string> names{"id"};
  names.insert(names.end(), results.begin(), results.end());
  names.insert(names.end(), further.begin(), further.end());
  std::set<std::string> taken;
  for (const std::string& name : names) taken.insert(fold_name(name));
  for (int column = 0; column < std::ssize(list_.header()); ++column) {
    const std::string& name = list_.header()[column];
    if (column != id_) names.push_back(taken.contains(fold_name(name)) ? "input_" + name : name);
  }
  return names;
}

void ListColumns::write_id(TableWriter& out, std::span<const std::uint32_t> rows, size_t site) const {
  id_ ? out.text(list_.text(rows.front(), *id_)) : out.number(static_cast<double>(site + 1));
}

void ListColumns::copy_cells(TableWriter& out, std::span<const std::uint32_t> rows) const {
  for (int column = 0; column < std::ssize(list_.header()); ++column) {
    if (column == id_) continue;
    std::string_view only;
    const bool agree = std::ranges::all_of(rows, [&](size_t row) {
      const std::string_view text = list_.text(row, column);
      if (only.empty()) only = text;
      return text.empty() || text == only;
    });
    std::string all;
    for (size_t i = 0; !agree && i < rows.size(); ++i)
      all.append(i == 0 ? "" : " | ").append(list_.text(rows[i], column));
    out.text(agree ? only : all);
  }
}

}  // namespace sunlift
