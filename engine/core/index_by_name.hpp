// Finding the row of a table that a user has named.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"

namespace sunlift {

/// By id, name or alias, in any spelling that fold_name() makes equal. An unknown one throws InputError.
template <class Row>
int index_by_name(const std::vector<Row>& rows, std::string_view kind, std::string_view name) {
  const auto exact = std::ranges::find(rows, name, &Row::id);
  if (exact != rows.end()) return static_cast<int>(exact - rows.begin());

  // Ids come first, so that a user's new row wins over an alias that a built-in row has.
  const std::string folded = fold_name(name);
  const auto same = [&](const std::string& other) { return !folded.empty() && fold_name(other) == folded; };
  auto found = std::ranges::find_if(rows, same, &Row::id);
  if (found == rows.end()) {
    found = std::ranges::find_if(
        rows, [&](const Row& row) { return same(row.name) || std::ranges::any_of(row.aliases, same); });
  }
  if (found != rows.end()) return static_cast<int>(found - rows.begin());

  std::vector<std::string> ids;
  ids.reserve(rows.size());
  for (const Row& row : rows) ids.push_back(row.id);
  throw InputError(unknown_name_message(kind, name, ids));
}

}  // namespace sunlift
