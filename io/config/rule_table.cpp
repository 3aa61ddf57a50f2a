#include "io/config/rule_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/core/names.hpp"
#include "engine/core/recent.hpp"
#include "io/config/keyed.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

// Any other unknown column is refused, as it may be a known one mistyped.
bool is_for_remarks(std::string_view column) {
  const std::string name = fold_name(column);
  return name.starts_with("remark") || name.starts_with("comment") || name == "note" || name == "notes";
}

double band_limit(const Settings& band) {
  std::string_view rest = band.key();
  std::string digits(take_while(rest, [](char c) { return is_digit(c) || c == '_' || c == '.'; }));
  std::ranges::replace(digits, '_', '.');
  const std::optional<double> limit = try_parse_number(digits);
  if (!limit) band.fail("this names no size. Write it like 5hp, 7_5hp or 80mm.");
  return *limit;
}

// The size that a price holds up to is in HP or mm, as its item is.
void drop_unit_of_size(Settings& row) {
  if (!row["up_to"].is_text()) return;
  const std::string text = row["up_to"].text();
  std::string_view rest = text;
  const std::optional<double> size = take_amount(rest, row["up_to"].spelling());
  if (size && (fold_name(rest) == "hp" || fold_name(rest) == "mm"))
    row.set("up_to", Settings::of_number(*size, row["up_to"].place()));
}

// prices.ITEM = PRICE sets every band of the item, and prices.ITEM.10hp = PRICE sets or adds one.
void apply_price(RuleTable& prices, const Settings& item) {
  const auto set = [&](const Settings& up_to, const Settings& price) {
    Settings row = Settings::of_table(price.place());
    row.add("item", Settings::of_text(item.key(), item.place()));
    if (up_to) row.add("up_to", up_to);
    row.add("price", price);
    prices.apply_row(row);
  };
  if (item.is_list()) item.fail("this names no size. Write it like 5hp, 7_5hp or 80mm.");
  if (item.is_table()) {
    for (const Settings& band : item.items()) set(Settings::of_number(band_limit(band), band.place()), band);
    return;
  }
  std::vector<Settings> limits;
  for (const Settings& row : prices.rows()) {
    if (fold_name(row["item"].text()) == fold_name(item.key())) limits.push_back(row["up_to"]);
  }
  if (limits.empty()) limits.emplace_back();
  for (const Settings& up_to : limits) set(up_to, item);
}

// The id of the dated set of prices that `wanted` names. Empty for the first, which is the table of prices itself.
std::string price_set_of(const CountryEntry& country, const Settings& wanted, const std::string& first) {
  std::vector<std::string> ids{first};
  if (wanted.text() == first || wanted.text() == "first") return "";
  if (country.row["price_sets"]) {
    const ConfigFile file = country.file("price_sets");
    const Table table = Table::from_text(file.text, file.name, {{"set", "item"}});
    for (size_t row = 0; row < table.rows(); ++row) {
      if (const std::string_view id = table.text(row, table.column({"set"})); id != ids.back()) ids.emplace_back(id);
    }
  }
  if (fold_name(wanted.text()) == "newest") return ids.size() > 1 ? ids.back() : "";
  if (std::ranges::count(ids, wanted.text()) > 0) return wanted.text();
  wanted.fail(
      fmt::format("{} has no such set of prices. Give first, newest, or one of: {}.", country.id, brief_list(ids)));
}

}  // namespace

RuleTable::RuleTable(const ConfigFile& file, size_t key_columns) : key_columns_(key_columns), file_name_(file.name) {
  const Table table = Table::from_text(file.text, file.name, {{"date", "source"}});
  columns_ = table.header();
  if (columns_.size() <= key_columns)
    throw InputError(file.name, "it has too few columns. Start from what `sunlift list --csv` prints.");
  notes_ = table.preamble();
  most_rows_ = std::max(max_rows, 2 * table.rows());
  apply_table(table, false);
}

void RuleTable::lay(const ConfigFile& file, const std::string& only) {
  const Table table = Table::from_text(file.text, file.name, {{"date", "source"}});
  bool is_noted = false;
  for (size_t row = 0; row < table.rows(); ++row) {
    Settings values = table.row_settings(row, table.header());
    if (!only.empty() && values.required("set").text() != only) continue;
    values.erase("set");
    if (!std::exchange(is_noted, true)) std::ranges::copy(table.preamble(), std::back_inserter(notes_));
    values.allow_only(std::vector<std::string_view>(columns_.begin(), columns_.end()));
    put(key_of(values), values, false);
  }
}

std::string RuleTable::key_of(const Settings& values) const {
  std::string key = fold_name(values.required(columns_.front()).text());
  for (size_t column = 1; column < key_columns_; ++column) {
    // Folding would drop the decimal point of a size.
    const std::string& name = columns_[column];
    key += name == "up_to" ? fmt::format(" {}", values[name].number_or(0)) : fold_name(values.required(name).text());
  }
  return key;
}

void RuleTable::put(const std::string& key, const Settings& values, bool is_users) {
  const auto [entry, is_new] = row_by_key_.try_emplace(key, rows_.size());
  if (is_new) {
    if (rows_.size() == most_rows_) values.fail(fmt::format("a table holds at most {} rows. Remove some.", most_rows_));
    rows_.push_back(values);
  } else {
    rows_[entry->second].merge(values);
  }
  if (!is_users) return;
  Settings& row = rows_[entry->second];
  if (!values["source"]) row.set("source", Settings::of_text("the user's own", ""));
  for (const char* column : {"date", "filled"}) {
    if (!values[column]) row.erase(column);
  }
}

Settings RuleTable::values_of(const Table& table, size_t row) const {
  Settings values = table.row_settings(row, columns_);
  for (const std::string& column : table.header()) {
    if (is_for_remarks(column)) values.erase(column);
  }
  return values;
}

const Settings& RuleTable::row_like(const Settings& values) const {
  static const Settings none;
  const auto found = row_by_key_.find(key_of(values));
  return found == row_by_key_.end() ? none : rows_[found->second];
}

bool RuleTable::is_users(const Settings& row, std::string_view column) const {
  return row[column] && !row[column].place().starts_with(file_name_);
}

void RuleTable::apply_row(const Settings& values) {
  values.allow_only(std::vector<std::string_view>(columns_.begin(), columns_.end()));
  if (values["item"] && values["price"]) doubt_price(values);
  put(key_of(values), values, true);
}

// A price in lakhs, or for a kWp and not a Wp, is far from all that the item had.
void RuleTable::doubt_price(const Settings& values) {
  constexpr double most_change = 20;
  const std::string item = fold_name(values["item"].text());
  if (usual_prices_.empty()) {
    for (const Settings& row : rows_) usual_prices_[fold_name(row["item"].text())].push_back(row["price"].number());
  }
  const auto usual = usual_prices_.find(item);
  const double price = values["price"].number({-1e300, 1e300, money_unit});
  if (usual == usual_prices_.end() || price <= 0) return;
  const auto [least, most] = std::ranges::minmax(usual->second);
  if (price >= least / most_change && price <= most * most_change) return;
  warnings_.push_back(fmt::format("{}: the price of {} is read as {:g}, where the built-in one is {}. Check its unit.",
                                  values["price"].place(), values["item"].text(), price,
                                  in_lakhs(price < least ? least : most)));
}

void RuleTable::apply_table(const Table& table, bool is_users) {
  std::map<std::string, size_t> row_of_key;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (!is_users) {
      const Settings values = table.row_settings(row, columns_);
      put(key_of(values), values, false);
      continue;
    }
    Settings values = values_of(table, row);
    drop_unit_of_size(values);
    const bool is_new = !row_by_key_.contains(key_of(values));
    apply_row(values);
    const size_t first = row_of_key.try_emplace(key_of(values), row).first->second;
    if (first != row) {
      warnings_.push_back(fmt::format("{}: this row is for the same thing as line {}, and replaces it. Remove one.",
                                      table.place(row), table.line(first)));
    }
    if (is_new && values["item"] && !values["up_to"] && usual_prices_.contains(fold_name(values["item"].text()))) {
      warnings_.push_back(
          fmt::format("{}: with no up_to, this price holds only above the largest size that {} has. Give a row for "
                      "each size that should change.",
                      table.place(row), values["item"].text()));
    }
  }
}

void RuleTable::apply_file(const Settings& path) {
  const Table table = Table::from_file(path.path(), {columns_});
  std::ranges::copy(table.remarks().warnings, std::back_inserter(warnings_));
  apply_table(table, true);
}

void RuleTable::apply(const Settings& site, std::string_view name) {
  if (const Settings& file = site["tables"][name]) apply_file(file);
  const Settings& sections = site[name];
  if (sections && !sections.is_table()) sections.fail(fmt::format("this must name a row. Write it as [{}.ID].", name));
  for (const Settings& section : sections.items()) {
    if (name == "prices") {
      apply_price(*this, section);
      continue;
    }
    Settings values = section;
    if (name == "bill") {
      // These belong to one site and not to the table.
      values.erase("quantity");
      values.erase("include");
      if (values.items().empty()) values = Settings::of_table(section.place());
    }
    values.allow_only(std::vector<std::string_view>(columns_.begin(), columns_.end()));
    const std::string key = fold_name(section.key());
    if (row_by_key_.contains(key)) {
      if (!values.items().empty()) put(key, values, true);
    } else if (!values[columns_[1]]) {
      std::vector<std::string> known;
      known.reserve(rows_.size());
      for (const Settings& row : rows_) known.push_back(key_columns_ == 1 ? row["id"].text() : key_of(row));
      section.fail(fmt::format("{} To add it as a new row, give {} as well.",
                               unknown_name_message("id", section.key(), known), columns_[1]));
    } else {
      if (key_columns_ == 1) values.set("id", Settings::of_text(section.key(), section.place()));
      apply_row(values);
    }
  }
}

bool has_rule_table(std::string_view country, std::string_view name) {
  return name == "pipes" || find_country(country).row[name];
}

Settings read_rules(const CountryEntry& country, const Settings& site, const Preset& preset) {
  static const Recent<std::string, Settings> unchanged(64);
  Settings rules = *unchanged.get(country.id + " " + preset.id(), [&] {
    const Settings own = country.file("rules").toml();
    Settings layered = Settings::of_table(own.place());
    layered.merge(ConfigFile::builtin("rules.toml").toml());
    layered.merge(own);
    layered.merge(preset.settings("rules.toml"));
    layered.merge(preset.settings(country.id + "/rules.toml"));
    return layered;
  });
  const Settings& changes = site["rules"];
  for (const Settings& change : Keyed(changes, "rules")->items()) {
    if (!rules[change.key()])
      change.fail(fmt::format("unknown key, as {} has no such rule. `sunlift list rules` shows its own.", country.id));
  }
  const std::string first_date = rules.required("price_date").text();
  rules.merge(changes);
  const std::string set = price_set_of(country, rules["price_set"], first_date);
  rules.set("price_set", Settings::of_text(set.empty() ? first_date : set, rules["price_set"].place()));
  if (!set.empty() && !changes["price_date"]) rules.set("price_date", rules["price_set"]);
  return rules;
}

RuleTable read_rule_table(std::string_view country, std::string_view name, const Settings& site) {
  return read_rule_table(find_country(country), name, site, Preset(site["preset"]));
}

RuleTable read_rule_table(const CountryEntry& country, std::string_view name, const Settings& site,
                          const Preset& preset) {
  static const Recent<std::string, RuleTable> unchanged(64);
  const bool has_sets = name == "prices" && country.row["price_sets"];
  const std::string set = has_sets ? read_rules(country, site, preset)["price_set"].text() : "";
  RuleTable table = *unchanged.get(fmt::format("{} {} {} {}", name, country.id, preset.id(), set), [&] {
    RuleTable layered(name == "pipes" ? ConfigFile::builtin("pipes.csv") : country.file(name),
                      name == "pumps" || name == "calendars" ? 3
                      : name == "prices"                     ? 2
                                                             : 1);
    if (has_sets) layered.lay(country.file("price_sets"), set);
    if (const auto file = preset.file(fmt::format("{}/{}.csv", country.id, name))) layered.lay(*file);
    return layered;
  });
  table.apply(site, name);
  return table;
}

std::string price_band_key(double up_to, std::string_view unit) {
  std::string key = fmt::format("{}{}", up_to, unit);
  std::ranges::replace(key, '.', '_');
  return key;
}

}  // namespace sunlift
