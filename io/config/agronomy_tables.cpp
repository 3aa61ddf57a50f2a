#include "io/config/agronomy_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "engine/core/names.hpp"
#include "io/text/embedded.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {
namespace {

constexpr size_t max_rows = 2000;

struct Column {
  std::string_view name;
  double* value;
  Range range;
  bool required = true;  // of a new row
};

std::vector<Column> columns_of(Crop& crop) {
  CropTraits& t = crop.traits;
  constexpr Range days{0, 365};
  constexpr Range kc{0, 3};
  constexpr Range depth{0, 1000};
  return {{"days_initial", &t.stage_days[0], days},
          {"days_development", &t.stage_days[1], days},
          {"days_mid", &t.stage_days[2], days},
          {"days_late", &t.stage_days[3], days},
          {"kc_initial", &t.kc[0], kc},
          {"kc_development", &t.kc[1], kc},
          {"kc_mid", &t.kc[2], kc},
          {"kc_late", &t.kc[3], kc},
          {"root_depth_m", &t.root_depth_m, {0.01, 10}},
          {"bund_mm", &t.bund_mm, depth, false},
          {"pond_mm", &t.pond_mm, depth, false},
          {"puddling_mm", &t.puddling_mm, depth, false}};
}

std::vector<Column> columns_of(Soil& soil) {
  SoilTraits& t = soil.traits;
  constexpr Range water{0, 1000};
  return {{"field_capacity_mm_per_m", &t.field_capacity_mm_per_m, water},
          {"wilting_point_mm_per_m", &t.wilting_point_mm_per_m, water},
          {"saturation_mm_per_m", &t.saturation_mm_per_m, water},
          {"max_percolation_mm_per_day", &t.max_percolation_mm_per_day, {0, 1e5}},
          {"puddled_percolation_mm_per_day", &t.puddled_percolation_mm_per_day, {0, 100}}};
}

std::vector<Column> columns_of(Method& method) {
  return {{"efficiency", &method.efficiency, {0.01, 1}},
          {"ponded_efficiency", &method.ponded_efficiency, {0, 1}, false},
          {"operating_head_m", &method.operating_head_m, {0, 200}},
          {"depth_mm", &method.depth_mm, {0, 500}, false}};
}

void check(const Crop& crop, const Settings& row) {
  const double days = std::accumulate(crop.traits.stage_days.begin(), crop.traits.stage_days.end(), 0.0);
  if (days < 1) row.fail(fmt::format("the stages of {} last {} days in all. Give at least 1.", crop.id, days));
  if (crop.traits.pond_mm > crop.traits.bund_mm) {
    row.fail(fmt::format("a pond of {} mm would spill over a bund of {} mm. Raise bund_mm.", crop.traits.pond_mm,
                         crop.traits.bund_mm));
  }
}

void check(const Soil& soil, const Settings& row) {
  const SoilTraits& t = soil.traits;
  if (t.wilting_point_mm_per_m >= t.field_capacity_mm_per_m || t.field_capacity_mm_per_m > t.saturation_mm_per_m) {
    row.fail(fmt::format(
        "wilting point ({}), field capacity ({}) and saturation ({}) must rise in that order. Correct them.",
        t.wilting_point_mm_per_m, t.field_capacity_mm_per_m, t.saturation_mm_per_m));
  }
}

void check(const Method& /*method*/, const Settings& /*row*/) {}

std::vector<std::string> split_aliases(std::string_view text) {
  std::vector<std::string> aliases;
  while (!text.empty()) {
    aliases.emplace_back(trimmed(take_while(text, [](char c) { return c != '|'; })));
    take_while(text, [](char c) { return c == '|'; });
  }
  return aliases;
}

template <class Row>
std::vector<std::string_view> keys_of() {
  Row blank;
  std::vector<std::string_view> keys{"id", "name"};
  for (const Column& column : columns_of(blank)) keys.push_back(column.name);
  keys.insert(keys.end(), {"aliases", "source"});
  return keys;
}

// Changes the row with this id, or adds one.
template <class Row>
void apply_row(std::vector<Row>& rows, const std::string& id, const Settings& values) {
  values.allow_only(keys_of<Row>());
  if (fold_name(id).empty()) values.fail(fmt::format("the id '{}' has no letters or digits. Give it some.", id));
  auto row = std::ranges::find(rows, fold_name(id), [](const Row& other) { return fold_name(other.id); });
  const bool is_new = row == rows.end();
  if (is_new) {
    if (rows.size() == max_rows) values.fail(fmt::format("a table holds at most {} rows. Remove some.", max_rows));
    row = rows.insert(rows.end(), Row{{id, id}});
  }
  const Row before = *row;
  bool changed = is_new;
  for (const Column& column : columns_of(*row)) {
    if (is_new && column.required && !values[column.name]) {
      std::vector<std::string> known;
      for (auto other = rows.begin(); other != row; ++other) known.push_back(other->id);
      values.fail(fmt::format("{} To add it as a new row, give {} as well.", unknown_name_message("id", id, known),
                              column.name));
    }
    const double value = values[column.name].number_or(*column.value, column.range);
    changed = changed || value != *column.value;
    *column.value = value;
  }
  row->name = values["name"].text_or(before.name);
  row->source = values["source"].text_or(changed ? "the user's own" : before.source);
  if (values["aliases"]) row->aliases = split_aliases(values["aliases"].text());
  check(*row, values);
}

template <class Row>
void apply_table(std::vector<Row>& rows, const Table& table) {
  const std::vector<std::string_view> keys = keys_of<Row>();
  const int id = table.column({"id"});
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.overflows(row))
      table.fail(row, id, "the row has more cells than the header. Put quotes around text with commas.");
    Settings values = Settings::of_table(table.place(row));
    for (size_t column = 0; column < table.header().size(); ++column) {
      const std::string& name = table.header()[column];
      const auto key = std::ranges::find(keys, fold_name(name), fold_name);
      Settings cell = table.setting(row, static_cast<int>(column));
      if (cell) values.add(key == keys.end() ? name : std::string(*key), std::move(cell));
    }
    apply_row(rows, std::string(table.text(row, id)), values);
  }
}

template <class Row>
TableOptions options_for() {
  const std::vector<std::string_view> keys = keys_of<Row>();
  return {{keys.begin(), keys.end()}};
}

template <class Row>
std::vector<Row> parse_rows(std::string_view csv, const std::string& name) {
  std::vector<Row> rows;
  apply_table(rows, Table::from_text(std::string(csv), name, options_for<Row>()));
  return rows;
}

template <class Row>
void apply_config(std::vector<Row>& rows, const Settings& config, std::string_view key) {
  if (const Settings& file = config["tables"][key])
    apply_table(rows, Table::from_file(file.path(), options_for<Row>()));
  const Settings& section = config[key];
  if (section && !section.is_table()) section.fail(fmt::format("this must name a row. Write it as [{}.ID].", key));
  for (const Settings& values : section.items()) apply_row(rows, values.key(), values);
}

template <class Row>
std::string rows_as_csv(std::vector<Row> rows) {
  TableWriter table(options_for<Row>().expected_columns);
  for (Row& row : rows) {
    table.text(row.id).text(row.name);
    for (const Column& column : columns_of(row)) table.number(*column.value);
    std::string aliases;
    for (const std::string& alias : row.aliases) aliases += (aliases.empty() ? "" : "|") + alias;
    table.text(aliases).text(row.source);
  }
  return table.csv();
}

}  // namespace

AgronomyCsv to_csv(const Agronomy& agronomy) {
  return {rows_as_csv(agronomy.crops), rows_as_csv(agronomy.soils), rows_as_csv(agronomy.methods)};
}

Agronomy from_csv(const AgronomyCsv& tables) {
  return {parse_rows<Crop>(tables.crops, "crops.csv"), parse_rows<Soil>(tables.soils, "soils.csv"),
          parse_rows<Method>(tables.methods, "methods.csv")};
}

const Agronomy& builtin_agronomy() {
  static const Agronomy agronomy =
      from_csv({std::string(embedded_config("crops.csv")), std::string(embedded_config("soils.csv")),
                std::string(embedded_config("methods.csv"))});
  return agronomy;
}

Agronomy read_agronomy(const Settings& config, Agronomy base) {
  apply_config(base.crops, config, "crops");
  apply_config(base.soils, config, "soils");
  apply_config(base.methods, config, "methods");
  const Settings& management = config["management"];
  management.allow_only({"mad", "initial_moisture"});
  base.management.allowed_depletion = management["mad"].number_or(base.management.allowed_depletion, {0.01, 0.99});
  base.management.initial_moisture = management["initial_moisture"].number_or(base.management.initial_moisture, {0, 1});
  return base;
}

}  // namespace sunlift
