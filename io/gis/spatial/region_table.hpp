// A user's table with its rows matched to regions.
#pragma once

#include <optional>
#include <vector>

#include "engine/core/remarks.hpp"
#include "io/gis/spatial/zones.hpp"
#include "io/text/table.hpp"

namespace sunlift {

struct RegionTable {
  static constexpr size_t max_rows = 200'000;

  /// The column of names is the one that `name` gives, or else the one that matches most. Rows may name the regions,
  /// or their parents. Throws InputError if none matches.
  RegionTable(Table read, const Settings& name, const Zones& zones);

  /// Rows that name the same regions are one group.
  struct Group {
    std::string name;
    std::vector<size_t> rows;
  };

  Table table;
  int name_column = 0;
  std::optional<int> parent_column;
  std::vector<Group> groups;
  std::vector<int> region_groups;  // -1 for a region with no row
  std::vector<size_t> unmatched_rows;
  std::vector<size_t> total_rows;  // "Total", a country's name and the like
  Remarks remarks;

  /// The column that `given` names, or else the first of `usual`, or else the only other one.
  [[nodiscard]] int value_column(const Settings& given, std::initializer_list<std::string_view> usual) const;
};

/// The column that `given` names, or else the first of `usual`. Throws InputError, listing the columns, if none.
int chosen_column(const Table& table, const Settings& given, std::initializer_list<std::string_view> usual);

/// NaN for an empty cell, or one that says NA or the like.
double number_or_missing(const Table& table, size_t row, int column, Range range);

/// The file's name without its folder.
std::string short_name(const std::string& path);

/// The regions that a name in a config stands for. One that matches none is added to `remarks`.
std::vector<int> named_regions(const std::string& name, const Settings& place, const Zones& zones, Remarks& remarks);

}  // namespace sunlift
