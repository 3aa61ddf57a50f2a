#include "io/weather/formats/table_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/formats/table_index.hpp"

namespace sunlift {
namespace {

class ColumnSeries final : public Series {
 public:
  void read(const Selection& selection, size_t first, std::span<float> values) const override {
    const float* step = &cells[first * layout.lons.size()];
    for (auto out = values.begin(); out != values.end(); step += layout.lons.size()) {
      for (const size_t station : selection.columns) *out++ = step[station];
    }
  }

  [[nodiscard]] std::string place(size_t step, size_t column) const override {
    const std::uint32_t line = (*lines)[step * layout.lons.size() + column];
    return line == 0 ? Series::place(step, column) : fmt::format("{}:{}: {}", path, line, field.name);
  }

  std::vector<float> cells;  // [step][station]
  std::shared_ptr<const std::vector<std::uint32_t>> lines;
};

std::string last_brackets(std::string_view text) {
  const size_t open = text.find_last_of("([");
  if (open == std::string_view::npos) return "";
  return std::string(trimmed(text.substr(open + 1, text.find_first_of(")]", open) - open - 1)));
}

// "DNA", data not available, is how Nepal's Department of Hydrology and Meteorology marks a gap, and "T" a trace.
std::optional<float> word_value(std::string_view cell, Variable variable) {
  constexpr std::array<std::string_view, 10> missing{"",   "na", "nan",     "null", "none",
                                                     "nd", "m",  "missing", "dna",  "nodata"};
  const std::string word = fold_name(plain_text(cell));
  if (std::ranges::find(missing, word) != missing.end()) return no_value;
  if (variable == Variable::rain && (word == "t" || word == "tr" || word == "trace" || word == "nil")) return 0.0F;
  return std::nullopt;
}

class TableFile final : public WeatherFile {
 public:
  TableFile(Table table, const FileHints& hints) : table_(std::move(table)), index_(table_, hints) {
    path = table_.name();
    is_table = true;
    for (int column = 0; column < static_cast<int>(table_.header().size()); ++column) {
      if (std::ranges::count(index_.key_columns, column) == 0) fields.push_back(describe(column));
    }
    auto lines = std::make_shared<std::vector<std::uint32_t>>();
    for (const std::uint32_t row : index_.rows) lines->push_back(row == TableIndex::no_row ? 0 : table_.line(row));
    lines_ = std::move(lines);
  }

  [[nodiscard]] std::shared_ptr<Series> open(const Field& field, Variable variable) const override {
    const auto column = static_cast<int>(std::ranges::find(table_.header(), field.name) - table_.header().begin());
    auto series = std::make_shared<ColumnSeries>();
    series->path = path;
    series->field = field;
    series->layout = index_.layout;
    series->minutes = index_.minutes;
    series->lines = lines_;
    series->cells.reserve(index_.rows.size());
    for (const std::uint32_t row : index_.rows) {
      series->cells.push_back(row == TableIndex::no_row ? no_value : value(row, column, variable));
    }
    return series;
  }

 private:
  [[nodiscard]] Field describe(int column) const {
    Field field{table_.header()[column], last_brackets(table_.header()[column])};
    if (index_.has_units_row && field.units.empty()) {
      const std::string_view cell = table_.text(0, column);
      field.units = cell.starts_with('(') || cell.starts_with('[') ? last_brackets(cell) : cell;
      if (field.units == "-") field.units.clear();
    }
    // POWER's header has a line for each column: "WS10M  MERRA-2 Wind Speed at 10 Meters (m/s)".
    for (const std::string& line : table_.preamble()) {
      if (!field.units.empty() || !line.starts_with(field.name + " ")) continue;
      field.units = last_brackets(line);
      field.description = line;
    }
    return field;
  }

  [[nodiscard]] float value(size_t row, int column, Variable variable) const {
    constexpr double largest = std::numeric_limits<float>::max();
    const std::string_view cell = table_.text(row, column);
    if (const std::optional<double> number = try_parse_number(cell, table_.spelling())) {
      return static_cast<float>(std::clamp(*number, -largest, largest));
    }
    if (const std::optional<float> meaning = word_value(cell, variable)) return *meaning;
    table_.fail(row, column,
                fmt::format("'{}' is not a number. Correct it, or leave the cell empty if it is not known.", cell));
  }

  Table table_;
  TableIndex index_;
  std::shared_ptr<const std::vector<std::uint32_t>> lines_;
};

}  // namespace

TableOptions weather_table_options(const FileHints& hints) {
  TableOptions options{{"date", "time", "year", "month", "mo", "day", "dy", "doy", "lat", "lon", "latitude",
                        "longitude", "tmax", "tmin", "rain", "rainfall"}};
  if (!hints.date_column.empty()) options.expected_columns.push_back(hints.date_column);
  return options;
}

std::unique_ptr<WeatherFile> open_weather_table(Table table, const FileHints& hints) {
  return std::make_unique<TableFile>(std::move(table), hints);
}

}  // namespace sunlift
