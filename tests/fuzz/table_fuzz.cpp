// Tables in any encoding. Whatever is read must survive being written as CSV.
#include "io/text/csv.hpp"
#include "io/text/table.hpp"
#include "tests/fuzz/fuzz.hpp"

void sunlift::fuzz::take(std::string_view input) {
  const Table table = Table::from_text(std::string(input), "fuzz.csv", {{"id", "lat"}});
  for (size_t row = 0; row < table.rows(); ++row) {
    for (int column = 0; column < std::ssize(table.header()); ++column) {
      require(static_cast<bool>(table.setting(row, column)) != table.text(row, column).empty());
      if (row + column < 4) unless_refused([&] { (void)table.number(row, column); });
      std::string csv;
      append_csv_field(csv, table.text(row, column));
      csv += '\n';
      CsvReader reader(csv, ',');
      require(reader.next() && reader.size() == 1 && reader.field(0) == table.text(row, column));
    }
  }
}
