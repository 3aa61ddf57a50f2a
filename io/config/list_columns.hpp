// What each column of a list of applicants means, and the site that a group of its rows describes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/text/table.hpp"

namespace sunlift {

class ListColumns {
 public:
  /// `further_keys` are top-level keys that count as a site's besides its usual ones.
  ListColumns(const Table& list, std::span<const std::string> further_keys);

  [[nodiscard]] std::optional<int> id() const { return id_; }

  /// Whether rows may name their own country, prices or other tables.
  [[nodiscard]] bool changes_country() const { return changes_country_; }

  /// About columns that look like a mistyped key.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// `defaults` with the keys of `rows`. Each row is a plot, and takes what it lacks from `default_plot`.
  [[nodiscard]] Settings site(std::span<const std::uint32_t> rows, const Settings& defaults,
                              const Settings& default_plot) const;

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
  std::vector<std::string> warnings_;
};

}  // namespace sunlift
