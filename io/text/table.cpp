#include "io/text/table.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <tuple>

#include "engine/core/names.hpp"
#include "io/text/csv.hpp"
#include "io/text/encoding.hpp"
#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/spelling_evidence.hpp"
#include "io/text/spreadsheet.hpp"

namespace sunlift {
namespace {

constexpr size_t records_sampled = 200;

size_t filled_fields(const CsvReader& record) {
  size_t filled = 0;
  for (size_t i = 0; i < record.size() && !record.is_comment(); ++i) filled += record.field(i).empty() ? 0 : 1;
  return filled;
}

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

// The right separator gives the same number of fields line after line. A comma loses ties, as it may be decimal.
char find_separator(std::string_view text) {
  char best = ',';
  std::pair<size_t, size_t> best_score{0, 0};
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::pair<size_t, size_t> score = commonest_width(text, separator);
    if (score > best_score) std::tie(best, best_score) = std::pair(separator, score);
  }
  // Spaces are in titles and names too, so they must win by far.
  return commonest_width(text, ' ').first > 2 * best_score.first + 2 ? ' ' : best;
}

struct HeaderLine {
  std::uint32_t line = 0;  // 0 if there is no text
  bool is_as_expected = false;
};

// The header has the most expected names, or else is the first line that is more than half full.
HeaderLine find_header(std::string_view text, char separator, const TableOptions& options) {
  struct Candidate {
    std::uint32_t line;
    size_t filled;
    size_t expected;
  };
  std::vector<std::string> expected;
  for (const std::string& name : options.expected_columns) expected.push_back(fold_name(name));
  std::vector<Candidate> candidates;
  for (CsvReader reader(text, separator); candidates.size() < records_sampled && reader.next();) {
    Candidate candidate{reader.line(), filled_fields(reader), 0};
    for (size_t i = 0; i < reader.size(); ++i)
      candidate.expected += std::ranges::count(expected, fold_name(reader.field(i)));
    if (candidate.filled > 0) candidates.push_back(candidate);
  }
  if (candidates.empty()) return {};
  const Candidate& named = *std::ranges::max_element(candidates, {}, &Candidate::expected);
  if (named.expected >= std::clamp<size_t>(expected.size(), 1, 2)) return {named.line, true};
  const size_t fullest = std::ranges::max_element(candidates, {}, &Candidate::filled)->filled;
  return {std::ranges::find_if(candidates, [&](const Candidate& c) { return c.filled * 2 > fullest; })->line};
}

// Files that were joined end to end repeat their header.
bool repeats_header(const CsvReader& record, const std::vector<std::string>& names) {
  for (size_t i = 0; i < names.size(); ++i) {
    if (i >= record.size() || record.field(i) != names[i]) return false;
  }
  return names.size() > 1;
}

}  // namespace

Table::Table(std::string name, std::string_view text, char separator, const TableOptions& options)
    : name_(std::move(name)) {
  const std::uint32_t header_line = find_header(text, separator, options).line;
  if (header_line == 0) throw InputError(name_, "it holds no table. Give a header line and the rows below it.");
  std::vector<std::string> names;
  std::vector<bool> used;
  SpellingEvidence evidence;
  cells_.reserve(text.size());
  for (CsvReader record(text, separator); record.next();) {
    const auto refuse = [&](const std::string& message) {
      throw InputError(fmt::format("{}:{}", name_, record.line()), message);
    };
    if (record.has_open_quote()) refuse("a quote opens here and never closes. Close it, or remove it.");
    if (record.size() > max_columns) refuse(fmt::format("there are over {} columns. Remove some.", max_columns));
    if (record.line() < header_line) {
      std::string line(record.field(0));
      for (size_t i = 1; i < record.size(); ++i) line.append(1, separator).append(record.field(i));
      preamble_.push_back(std::move(line));
    } else if (record.line() == header_line) {
      for (size_t i = 0; i < record.size(); ++i) names.emplace_back(record.field(i));
      used.resize(names.size());
    } else if (filled_fields(record) > 0 && !repeats_header(record, names)) {
      lines_.push_back(record.line());
      row_starts_.push_back(cell_starts_.size());
      for (size_t i = 0; i < record.size(); ++i) {
        const std::string_view cell = record.field(i);
        cell_starts_.push_back(cells_.size());
        cells_ += cell;
        evidence.see(cell, i, record.line());
        if (i < used.size() && !cell.empty()) used[i] = true;
      }
    }
  }
  row_starts_.push_back(cell_starts_.size());
  cell_starts_.push_back(cells_.size());
  header_width_ = names.size();
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty() && !used[i]) continue;
    header_.push_back(names[i]);
    fields_.push_back(i);
  }
  spelling_ = evidence.spelling(separator, name_);
}

Table Table::from_text(std::string text, const std::string& name, const TableOptions& options) {
  if (text.size() > max_bytes) throw InputError(name, fmt::format("it is over {} MB. Split it.", max_bytes >> 20U));
  text = decode_text(std::move(text), name);
  return {name, text, find_separator(text), options};
}

Table Table::from_file(const std::string& path, const TableOptions& options) {
  std::string bytes = read_file(path, max_bytes);
  if (bytes.starts_with("PK\x03\x04")) {
    const auto has_header = [&](std::string_view csv) { return find_header(csv, ',', options).is_as_expected; };
    return {path, spreadsheet_as_csv(path, max_bytes, has_header), ',', options};
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(path, "this is an old Excel file. Save it as .xlsx or as CSV.");
  return from_text(std::move(bytes), path, options);
}

std::optional<int> Table::find_column(std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    const std::string folded = fold_name(name);
    const auto found = std::ranges::find(header_, folded, fold_name);
    if (found == header_.end()) continue;
    if (std::ranges::count(header_, folded, fold_name) > 1) {
      throw InputError(name_, fmt::format("two columns are named '{}'. Rename or remove one.", *found));
    }
    return static_cast<int>(found - header_.begin());
  }
  return std::nullopt;
}

int Table::column(std::initializer_list<std::string_view> names) const {
  if (const std::optional<int> found = find_column(names)) return *found;
  std::string present;
  for (const std::string& name : header_) present += (present.empty() ? "" : ", ") + name;
  throw InputError(
      name_, fmt::format("there is no column '{}'. Add or rename one. The columns are: {}.", *names.begin(), present));
}

std::string_view Table::text(size_t row, int column) const {
  const size_t cell = row_starts_[row] + fields_[column];
  if (cell >= row_starts_[row + 1]) return {};
  return std::string_view(cells_).substr(cell_starts_[cell], cell_starts_[cell + 1] - cell_starts_[cell]);
}

bool Table::overflows(size_t row) const {
  const size_t beyond = row_starts_[row] + header_width_;
  return beyond < row_starts_[row + 1] && cell_starts_[beyond] != cell_starts_[row_starts_[row + 1]];
}

double Table::number(size_t row, int column, Range range) const {
  if (overflows(row)) fail(row, column, "the row has more cells than the header. Put quotes around text with commas.");
  const std::optional<double> value = try_parse_number(text(row, column), spelling_);
  if (value && *value >= range.low && *value <= range.high) return *value;
  if (text(row, column).empty()) fail(row, column, "the cell is empty. Give a number.");
  return setting(row, column).number(range);
}

Settings Table::setting(size_t row, int column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) return {};
  // Every cell of a long list comes this way, so the format is parsed at compile time.
  std::string origin = fmt::format(FMT_COMPILE("{}:{}: {}"), name_, lines_[row], header_[column]);
  if (spelling_.decimal_comma) {
    if (const std::optional<double> value = try_parse_number(cell, spelling_))
      return Settings::of_number(*value, origin);
  }
  return Settings::of_text(std::string(cell), std::move(origin));
}

std::string Table::place(size_t row) const { return fmt::format(FMT_COMPILE("{}:{}"), name_, lines_[row]); }

void Table::fail(size_t row, int column, const std::string& message) const {
  throw InputError(fmt::format("{}: {}", place(row), header_[column]), message);
}

void Table::refuse_overflow(size_t row) const {
  if (overflows(row))
    throw InputError(place(row), "the row has more cells than the header. Put quotes around text with commas.");
}

Settings Table::row_settings(size_t row, std::span<const std::string> columns) const {
  refuse_overflow(row);
  Settings values = Settings::of_table(place(row));
  for (int column = 0; column < std::ssize(header_); ++column) {
    auto known = std::ranges::find(columns, header_[column]);
    if (known == columns.end()) known = std::ranges::find(columns, fold_name(header_[column]), fold_name);
    if (Settings cell = setting(row, column))
      values.add(known == columns.end() ? header_[column] : *known, std::move(cell));
  }
  return values;
}

}  // namespace sunlift
