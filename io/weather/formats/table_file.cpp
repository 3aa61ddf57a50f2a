#include "io/weather/formats/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/formats/products.hpp"
#include "io/weather/formats/station_file.hpp"
#include "io/weather/formats/table_index.hpp"

namespace sunlift {
namespace {

std::string last_brackets(std::string_view text) {
  const size_t open = text.find_last_of("([");
  if (open == std::string_view::npos) return "";
  return std::string(trimmed(text.substr(open + 1, text.find_first_of(")]", open) - open - 1)));
}

class TableFile final : public WeatherFile {
 public:
  TableFile(Table table, const FileHints& hints)
      : table_(std::move(table)), index_(table_, hints), product_(product_of(table_)) {
    path = table_.name();
    is_table = true;
    for (int column = 0; column < static_cast<int>(table_.header().size()); ++column) {
      if (std::ranges::count(index_.key_columns, column) == 0) fields.push_back(describe(column));
    }
    auto lines = std::make_shared<std::vector<std::uint32_t>>();
    for (const std::uint32_t row : index_.rows) lines->push_back(row == TableIndex::no_row ? 0 : table_.line(row));
    lines_ = std::move(lines);
    warnings = table_.remarks().warnings;
    notes = index_.notes;
    describe_product(product_, table_, *this);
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
    const std::optional<int> flags =
        product_ == Product::ghcn ? table_.find_column({field.name + "_ATTRIBUTES"}) : std::nullopt;
    for (const std::uint32_t row : index_.rows) {
      const bool is_missing = row == TableIndex::no_row || (flags && ghcn_rejects(table_.text(row, *flags)));
      series->cells.push_back(is_missing ? no_value : value(row, column, variable));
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

  [[nodiscard]] float value(size_t row, int column, Variable variable) const try {
    return weather_value(table_.text(row, column), variable == Variable::rain, table_.spelling());
  } catch (const InputError& error) {
    table_.fail(row, column, error.what());
  }

  Table table_;
  TableIndex index_;
  Product product_;
  std::shared_ptr<const std::vector<std::uint32_t>> lines_;
};

}  // namespace

TableOptions weather_table_options(const FileHints& hints) {
  TableOptions options{{"date", "time", "year", "month", "mo", "day", "dy", "doy", "lat", "lon", "latitude",
                        "longitude", "tmax", "tmin", "rain", "rainfall"}};
  options.key_columns = {"date", "time"};
  if (!hints.date_column.empty()) options.expected_columns.push_back(hints.date_column);
  return options;
}

std::unique_ptr<WeatherFile> open_weather_table(Table table, const FileHints& hints) {
  return std::make_unique<TableFile>(std::move(table), hints);
}

}  // namespace sunlift
