#include "io/text/table_shape.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr size_t records_sampled = 200;

// How many of the first records share one number of fields above 1, and that number.
std::pair<size_t, size_t> commonest_width(std::string_view text, char separator) {
  std::vector<size_t> widths;
  CsvReader reader(text, separator);
  while (widths.size() < records_sampled && reader.next()) {
    if (filled_fields(reader) > 0) widths.push_back(reader.size());
  }
  std::pair<size_t, size_t> best{0, 0};
  for (const size_t width : widths) {
    if (width > 1) best = std::max<std::pair<size_t, size_t>>(best, {std::ranges::count(widths, width), width});
  }
  return best;
}

bool starts_as_number(std::string_view cell) {
  const std::string plain = plain_text(cell.substr(0, 8));
  const size_t first = plain.find_first_not_of("-+.");
  return first != std::string::npos && is_digit(plain[first]);
}

class ExpectedNames {
 public:
  explicit ExpectedNames(const std::vector<std::string>& names) {
    for (const std::string& name : names) folded_.push_back(fold_name(name));
  }

  [[nodiscard]] size_t size() const { return folded_.size(); }

  [[nodiscard]] bool has(std::string_view cell) const {
    if (folded_.empty() || cell.empty() || is_digit(cell.front())) return false;
    const auto is_among = [&](std::string_view name) { return std::ranges::count(folded_, fold_name(name)) > 0; };
    const std::string_view name = without_group(cell);
    const std::string_view stem = name.substr(0, name.find_first_of("(["));
    return is_among(cell) || (stem.size() < cell.size() && is_among(stem));
  }

 private:
  std::vector<std::string> folded_;
};

struct Line {
  size_t record = 0;
  std::vector<std::string> cells;
  size_t filled = 0;
  size_t expected = 0;
  bool has_key = false;

  [[nodiscard]] std::string_view at(size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

// Whether `lower` tells apart columns that share a heading in `upper`, or that have none there.
bool are_one_header(const Line& upper, const Line& lower, const Line& values) {
  if (lower.record != upper.record + 1 || upper.filled < 2 || std::ranges::any_of(upper.cells, starts_as_number) ||
      std::ranges::any_of(lower.cells, starts_as_number)) {
    return false;
  }
  bool divides = false;
  bool needs_upper = false;
  bool heads_numbers = false;
  for (size_t column = 0; column < std::max(upper.cells.size(), lower.cells.size()); ++column) {
    if (lower.at(column).empty() || lower.at(column) == upper.at(column)) {
      needs_upper = needs_upper || (!upper.at(column).empty() && !values.at(column).empty());
      continue;
    }
    heads_numbers = heads_numbers || starts_as_number(values.at(column));
    divides = divides || (column > 0 && !lower.at(column - 1).empty() && !values.at(column).empty() &&
                          (upper.at(column).empty() || upper.at(column) == upper.at(column - 1)));
  }
  return divides && heads_numbers && (needs_upper || lower.expected < 2);
}

// As "(ft)" or "acre" under some headings, and nothing but dashes under the others.
bool gives_units(const Line& upper, const Line& lower) {
  const auto is_unit = [](const std::string& cell) {
    return !split_heading(cell.starts_with('(') ? cell : "(" + cell + ")").unit.empty() ||
           (cell.starts_with('(') && cell.ends_with(')') && !starts_as_number(cell.substr(1)));
  };
  bool has_unit = false;
  for (size_t column = 0; column < lower.cells.size(); ++column) {
    const std::string& cell = lower.cells[column];
    if (cell.empty() || cell == "-" || cell == upper.at(column)) continue;
    if (!is_unit(cell)) return false;
    has_unit = true;
  }
  return has_unit && lower.record == upper.record + 1;
}

std::vector<std::string> with_units(const Line& upper, const Line& lower) {
  std::vector<std::string> names = upper.cells;
  for (size_t column = 0; column < names.size(); ++column) {
    const std::string unit(lower.at(column));
    if (unit.empty() || unit == "-" || unit == names[column] || split_heading(names[column]).unit == unit) continue;
    names[column] += unit.starts_with('(') ? " " + unit : " (" + unit + ")";
  }
  return names;
}

std::vector<std::string> joined_names(const Line& upper, const Line& lower, const ExpectedNames& expected) {
  std::vector<std::string> names;
  std::string_view group;
  for (size_t column = 0; column < std::max(upper.cells.size(), lower.cells.size()); ++column) {
    const std::string own(lower.at(column));
    if (!upper.at(column).empty() || own.empty()) group = upper.at(column);
    const size_t bracket = std::min(group.find_first_of("(["), group.size());
    if (own.empty() || own == group) {
      names.emplace_back(group);
      group = "";
    } else if (group.empty() || (expected.has(own) && !is_bare_depth(own))) {
      names.push_back(own);
    } else if (own.starts_with('(') || own.starts_with('[')) {
      names.push_back(std::string(group) + " " + own);
    } else {
      std::string& name = names.emplace_back(trimmed(group.substr(0, bracket)));
      name += "/" + own;
      if (bracket < group.size() && !own.ends_with(')')) name.append(" ").append(group.substr(bracket));
    }
  }
  return names;
}

}  // namespace

size_t filled_fields(const CsvReader& record) {
  size_t filled = 0;
  for (size_t i = 0; i < record.size() && !record.is_comment(); ++i) filled += record.field(i).empty() ? 0 : 1;
  return filled;
}

std::string_view without_group(std::string_view heading) {
  const size_t slash = heading.substr(0, heading.find_first_of("([")).rfind('/');
  return slash == std::string_view::npos ? heading : trimmed(heading.substr(slash + 1));
}

bool is_bare_depth(std::string_view name) {
  return name != "depth_m" && fold_name(split_heading(name).name) == "depth";
}

std::string unit_in_title(std::string_view title, const std::vector<std::string>& headings) {
  // The words for one unit stand together.
  constexpr std::array<std::string_view, 7> units{
      "lakh lakhs lac lacs लाख", "crore crores करोड", "million millions", "thousand thousands 000 000s हजार",
      "feet ft फीट फिट",         "acre acres एकड",    "inch inches"};
  const auto word_in = [](std::string_view text, std::string_view spellings) -> std::string {
    const std::vector<std::string> known = split(spellings, " ");
    bool follows_number = false;  // as in "A scheme for 2 lakh pumps"
    for (const std::string& word : split(text, " ,;\t|()[]/_:")) {
      if (word.empty()) continue;
      if (!follows_number && std::ranges::count(known, fold_name(word), fold_name) > 0) return word;
      follows_number = is_digit(word.back());
    }
    return "";
  };
  constexpr size_t longest = 500;
  for (const std::string_view spellings : units) {
    std::string word = word_in(title.substr(0, longest), spellings);
    const auto has_it = [&](const std::string& heading) { return !word_in(heading, spellings).empty(); };
    if (!word.empty() && std::ranges::none_of(headings, has_it)) return word;
  }
  return "";
}

// The right separator gives the same number of fields line after line. A comma loses ties, as it may be decimal.
char find_separator(std::string_view text, const TableOptions& options) {
  char best = ',';
  std::pair<size_t, size_t> best_score{0, 0};
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::pair<size_t, size_t> score = commonest_width(text, separator);
    if (score > best_score) std::tie(best, best_score) = std::pair(separator, score);
  }
  // A list of one column, such as places, has spaces only within its cells.
  const std::string_view first_line = trimmed(text.substr(0, text.find_first_of("\r\n")));
  if (first_line.find(' ') == std::string_view::npos && ExpectedNames(options.expected_columns).has(first_line))
    return best;
  // Spaces are in titles and names too, so they must win by far.
  return commonest_width(text, ' ').first > 2 * best_score.first + 2 ? ' ' : best;
}

TableHeader find_header(std::string_view text, char separator, const TableOptions& options) {
  const ExpectedNames expected(options.expected_columns);
  const ExpectedNames keys(options.key_columns);
  std::vector<Line> lines;
  size_t record = 0;
  for (CsvReader reader(text, separator); lines.size() < records_sampled && reader.next(); ++record) {
    Line line{record, {}, filled_fields(reader)};
    for (size_t i = 0; line.filled > 0 && i < std::min(reader.size(), Table::max_columns); ++i) {
      std::string& cell = line.cells.emplace_back(reader.field(i));
      std::ranges::replace_if(
          cell, [](char c) { return c == '\n' || c == '\r'; }, ' ');
      line.expected += expected.has(reader.field(i)) ? 1 : 0;
      line.has_key = line.has_key || keys.has(reader.field(i));
    }
    if (line.filled > 0) lines.push_back(std::move(line));
  }
  if (lines.empty()) return {};
  const size_t fullest = std::ranges::max_element(lines, {}, &Line::filled)->filled;
  const auto is_full = [&](const Line& line) { return line.filled * 2 > fullest; };
  // A title may begin with a key's name, as in "Date: 3 May".
  const auto has_key = [&](const Line& line) {
    return line.has_key && line.filled > 1 && std::ranges::none_of(line.cells, starts_as_number);
  };
  auto found =
      std::ranges::max_element(lines, {}, [&](const Line& line) { return std::pair(has_key(line), line.expected); });
  const bool is_as_expected = has_key(*found) || found->expected >= std::clamp<size_t>(expected.size(), 1, 2);
  if (!is_as_expected) found = std::ranges::find_if(lines, is_full);
  for (const std::ptrdiff_t upper : {found - lines.begin(), found - lines.begin() - 1}) {
    if (upper < 0 || upper + 2 >= std::ssize(lines) ||
        !are_one_header(lines[upper], lines[upper + 1], lines[upper + 2]))
      continue;
    return {lines[upper].record, lines[upper].record + 2, joined_names(lines[upper], lines[upper + 1], expected),
            is_as_expected};
  }
  if (found + 1 != lines.end() && gives_units(*found, found[1])) {
    return {found->record, found->record + 2, with_units(*found, found[1]), is_as_expected};
  }
  return {found->record, found->record + 1, std::move(found->cells), is_as_expected};
}

}  // namespace sunlift
