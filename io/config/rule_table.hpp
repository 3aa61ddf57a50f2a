// A dated, sourced table of configs/, with a user's changes to it row by row.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/config/presets.hpp"

namespace sunlift {

class Table;

class RuleTable {
 public:
  static constexpr size_t max_rows = 2000;

  /// The first `key_columns` columns tell its rows apart.
  RuleTable(const ConfigFile& file, size_t key_columns);
  /// configs/`file`.
  RuleTable(const std::string& file, size_t key_columns) : RuleTable(ConfigFile::builtin(file), key_columns) {}

  /// Lays a built-in file over the table, cell by cell. With `only`, just the rows that have it in the column `set`.
  void lay(const ConfigFile& file, const std::string& only = "");

  /// Applies the file that the site names as tables.`name`, and then each of its sections [`name`.ID].
  void apply(const Settings& site, std::string_view name);

  /// The file's rows replace, cell by cell, those with the same key, or else are added.
  void apply_file(const Settings& path);

  /// The same for one row, which has its key among its values.
  void apply_row(const Settings& values);

  /// A row of a user's file, under this table's columns and without any remarks.
  [[nodiscard]] Settings values_of(const Table& table, size_t row) const;
  /// The same for rows that are for one thing.
  [[nodiscard]] std::string key_of(const Settings& values) const;
  /// The row with the key of `values`, which is absent if there is none.
  [[nodiscard]] const Settings& row_like(const Settings& values) const;
  /// Whether that cell of one of rows() is from elsewhere than the built-in file.
  [[nodiscard]] bool is_users(const Settings& row, std::string_view column) const;
  [[nodiscard]] size_t most_rows() const { return most_rows_; }

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }

  /// Each is a table of the cells that are not empty.
  [[nodiscard]] const std::vector<Settings>& rows() const { return rows_; }

  /// The notes at the top of the built-in file.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// Doubts about the user's files.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void doubt_price(const Settings& values);
  void apply_table(const Table& table, bool is_users);
  void put(const std::string& key, const Settings& values, bool is_users);

  size_t key_columns_;
  std::string file_name_;
  size_t most_rows_ = max_rows;  // more, for a table that is long already
  std::vector<std::string> columns_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  std::map<std::string, std::vector<double>> usual_prices_;  // the built-in ones of each item, once a price is changed
  std::vector<Settings> rows_;
  std::unordered_map<std::string, size_t> row_by_key_;
};

/// Whether the country has this table: pumps, prices, bill, states, subsidies, calendars or pipes.
bool has_rule_table(std::string_view country, std::string_view name);

/// One of those tables, with the changes that `site` and its preset make to it.
RuleTable read_rule_table(std::string_view country, std::string_view name, const Settings& site);
/// The same under `preset`, whatever the site names.
RuleTable read_rule_table(const CountryEntry& country, std::string_view name, const Settings& site,
                          const Preset& preset);

/// The country's rules, with the changes of the preset and then of the site's [rules].
Settings read_rules(const CountryEntry& country, const Settings& site, const Preset& preset);

/// How a site names one band of an item's prices, as in prices.pump.7_5hp: a dot would end the key.
std::string price_band_key(double up_to, std::string_view unit);

}  // namespace sunlift
