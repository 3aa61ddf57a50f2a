#include "io/config/field_sheets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift::economics::fieldtest {
namespace {

constexpr Range any_amount{0, 1e12};
constexpr Range some_amount{1e-6, 1e12};

constexpr Range any_head{0, 1e4};

Table table_of(const Settings& source) {
  if (!source.is_list()) return Table::from_file(source.path());
  constexpr size_t max_columns = 100;
  std::vector<std::string> header;
  for (const Settings& row : source.items()) {
    if (!row.is_table()) row.fail("this is not a row. Give a table of columns and their values.");
    for (const Settings& cell : row.items()) {
      if (std::ranges::count(header, cell.key()) == 0) header.push_back(cell.key());
      if (header.size() > max_columns) row.fail(fmt::format("there are over {} columns. Drop some.", max_columns));
    }
  }
  if (header.empty()) source.fail("there are no rows. Add some.");
  TableWriter writer(header);
  for (const Settings& row : source.items()) {
    for (const std::string& name : header) writer.text(row[name].text_or(""));
  }
  return Table::from_text(writer.csv(), source.place());
}

/// A table that remembers which of its columns were asked for.
class Sheet {
 public:
  explicit Sheet(const Settings& source) : table(table_of(source)), used_(table.header().size()) {
    if (table.rows() == 0 || table.rows() > max_sheet_rows) {
      throw InputError(table.name(), fmt::format("it has {} rows. Give from 1 to {}.", table.rows(), max_sheet_rows));
    }
  }

  std::optional<int> find(std::string_view name) {
    const std::optional<int> column = table.find_column({name});
    if (column) used_[*column] = true;
    return column;
  }

  int require(std::string_view name) { return find(name).value_or(table.column({name})); }

  /// None if there is no such column, or the cell is empty.
  [[nodiscard]] std::optional<double> number(size_t row, std::optional<int> column, Range range = any_amount) const {
    if (!column || table.text(row, *column).empty()) return std::nullopt;
    return table.number(row, *column, range);
  }

  void note_unused(std::vector<std::string>& notes) {
    for (const std::string_view remark : {"time", "note", "notes", "name"}) find(remark);
    std::ranges::copy(table.remarks().warnings, std::back_inserter(notes));
    std::vector<std::string> unused;
    for (size_t column = 0; column < used_.size(); ++column) {
      if (!used_[column]) unused.push_back(table.header()[column]);
    }
    if (!unused.empty())
      notes.push_back(fmt::format("Columns not used in {}: {}.", table.name(), fmt::join(unused, ", ")));
  }

  Table table;

 private:
  std::vector<bool> used_;
};

/// One quantity of a test sheet, in any of three forms: NAME for the period itself, NAME_start with NAME_finish, or
/// NAME_meter for a reading that runs on from row to row.
class Gauge {
 public:
  Gauge(Sheet& sheet, const std::string& name)
      : table_(sheet.table), name_(name), plain_(sheet.find(name)), meter_(sheet.find(name + "_meter")) {
    if (sheet.find(name + "_start") || sheet.find(name + "_finish")) {
      ends_ = {sheet.require(name + "_start"), sheet.require(name + "_finish")};
    }
    if (int{plain_.has_value()} + int{meter_.has_value()} + int{ends_.has_value()} > 1) {
      throw InputError(table_.name(), fmt::format("{} is given in more than one form. Keep one.", name));
    }
  }

  explicit operator bool() const { return plain_ || meter_ || ends_; }
  [[nodiscard]] bool runs_on() const { return meter_.has_value(); }

  /// What a meter counted in the period.
  [[nodiscard]] double counted(size_t row) const {
    if (plain_) return table_.number(row, *plain_, any_amount);
    const auto [first, last] = readings(row, any_amount);
    if (last < first) {
      table_.fail(row, ends_ ? ends_->second : meter_.value_or(0),
                  fmt::format("the meter went back from {} to {}. Correct the reading.", first, last));
    }
    return last - first;
  }

  /// The mean over the period of something that is read, not counted.
  [[nodiscard]] double level(size_t row, Range range) const {
    if (plain_) return table_.number(row, *plain_, range);
    const auto [first, last] = readings(row, range);
    return (first + last) / 2;
  }

  [[nodiscard]] std::optional<double> counted_if_given(size_t row) const {
    return *this ? std::optional(counted(row)) : std::nullopt;
  }

 private:
  [[nodiscard]] std::pair<double, double> readings(size_t row, Range range) const {
    if (ends_) return {table_.number(row, ends_->first, range), table_.number(row, ends_->second, range)};
    if (meter_) return {table_.number(row - 1, *meter_, range), table_.number(row, *meter_, range)};
    throw InputError(
        table_.name(),
        fmt::format("there is no column '{0}'. Add it, or {0}_start and {0}_finish, or {0}_meter.", name_));
  }

  const Table& table_;
  std::string name_;
  std::optional<int> plain_;
  std::optional<int> meter_;
  std::optional<std::pair<int, int>> ends_;
};

}  // namespace

std::vector<Reading> read_sheet(const Settings& source, Technology kind, std::vector<std::string>& notes) {
  Sheet sheet(source);
  bool runs_on = false;
  const auto gauge = [&](const std::string& name) {
    Gauge found(sheet, name);
    runs_on = runs_on || found.runs_on();
    return found;
  };
  const bool by_muscle = kind == Technology::hand || kind == Technology::animal;
  const Gauge litres = gauge("water_l");
  const Gauge cubic_metres = gauge("water_m3");
  const Gauge head = gauge("head_m");
  const Gauge friction = gauge("friction_head_m");
  const Gauge input = gauge(by_muscle                    ? "distance_m"
                            : kind == Technology::diesel ? "fuel_l"
                            : kind == Technology::solar  ? "sun_wh_m2"
                                                         : "windrun_m");
  const Gauge force = gauge("force_n");
  const Gauge returned = gauge("returned_fuel_l");
  const Gauge electricity = gauge("electricity_wh");
  const Gauge strokes = gauge("strokes");
  const Gauge rpm = gauge("rpm");
  const std::optional<int> minutes = sheet.find("minutes");
  const double usual_minutes = kind == Technology::hand ? 0 : kind == Technology::animal ? 5 : 10;

  std::vector<Reading> readings;
  for (size_t row = runs_on ? 1 : 0; row < sheet.table.rows(); ++row) {
    Reading& reading = readings.emplace_back();
    reading.seconds = 60 * (minutes ? sheet.table.number(row, *minutes, {0.01, 1440}) : usual_minutes);
    reading.water_m3 = litres ? litres.counted(row) / 1000 : cubic_metres.counted(row);
    reading.head_m = head.level(row, {0.01, any_head.high}) + (friction ? friction.level(row, any_head) : 0);
    reading.strokes = strokes.counted_if_given(row);
    if (rpm) reading.rpm = rpm.level(row, any_amount);
    if (kind == Technology::diesel || kind == Technology::solar)
      reading.electricity_wh = electricity.counted_if_given(row);
    if (kind == Technology::solar) reading.sun_wh_m2 = input.counted(row);
    if (kind == Technology::wind) reading.windrun_m = input.counted(row);
    if (kind == Technology::diesel) reading.fuel_l = input.counted(row) - returned.counted_if_given(row).value_or(0);
    if (by_muscle) {
      reading.distance_m = input.counted(row);
      reading.force_n = force.level(row, any_amount);
    }
    if (reading.fuel_l < 0) {
      throw InputError(sheet.table.place(row), "more fuel was returned than was metered. Correct the readings.");
    }
  }
  sheet.note_unused(notes);
  return readings;
}

std::vector<Trial> read_trials(const Settings& source, std::vector<std::string>& notes) {
  Sheet sheet(source);
  const int test = sheet.require("test");
  const int water = sheet.require("water_l");
  const int seconds = sheet.require("seconds");
  const std::optional<int> strokes = sheet.find("strokes");
  std::vector<Trial> trials;
  for (size_t row = 0; row < sheet.table.rows(); ++row) {
    if (sheet.table.text(row, test).empty()) sheet.table.fail(row, test, "the cell is empty. Give 2, 3, 4 or 5.");
    trials.push_back({sheet.table.setting(row, test).integer({2, 5}), sheet.table.number(row, water, some_amount),
                      sheet.table.number(row, seconds, some_amount), sheet.number(row, strokes)});
  }
  sheet.note_unused(notes);
  return trials;
}

std::vector<LogEntry> read_log(const Settings& source, std::vector<std::string>& notes) {
  Sheet sheet(source);
  const Table& table = sheet.table;
  const int date = sheet.require("date");
  std::vector<LogEntry> log(table.rows());
  const auto read = [&](std::string_view name, Range range, auto keep) {
    const std::optional<int> column = sheet.find(name);
    for (size_t row = 0; row < log.size(); ++row) {
      if (const std::optional<double> value = sheet.number(row, column, range)) keep(log[row], *value);
    }
  };
  read("days", {1, 366}, [](LogEntry& entry, double days) { entry.days = static_cast<int>(days); });
  for (const auto& [name, field] : {std::pair{"water_m3", &LogEntry::water_m3},
                                    {"head_m", &LogEntry::head_m},
                                    {"fuel_l", &LogEntry::fuel_l},
                                    {"sun_kwh_m2", &LogEntry::sun_kwh_m2},
                                    {"wind_m_s", &LogEntry::wind_m_s},
                                    {"hours_down", &LogEntry::hours_down}}) {
    read(name, any_amount, [field = field](LogEntry& entry, double value) { entry.*field = value; });
  }
  for (const auto& [name, field] : {std::pair{"revenue", &Money::revenue},
                                    {"maintenance", &Money::maintenance},
                                    {"salaries", &Money::salaries},
                                    {"fuel_cost", &Money::fuel},
                                    {"other_cost", &Money::other}}) {
    read(name, any_amount, [field = field](LogEntry& entry, double value) { entry.money.*field = value; });
  }
  const std::optional<int> failure = sheet.find("failure");
  for (size_t row = 0; row < log.size(); ++row) {
    if (table.text(row, date).empty()) table.fail(row, date, "the cell is empty. Give a date.");
    log[row].date =
        table.setting(row, date).parse([&](const std::string& text) { return parse_date(text, table.spelling()); });
    if (row > 0 && day_number(log[row].date) - log[row].days < day_number(log[row - 1].date)) {
      table.fail(row, date,
                 "this entry overlaps the one before it. Put the dates in order, each at the end of its days.");
    }
    const std::string what = failure ? fold_name(table.text(row, *failure)) : "";
    log[row].failed = !what.empty() && what != "no" && what != "none" && what != "0" && what != "false";
  }
  sheet.note_unused(notes);
  return log;
}

}  // namespace sunlift::economics::fieldtest
