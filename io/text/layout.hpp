// Numbers, tables and paragraphs as they are printed in a terminal.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sunlift {

// Each gives "-" for none.
std::string fixed(std::optional<double> number, int decimals);
std::string percent(std::optional<double> share, int decimals = 0);
std::string amount(std::optional<double> number);  // rounded, and grouped in lakhs
/// Grouped in lakhs, with `decimals` places. A dash for NaN.
std::string grouped(double value, int decimals = 0);
/// "discount_rate" as "discount rate".
std::string spaced(std::string id);
/// "district" as "District".
std::string capitalised(std::string word);

// Both print a control character as a space, so that a user's text cannot break the layout.
using Rows = std::vector<std::vector<std::string>>;
/// The first `left_columns` are set left, and the others right.
std::string aligned(const Rows& rows, size_t left_columns = 1, size_t indent = 2);
/// Broken at spaces into lines of `width` bytes, besides the indent.
std::string paragraph(std::string_view text, size_t width = 100, size_t indent = 2);

/// Paragraphs under the heading "Notes"; empty if there are none.
std::string notes_text(const std::vector<std::string>& notes);

}  // namespace sunlift
