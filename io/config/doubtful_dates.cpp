#include "io/config/doubtful_dates.hpp"

#include <fmt/format.h>

#include <array>

#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

// 01-07 is read with its month first only because nothing says otherwise.
std::string doubt_about_order(const std::string& cell, const std::string& heading) {
  const size_t hyphen = cell.find('-');
  if (cell.size() > 5 || hyphen == std::string::npos) return "";
  const double month = try_parse_number(cell.substr(0, hyphen)).value_or(0);
  const double day = try_parse_number(cell.substr(hyphen + 1)).value_or(0);
  if (month < 1 || month > 12 || day < 1 || day > 12 || day == month) return "";
  return fmt::format(
      "no date under '{}' shows whether the day or the month is first, so '{}' is read as {:g} {}. Add (dd-mm) "
      "or (mm-dd) to the heading, or name the months.",
      heading, cell, day, month_names.at(static_cast<size_t>(month) - 1));
}

std::string doubt_about_year(const std::string& cell, const std::string& heading) {
  if (cell.size() != 6 || !is_letter(cell[0]) || cell[3] != '-' || !is_digit(cell[4])) return "";
  return fmt::format(
      "'{0}' under '{1}' is read as {2} {3}, but a spreadsheet shows {3} 20{2} so. Write it as '{2} {3}' if it is a "
      "day.",
      cell, heading, cell.substr(4), cell.substr(0, 3));
}

std::string doubt_about_october(const std::string& cell, const std::string& heading) {
  if (cell.size() > 4 || !cell.ends_with(".1")) return "";
  return fmt::format("'{0}' under '{1}' may have been {0}0, since a spreadsheet drops a last 0. Name the months.", cell,
                     heading);
}

}  // namespace

std::vector<std::string> doubts_about_dates(const Table& table, int column) {
  constexpr size_t longest = 16;
  constexpr std::array kinds{doubt_about_order, doubt_about_year, doubt_about_october};
  std::vector<std::string> doubts(kinds.size());
  const size_t first_kind = table.shows_date_order(column) ? 1 : 0;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::string_view text = table.text(row, column);
    if (text.size() > longest || (row > 0 && text == table.text(row - 1, column))) continue;
    const std::string cell = plain_text(text);
    for (size_t kind = first_kind; kind < kinds.size(); ++kind) {
      if (doubts[kind].empty()) doubts[kind] = kinds.at(kind)(cell, table.header()[column]);
    }
  }
  std::erase(doubts, "");
  return doubts;
}

}  // namespace sunlift
