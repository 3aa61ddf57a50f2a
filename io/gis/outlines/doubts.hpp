// Warning of one kind of flaw in a file of outlines, without drowning the user where there are hundreds.
#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

#include "engine/core/names.hpp"
#include "engine/core/remarks.hpp"

namespace sunlift {

struct OutlineDoubt {
  std::string subject;  // the regions
  std::string text;
};

/// The first few get a line each, and the rest share one. `kind` ends "The same holds for 20 more ...".
inline void warn_of(std::span<const OutlineDoubt> doubts, const std::string& file, std::string_view kind,
                    Remarks& remarks) {
  constexpr size_t most_lines = 10;
  std::vector<std::string> rest;
  for (size_t i = 0; i < doubts.size(); ++i) {
    if (i < most_lines || doubts.size() == most_lines + 1) {
      remarks.warnings.push_back(fmt::format("{}: {} {}", file, doubts[i].subject, doubts[i].text));
    } else {
      rest.push_back(doubts[i].subject);
    }
  }
  if (rest.empty()) return;
  remarks.warnings.push_back(
      fmt::format("{}: the same holds for {} more {}: {}.", file, rest.size(), kind, brief_list(rest, 20)));
}

}  // namespace sunlift
