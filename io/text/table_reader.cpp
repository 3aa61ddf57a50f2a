// From a file to a Table, with an account of all that is set aside or in doubt.
#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/text/encoding.hpp"
#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/spelling_evidence.hpp"
#include "io/text/table.hpp"
#include "io/text/table_shape.hpp"
#include "io/text/workbook/workbook.hpp"

namespace sunlift {
namespace {

// Files that were joined end to end repeat their header.
bool repeats_header(const CsvReader& record, const std::vector<std::string>& names) {
  for (size_t i = 0; i < names.size(); ++i) {
    if ((i < record.size() ? record.field(i) : "") != names[i]) return false;
  }
  return names.size() > 1;
}

// One that is mostly the first, but has other units or another order.
bool is_other_header(const CsvReader& record, const std::vector<std::string>& names) {
  if (names.size() < 2 || record.size() < names.size()) return false;
  if (record.field(0) != names[0] && record.field(1) != names[1]) return false;
  size_t same = 0;
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty()) continue;
    if (record.field(i).empty() || is_digit(record.field(i).front())) return false;
    same += fold_name(split_heading(record.field(i)).name) == fold_name(split_heading(names[i]).name) ? 1 : 0;
  }
  return same > 1 && 2 * same >= names.size();
}

// Official tables number their columns under the header: 1, 2, 3 or (1), (2), (3).
bool numbers_columns(const CsvReader& record, size_t columns) {
  constexpr size_t fewest = 4;
  size_t count = 0;
  for (size_t i = 0; i < record.size(); ++i) {
    if (record.field(i).empty()) continue;
    std::string number = plain_text(record.field(i));
    std::erase_if(number, [](char c) { return c == '(' || c == ')' || c == '-'; });  // Excel takes (1) for -1
    if (number != std::to_string(++count)) return false;
  }
  return count >= fewest && 2 * count > columns;
}

// "Planting date (BS)", "मिति (वि.सं.)".
bool names_sambat(std::string_view heading) {
  return std::ranges::any_of(split(heading, " _()[],"), [](const std::string& word) {
    const std::string folded = fold_name(word);
    return folded == "bs" || folded == "sambat" || folded == fold_name("विसं") || folded == fold_name("बिसं");
  });
}

void remark_on_sheet(const Worksheet& sheet, const std::string& path, Remarks& remarks) {
  if (sheet.merged_cells > 0) {
    remarks.notes.push_back(
        fmt::format("A merged cell holds for each row that it spans. There are {}.", sheet.merged_cells));
  }
  if (!sheet.hidden_rows.empty()) {
    remarks.warnings.push_back(
        fmt::format("{}: rows that are hidden, by a filter or by hand, are read too: {}. Delete "
                    "them if they should not count.",
                    path, brief_lines(sheet.hidden_rows)));
  }
  if (!sheet.hidden_columns.empty()) {
    remarks.warnings.push_back(fmt::format("{}: hidden columns are read too: {}. Delete them if they should not count.",
                                           path, brief_list(sheet.hidden_columns)));
  }
  if (!sheet.formulas_without_value.empty()) {
    remarks.warnings.push_back(
        fmt::format("{}: formulas were saved without their values, in {}. Open the file in a "
                    "spreadsheet and save it again.",
                    path, brief_list(sheet.formulas_without_value)));
  }
}

}  // namespace

class Table::Reader {
 public:
  /// A `sheet` numbers its rows whatever they hold, and has no commas or quotes to go astray.
  Reader(std::string name, char separator, const Worksheet* sheet) : separator_(separator), sheet_(sheet) {
    table_.name_ = std::move(name);
  }

  Table read(std::string_view text, const TableOptions& options) {
    TableHeader header = find_header(text, separator_, options);
    names_ = std::move(header.names);
    if (names_.empty()) throw InputError(table_.name_, "it holds no table. Give a header line and the rows below it.");
    if (sheet_ != nullptr) names_.resize(sheet_->columns);
    used_.resize(names_.size());
    for (size_t i = 0; i < names_.size(); ++i) evidence_.see_heading(names_[i], i);
    table_.cells_.reserve(text.size());
    size_t index = 0;
    for (CsvReader record(text, separator_); record.next(); ++index) {
      const auto line = static_cast<std::uint32_t>(sheet_ != nullptr ? index + 1 : record.line());
      const auto refuse = [&](const std::string& message) {
        throw InputError(fmt::format("{}:{}", table_.name_, line), message);
      };
      if (record.has_open_quote()) refuse("a quote opens here and never closes. Close it, or remove it.");
      if (index >= header.end && swallows_rows(record)) {
        record.reread_within_line();
        stray_quotes_.push_back(line);
      }
      if (record.size() > max_columns) refuse(fmt::format("there are over {} columns. Remove some.", max_columns));
      if (index < header.first) keep_above(record, line);
      if (index >= header.end) keep_below(record, line);
    }
    finish();
    return std::move(table_);
  }

 private:
  // A cell may span lines, but not with a whole row's separators for each.
  [[nodiscard]] bool swallows_rows(const CsvReader& record) const {
    if (record.lines() == 1 || sheet_ != nullptr || names_.size() < 3) return false;
    for (size_t i = 0; i < record.size(); ++i) {
      const std::string_view cell = record.field(i);
      const size_t breaks = std::ranges::count(cell, '\n');
      const size_t separators = std::ranges::count(cell, separator_);
      if (breaks > 0 && 4 * separators >= 3 * breaks * (names_.size() - 1) && std::ranges::any_of(cell, is_digit) &&
          cell.find(std::string{separator_, ' '}) > cell.find(separator_)) {
        return true;
      }
    }
    return false;
  }

  void keep_above(const CsvReader& record, std::uint32_t line) {
    std::string text(record.field(0));
    for (size_t i = 1; i < record.size(); ++i) text.append(1, separator_).append(record.field(i));
    if (filled_fields(record) > 0) {
      titles_.push_back(line);
      if (const std::string unit = unit_in_title(text, names_); !unit.empty()) {
        table_.remarks_.warnings.push_back(
            fmt::format("{}:{}: the title says '{}', but titles are not read. Add that, in brackets, to the heading of "
                        "each column that it holds for.",
                        table_.name_, line, unit));
      }
    }
    table_.preamble_.push_back(std::move(text));
  }

  void keep_below(const CsvReader& record, std::uint32_t line) {
    if (record.is_comment()) {
      CsvReader cells(record.field(0).substr(1), separator_);
      const bool may_be_row = cells.next() && names_.size() > 2 && 2 * filled_fields(cells) > names_.size();
      (may_be_row ? marked_rows_ : comments_).push_back(line);
      return;
    }
    if (filled_fields(record) == 0) return;
    if (repeats_header(record, names_)) return repeated_headers_.push_back(line);
    if (is_other_header(record, names_)) {
      throw InputError(fmt::format("{}:{}", table_.name_, line),
                       "a second header begins here, and differs from the first. Make the two the same, with the same "
                       "units, or split the file.");
    }
    const bool is_under_header =
        table_.lines_.empty() || (!repeated_headers_.empty() && repeated_headers_.back() + 1 == line);
    if (is_under_header && numbers_columns(record, names_.size())) return numberings_.push_back(line);
    table_.lines_.push_back(line);
    table_.row_starts_.push_back(table_.cell_starts_.size());
    for (size_t i = 0; i < record.size(); ++i) {
      const std::string_view cell = record.field(i);
      table_.cell_starts_.push_back(table_.cells_.size());
      table_.cells_ += cell;
      evidence_.see(cell, i, line);
      if (i < used_.size() && !cell.empty()) used_[i] = true;
    }
  }

  void finish() {
    Table& table = table_;
    table.row_starts_.push_back(table.cell_starts_.size());
    table.cell_starts_.push_back(table.cells_.size());
    table.header_width_ = names_.size();
    table.spelling_ = evidence_.spelling(separator_, table.name_);
    // A spreadsheet's numbers have points, whatever its text has.
    if (sheet_ != nullptr && evidence_.has_decimal_points()) table.spelling_.decimal_comma = false;
    for (std::uint32_t i = 0; i < names_.size(); ++i) {
      if (names_[i].empty() && !used_[i]) continue;
      table.header_.push_back(names_[i]);
      table.columns_.push_back(
          {i, split_heading(names_[i]), evidence_.of_column(i, table.spelling_), evidence_.shows_date_order(i)});
      table.columns_.back().spelling.is_sambat = names_sambat(names_[i]);
    }
    for (const auto& [lines, what] : {std::pair{&titles_, "above the header"},
                                      {&comments_, "as comments"},
                                      {&repeated_headers_, "as repeats of the header"},
                                      {&numberings_, "as the numbers of the columns"}}) {
      if (!lines->empty())
        table.remarks_.notes.push_back(fmt::format("Lines skipped {}: {}.", what, brief_lines(*lines)));
    }
    if (table.spelling_.decimal_comma) table.remarks_.notes.emplace_back("A comma in a number is its decimal mark.");
    table.warn_of_lines(table.remarks_, marked_rows_,
                        "lines that start with '# ' are skipped, but these have a row's cells",
                        "Remove the # if they should count.");
    table.warn_of_lines(table.remarks_, stray_quotes_,
                        "a quote that would swallow the rows below it is read as text, on these lines",
                        "Close it, or remove it.");
  }

  Table table_;
  char separator_;
  const Worksheet* sheet_;
  std::vector<std::string> names_;
  std::vector<bool> used_;
  SpellingEvidence evidence_;
  std::vector<std::uint32_t> titles_, comments_, repeated_headers_, numberings_, marked_rows_, stray_quotes_;
};

Table Table::from_text(std::string text, const std::string& name, const TableOptions& options) {
  if (text.size() > max_bytes) throw InputError(name, fmt::format("it is over {} MB. Split it.", max_bytes >> 20U));
  if (!options.sheet.empty()) throw InputError(name, "it is not a workbook, and has no sheets. Name none.");
  std::string doubt;
  text = decode_text(std::move(text), name, doubt);
  Table table = Reader(name, find_separator(text, options), nullptr).read(text, options);
  if (!doubt.empty()) table.remarks_.warnings.push_back(doubt);
  return table;
}

Table Table::from_workbook(const std::string& path, const TableOptions& options) {
  struct Found {
    std::string name;
    bool is_hidden;
    bool is_as_expected;
    std::vector<std::string> header;
  };
  std::vector<Found> found;
  Worksheet chosen;
  std::vector<std::string> header;
  int best = 0;
  read_workbook(path, max_bytes, [&](Worksheet sheet) {
    const TableHeader own = find_header(sheet.csv, ',', options);
    found.push_back({sheet.name, sheet.is_hidden, own.is_as_expected, own.names});
    const int rank = !options.sheet.empty() ? static_cast<int>(fold_name(sheet.name) == fold_name(options.sheet))
                     : sheet.is_hidden      ? 0
                                            : 1 + static_cast<int>(own.is_as_expected);
    if (rank > best) std::tie(chosen, header, best) = std::tuple(std::move(sheet), own.names, rank);
  });
  if (best == 0 && !options.sheet.empty()) {
    std::vector<std::string> names(found.size());
    std::ranges::transform(found, names.begin(), &Found::name);
    throw InputError(path, unknown_name_message("sheet", options.sheet, names));
  }
  Table table = Reader(path, ',', &chosen).read(chosen.csv, options);
  Remarks& remarks = table.remarks_;
  std::vector<std::string> others;
  for (const Found& sheet : found) {
    if (sheet.name == chosen.name) continue;
    others.push_back(fmt::format("'{}'{}", sheet.name, sheet.is_hidden ? " (hidden)" : ""));
    const bool is_alike = sheet.is_as_expected || sheet.header == header || options.expected_columns.empty();
    if (sheet.is_hidden || !is_alike || !options.sheet.empty()) continue;
    remarks.warnings.push_back(
        fmt::format("{}: only the sheet '{}' is read, and '{}' is left out. Put all the rows on one "
                    "sheet, or hide those that should not count.",
                    path, chosen.name, sheet.name));
  }
  if (!others.empty()) {
    remarks.notes.insert(remarks.notes.begin(),
                         fmt::format("The sheet '{}' is read, and not {}.", chosen.name, brief_list(others)));
  }
  remark_on_sheet(chosen, path, remarks);
  return table;
}

Table Table::from_file(const std::string& path, const TableOptions& options) {
  std::string bytes = read_file(path, max_bytes);
  if (bytes.starts_with("PK\x03\x04")) return from_workbook(path, options);
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(path,
                     "this is an old Excel file, or one with a password. Save it as .xlsx without one, or as CSV.");
  return from_text(std::move(bytes), path, options);
}

}  // namespace sunlift
