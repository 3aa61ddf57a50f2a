// What each column of a list of applicants means, and the site that a group of its rows describes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {

/// The rows of each site, with the sites in the order of their first rows.
class SiteRows {
 public:
  SiteRows(const Table& list, std::optional<int> id_column);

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
  /// About columns that look like a mistyped key.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// `defaults` with the keys of `rows`. Each row is a plot, and takes what it lacks from `default_plot`.
  [[nodiscard]] Settings site(std::span<const std::uint32_t> rows, const Settings& defaults,
                              const Settings& default_plot) const;

  // A row of results is an id, the results, and then the list's own cells.
  /// A column of the list that has the name of a result is kept under another name.
  [[nodiscard]] std::vector<std::string> header(std::span<const std::string_view> results,
                                                std::span<const std::string> further) const;
  void write_id(TableWriter& out, std::span<const std::uint32_t> rows, size_t site) const;
  /// Where a site's rows differ, the cell lists them all.
  void copy_cells(TableWriter& out, std::span<const std::uint32_t> rows) const;

 private:
  struct Column {
    int index = 0;
    std::string key;
    std::string unit;  // of an area, where the header gives it
  };

  [[nodiscard]] Settings agreed_value(std::span<const std::uint32_t> rows, int column) const;

  const Table& list_;
  std::optional<int> id_;
  std::vector<Column> of_site_;
  std::vector<Column> of_plot_;
  bool changes_country_ = false;
  bool asks_for_appraisal_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace sunlift
