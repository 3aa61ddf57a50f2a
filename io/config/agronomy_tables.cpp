#include "io/config/agronomy_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "engine/core/lazy.hpp"
#include "engine/core/names.hpp"
#include "io/config/keyed.hpp"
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
  bool required = true;  // of a new row
};

std::vector<Column> columns_of(Crop& crop) {
  CropTraits& t = crop.traits;
  return {{"days_initial", &t.stage_days[0]},
          {"days_development", &t.stage_days[1]},
          {"days_mid", &t.stage_days[2]},
          {"days_late", &t.stage_days[3]},
          {"kc_initial", &t.kc[0]},
          {"kc_development", &t.kc[1]},
          {"kc_mid", &t.kc[2]},
          {"kc_late", &t.kc[3]},
          {"root_depth_m", &t.root_depth_m},
          {"bund_mm", &t.bund_mm, false},
          {"pond_mm", &t.pond_mm, false},
          {"puddling_mm", &t.puddling_mm, false}};
}

std::vector<Column> columns_of(Soil& soil) {
  SoilTraits& t = soil.traits;
  return {{"field_capacity_mm_per_m", &t.field_capacity_mm_per_m},
          {"wilting_point_mm_per_m", &t.wilting_point_mm_per_m},
          {"saturation_mm_per_m", &t.saturation_mm_per_m},
          {"max_percolation_mm_per_day", &t.max_percolation_mm_per_day},
          {"puddled_percolation_mm_per_day", &t.puddled_percolation_mm_per_day}};
}

std::vector<Column> columns_of(Method& method) {
  return {{"efficiency", &method.efficiency},
          {"ponded_efficiency", &method.ponded_efficiency, false},
          {"operating_head_m", &method.operating_head_m},
          {"depth_mm", &method.depth_mm, false}};
}

using OptionalColumns = std::vector<std::pair<std::string_view, std::optional<double>*>>;

OptionalColumns optional_columns_of(Crop& crop) {
  return {{"base_c", &crop.limits.base_c}, {"max_altitude_m", &crop.limits.max_altitude_m}};
}
OptionalColumns optional_columns_of(Named& /*row*/) { return {}; }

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

std::vector<std::string> column_names(std::string_view table) {
  std::vector<std::string> names;
  for (const Key* key : key_named(table).child("*")->children) names.push_back(key->leaf);
  return names;
}

// Changes the row with this id, or adds one.
template <class Row>
void apply_row(std::vector<Row>& rows, const std::string& id, const Keyed& keyed) {
  const Settings& values = *keyed;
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
    const double value = keyed[column.name].number_or(*column.value);
    changed = changed || value != *column.value;
    *column.value = value;
  }
  for (const auto& [name, value] : optional_columns_of(*row)) {
    if (values[name]) *value = keyed[name].number();
  }
  row->name = values["name"].text_or(before.name);
  row->source = values["source"].text_or(changed ? "the user's own" : before.source);
  if (values["aliases"]) row->aliases = split(values["aliases"].text(), "|");
  check(*row, values);
}

template <class Row>
void apply_table(std::vector<Row>& rows, const Table& table, std::string_view name) {
  const int id = table.column({"id"});
  const std::vector<std::string> columns = column_names(name);
  for (size_t row = 0; row < table.rows(); ++row) {
    apply_row(rows, std::string(table.text(row, id)), {table.row_settings(row, columns), *key_named(name).child("*")});
  }
}

template <class Row>
std::vector<Row> parse_rows(std::string_view csv, const std::string& name) {
  std::vector<Row> rows;
  apply_table(rows, Table::from_text(std::string(csv), name + ".csv", {column_names(name)}), name);
  return rows;
}

template <class Row>
void apply_config(std::vector<Row>& rows, const Settings& config, std::string_view key,
                  std::vector<std::string>& warnings) {
  if (const Settings& file = config["tables"][key]) {
    const Table table = Table::from_file(file.path(), {column_names(key)});
    std::ranges::copy(table.remarks().warnings, std::back_inserter(warnings));
    apply_table(rows, table, key);
  }
  const Settings& section = config[key];
  if (section && !section.is_table()) section.fail(fmt::format("this must name a row. Write it as [{}.ID].", key));
  for (const Keyed& values : Keyed(section, key).items()) apply_row(rows, values->key(), values);
}

template <class Row>
std::string rows_as_csv(std::vector<Row> rows, std::string_view name) {
  // The optional columns come last, and are left out unless some row has one.
  const auto has_optional = [](Row& row) {
    return std::ranges::any_of(optional_columns_of(row), [](const auto& column) { return column.second->has_value(); });
  };
  const bool with_optional = std::ranges::any_of(rows, has_optional);
  std::vector<std::string> names = column_names(name);
  if (Row any; !with_optional) names.resize(names.size() - optional_columns_of(any).size());
  TableWriter table(names);
  for (Row& row : rows) {
    table.text(row.id).text(row.name);
    for (const Column& column : columns_of(row)) table.number(*column.value);
    table.text(fmt::format("{}", fmt::join(row.aliases, "|"))).text(row.source);
    for (const auto& column : with_optional ? optional_columns_of(row) : OptionalColumns())
      column.second->has_value() ? table.number(**column.second) : table.empty();
  }
  return table.csv();
}

template <class Row>
void apply_preset(std::vector<Row>& rows, const Preset& preset, const std::string& name) {
  if (const std::optional<ConfigFile> file = preset.file(name + ".csv"))
    apply_table(rows, Table::from_text(file->text, file->name, {column_names(name)}), name);
}

// `rows` with each number in which `changed` differs from `base`, and with the rows that only `changed` has.
template <class Row>
std::vector<Row> with_changes(std::vector<Row> rows, std::vector<Row> base, std::vector<Row> changed) {
  for (Row& own : changed) {
    const auto before = std::ranges::find(base, own.id, &Named::id);
    const auto row = std::ranges::find(rows, own.id, &Named::id);
    if (before == base.end()) {
      (row == rows.end() ? rows.emplace_back() : *row) = own;
    } else if (row != rows.end()) {
      const auto carry = [&](const auto& from, const auto& was, const auto& to, auto member) {
        for (size_t i = 0; i < from.size(); ++i) {
          if (*(from[i].*member) == *(was[i].*member)) continue;
          *(to[i].*member) = *(from[i].*member);
          row->source = own.source;
        }
      };
      carry(columns_of(own), columns_of(*before), columns_of(*row), &Column::value);
      carry(optional_columns_of(own), optional_columns_of(*before), optional_columns_of(*row),
            &OptionalColumns::value_type::second);
    }
  }
  return rows;
}

}  // namespace

AgronomyCsv to_csv(const Agronomy& agronomy) {
  return {rows_as_csv(agronomy.crops, "crops"), rows_as_csv(agronomy.soils, "soils"),
          rows_as_csv(agronomy.methods, "methods")};
}

Agronomy from_csv(const AgronomyCsv& tables) {
  return {parse_rows<Crop>(tables.crops, "crops"), parse_rows<Soil>(tables.soils, "soils"),
          parse_rows<Method>(tables.methods, "methods")};
}

const Agronomy& builtin_agronomy() {
  static const Agronomy agronomy =
      from_csv({std::string(embedded_config("crops.csv")), std::string(embedded_config("soils.csv")),
                std::string(embedded_config("methods.csv"))});
  return agronomy;
}

const Agronomy& preset_agronomy(const Preset& preset) {
  static const auto& ids = key_named("preset").choices;
  static const std::vector<Lazy<Agronomy>> all(ids.size());
  return all[std::ranges::find(ids, preset.id(), [](const auto& names) { return names.front(); }) - ids.begin()].get(
      [&] {
        Agronomy agronomy = builtin_agronomy();
        apply_preset(agronomy.crops, preset, "crops");
        apply_preset(agronomy.soils, preset, "soils");
        apply_preset(agronomy.methods, preset, "methods");
        return agronomy;
      });
}

Agronomy under_preset(const Agronomy& stored, const Preset& from, const Preset& to) {
  if (from.id() == to.id()) return stored;
  const Agronomy& base = preset_agronomy(from);
  const Agronomy& wanted = preset_agronomy(to);
  return {with_changes(wanted.crops, base.crops, stored.crops), with_changes(wanted.soils, base.soils, stored.soils),
          with_changes(wanted.methods, base.methods, stored.methods), stored.management};
}

Agronomy read_agronomy(const Settings& config, Agronomy base) {
  std::vector<std::string> unread;
  return read_agronomy(config, std::move(base), unread);
}

Agronomy read_agronomy(const Settings& config, Agronomy base, std::vector<std::string>& warnings) {
  apply_config(base.crops, config, "crops", warnings);
  apply_config(base.soils, config, "soils", warnings);
  apply_config(base.methods, config, "methods", warnings);
  Keyed(config["management"], "management")
      .read({{"mad", &base.management.allowed_depletion}, {"initial_moisture", &base.management.initial_moisture}});
  return base;
}

}  // namespace sunlift
