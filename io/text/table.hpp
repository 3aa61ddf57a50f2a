// The one reader for users' tables: CSV in any usual encoding and separator, or a spreadsheet.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/quantities.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct TableOptions {
  /// Column names to know the header by, where title lines could be mistaken for it.
  std::vector<std::string> expected_columns;
};

/// The rows below the header. Title lines, lines that start with #, empty rows and empty columns are set aside.
class Table {
 public:
  static constexpr size_t max_bytes = 1U << 30U;
  static constexpr size_t max_columns = 16384;

  static Table from_file(const std::string& path, const TableOptions& options = {});
  static Table from_text(std::string text, const std::string& name, const TableOptions& options = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }

  /// The lines above the header.
  [[nodiscard]] const std::vector<std::string>& preamble() const { return preamble_; }
  [[nodiscard]] Spelling spelling() const { return spelling_; }
  [[nodiscard]] size_t rows() const { return lines_.size(); }

  /// The first of `names` that a column has, as fold_name() compares them.
  [[nodiscard]] std::optional<int> find_column(std::initializer_list<std::string_view> names) const;

  /// The same, but throws InputError if there is none.
  [[nodiscard]] int column(std::initializer_list<std::string_view> names) const;

  /// Without the spaces around it.
  [[nodiscard]] std::string_view text(size_t row, int column) const;
  [[nodiscard]] double number(size_t row, int column, Range range = {}) const;

  /// A cell with its place, and with a decimal comma settled. Absent if it is empty.
  [[nodiscard]] Settings setting(size_t row, int column) const;

  /// Whether the row has more cells than the header, as happens when a comma is not in quotes.
  [[nodiscard]] bool overflows(size_t row) const;

  /// Throws InputError if it does.
  void refuse_overflow(size_t row) const;
  /// The cells that are not empty, under their headings or else the `columns` that those fold to.
  [[nodiscard]] Settings row_settings(size_t row, std::span<const std::string> columns) const;
  [[nodiscard]] std::uint32_t line(size_t row) const { return lines_[row]; }

  /// "sites.csv:12", counted as in the file.
  [[nodiscard]] std::string place(size_t row) const;
  [[noreturn]] void fail(size_t row, int column, const std::string& message) const;

 private:
  Table(std::string name, std::string_view text, char separator, const TableOptions& options);

  std::string name_;
  std::vector<std::string> header_;
  std::vector<std::string> preamble_;
  Spelling spelling_;

  // Rows are ragged, so that memory follows the file and not rows × columns.
  std::string cells_;                       // the text of every cell, end to end
  std::vector<std::uint32_t> cell_starts_;  // into cells_, with one more for the end
  std::vector<std::uint32_t> row_starts_;   // into cell_starts_, with one more for the end
  std::vector<std::uint32_t> lines_;
  std::vector<std::uint32_t> fields_;  // each column's position in the file
  size_t header_width_ = 0;
};

}  // namespace sunlift
