#include "io/text/workbook/sheet_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/text/csv.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

std::string column_letters(size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

}  // namespace

std::string shown_number(double value) { return fmt::format("{:.15g}", value); }

SheetCells::SheetCells(const Archive& archive, std::string name, bool is_hidden)
    : archive_(archive), sheet_{std::move(name), is_hidden} {}

void SheetCells::add(Cell cell) {
  if (text_.size() + (cells_.size() + 1) * sizeof(Cell) > archive_.max_bytes()) archive_.refuse_as_large();
  cells_.push_back(cell);
}

void SheetCells::set(size_t row, size_t column, std::string_view text) {
  if (trimmed(text).empty()) return;
  if (row >= max_rows || column >= max_columns) archive_.refuse_as_damaged();
  const auto start = static_cast<std::uint32_t>(text_.size());
  text_ += text;
  add({static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column), start,
       static_cast<std::uint32_t>(text.size())});
}

void SheetCells::set_formula_without_value(size_t row, size_t column, std::string_view formula) {
  set(row, column, fmt::format("={}", formula));
  sheet_.formulas_without_value.push_back(fmt::format("{}{}", column_letters(column), row + 1));
}

void SheetCells::merge(size_t row, size_t column, size_t rows) {
  if (rows > 1) merged_.push_back({row, rows, column});
}

void SheetCells::hide_rows(size_t first, size_t count) { hidden_rows_.push_back({first, count}); }

void SheetCells::hide_columns(size_t first, size_t count) {
  if (count == 0 || first >= max_columns) return;
  hidden_columns_ |= ~std::bitset<max_columns>() >> (max_columns - std::min(count, max_columns)) << first;
}

// Of two in one place, the one that came first stays first.
void SheetCells::sort() {
  const auto place = [](const Cell& cell) { return std::pair(cell.row, cell.column); };
  if (!std::ranges::is_sorted(cells_, {}, place)) std::ranges::stable_sort(cells_, {}, place);
}

// A merged cell fills only the rows that hold something else: the others are there to make it taller.
void SheetCells::spread_merged() {
  std::vector<std::uint32_t> rows;
  for (const Cell& cell : cells_) {
    if (rows.empty() || rows.back() != cell.row) rows.push_back(cell.row);
  }
  std::vector<Cell> own = std::move(cells_);
  cells_.clear();
  for (const Span& span : merged_) {
    const auto place = [](const Cell& cell) { return std::pair<size_t, size_t>(cell.row, cell.column); };
    const auto top = std::ranges::lower_bound(own, std::pair(span.first, span.column), {}, place);
    if (top == own.end() || place(*top) != std::pair(span.first, span.column)) continue;
    const size_t before = cells_.size();
    for (auto row = std::ranges::upper_bound(rows, span.first); row != rows.end() && *row < span.first + span.count;
         ++row)
      add({*row, top->column, top->start, top->length});
    if (cells_.size() > before) ++sheet_.merged_cells;
  }
  // A value may lie unseen under a merged cell, so these go first.
  own.insert(own.begin(), cells_.begin(), cells_.end());
  cells_ = std::move(own);
  sort();
}

void SheetCells::note_hidden() {
  std::ranges::sort(hidden_rows_, {}, &Span::first);
  std::set<size_t> columns;
  auto span = hidden_rows_.begin();
  for (const Cell& cell : cells_) {
    if (hidden_columns_[cell.column]) columns.insert(cell.column);
    while (span != hidden_rows_.end() && span->first + span->count <= cell.row) ++span;
    const bool is_new = sheet_.hidden_rows.empty() || sheet_.hidden_rows.back() != cell.row + 1;
    if (span != hidden_rows_.end() && span->first <= cell.row && is_new) sheet_.hidden_rows.push_back(cell.row + 1);
  }
  for (const size_t column : columns) sheet_.hidden_columns.push_back(column_letters(column));
}

void SheetCells::finish(const std::function<void(Worksheet)>& take) {
  if (cells_.empty()) return;
  sort();
  if (!merged_.empty()) spread_merged();
  note_hidden();
  std::string& csv = sheet_.csv;
  const Cell* last = nullptr;
  for (const Cell& cell : cells_) {
    const bool same_row = last != nullptr && last->row == cell.row;
    if (same_row && last->column == cell.column) continue;
    csv.append(cell.row - (last != nullptr ? last->row : 0), '\n')
        .append(cell.column - (same_row ? last->column : 0), ',');
    append_csv_field(csv, std::string_view(text_).substr(cell.start, cell.length));
    if (csv.size() > archive_.max_bytes()) archive_.refuse_as_large();
    sheet_.columns = std::max<size_t>(sheet_.columns, cell.column + 1);
    last = &cell;
  }
  csv += '\n';
  cells_ = {};
  text_ = {};
  take(std::move(sheet_));
}

}  // namespace sunlift
