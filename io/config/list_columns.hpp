// What each column of a list of applicants means, and the site that a group of its rows describes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/config/column_meanings.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {

/// Empty, or a word for none, such as NA.
bool is_no_id(std::string_view id);

/// As 2.0241E+11, which Excel shows and saves for a long number. Many ids may have become this one.
bool is_rounded_id(std::string_view id);

/// The rows of each site, with the sites in the order of their first rows.
class SiteRows {
 public:
  /// `skipped` are rows, rising, that belong to no site.
  SiteRows(const Table& list, std::optional<int> id_column, std::span<const std::uint32_t> skipped = {});

  [[nodiscard]] size_t size() const { return starts_.size() - 1; }
  std::span<const std::uint32_t> operator[](size_t site) const {
    return std::span(rows_).subspan(starts_[site], starts_[site + 1] - starts_[site]);
  }

 private:
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> starts_;
};

class ListColumns {
 public:
  /// `further_keys` are top-level keys that count as a site's besides its usual ones.
  ListColumns(const Table& list, std::span<const std::string> further_keys = {});

  [[nodiscard]] std::optional<int> id() const { return id_; }

  /// Whether rows may name their own country, prices or other tables.
  [[nodiscard]] bool changes_country() const { return changes_country_; }

  /// Whether a column is one of the keys of reliability or economics.
  [[nodiscard]] bool asks_for_appraisal() const { return asks_for_appraisal_; }
  [[nodiscard]] const std::vector<ColumnMeaning>& meanings() const { return meanings_; }
  /// Lines that say how each column is read, and which are only copied.
  [[nodiscard]] std::string account() const;
  /// About columns that look like a key and are not read, or whose dates could be read another way.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// `defaults` with the keys of `rows`. Each row is a plot, and takes what it lacks from `default_plot`.
  [[nodiscard]] Settings site(std::span<const std::uint32_t> rows, const Settings& defaults,
                              const Settings& default_plot) const;

  /// Empty, unless the rows of one site name different people.
  [[nodiscard]] std::string doubt_about_names(std::span<const std::uint32_t> rows) const;

  // A row of results is an id, the results, and then the list's own cells.
  /// A column of the list that has the name of a result is kept under another name.
  [[nodiscard]] std::vector<std::string> header(std::span<const std::string_view> results,
                                                std::span<const std::string> further) const;
  void write_id(TableWriter& out, std::span<const std::uint32_t> rows, size_t site) const;
  /// The site's first cell in the column with exactly this heading. Empty if there is no such column.
  [[nodiscard]] std::string_view cell_under(std::string_view heading, std::span<const std::uint32_t> rows) const;
  [[nodiscard]] bool names_places() const { return !of_place_.empty(); }
  /// Where a site's rows differ, the cell lists them all.
  void copy_cells(TableWriter& out, std::span<const std::uint32_t> rows) const;

 private:
  [[nodiscard]] Settings agreed_value(std::span<const std::uint32_t> rows, const ColumnMeaning& meaning) const;
  [[nodiscard]] Settings area_of(size_t row) const;
  [[nodiscard]] Settings plot_of(size_t row) const;

  const Table& list_;
  std::optional<int> id_;
  std::optional<int> person_;  // a column of applicants' names
  std::vector<ColumnMeaning> meanings_;
  std::vector<ColumnMeaning> of_site_;
  std::vector<ColumnMeaning> of_place_;
  std::vector<ColumnMeaning> of_plot_;
  std::vector<ColumnMeaning> of_area_;  // its largest unit first
  std::optional<int> area_unit_;
  bool changes_country_ = false;
  bool asks_for_appraisal_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace sunlift
