#include "io/config/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/sizing/hydraulics.hpp"

namespace sunlift {
namespace {

// A column that may come in one of several units.
class ScaledColumn {
 public:
  ScaledColumn(const Table& table, std::initializer_list<std::pair<std::string_view, double>> names_and_factors)
      : table_(table) {
    for (const auto& [name, factor] : names_and_factors) {
      if (column_) break;
      column_ = table.find_column({name});
      factor_ = factor;
    }
  }

  explicit operator bool() const { return column_.has_value(); }

  /// 0 for an empty cell, or without the column.
  [[nodiscard]] double at(size_t row) const {
    return column_ && !table_.text(row, *column_).empty() ? table_.number(row, *column_, {0, 1e7}) * factor_ : 0;
  }

 private:
  const Table& table_;
  std::optional<int> column_;
  double factor_ = 1;
};

struct DataSheet {
  size_t first_row = 0;
  double volts = 0;
  double most_watts = 0;
  std::vector<CurvePoint> points;
};

}  // namespace

TableOptions catalogue_table_options() {
  return {{"model", "pump", "hp", "head_m", "tdh_m", "flow_l_s", "flow_lpm", "flow_m3_h"}};
}

std::vector<PumpCurve> read_catalogue(const Table& table) {
  const int model = table.column({"model", "pump"});
  const int head = table.column({"head_m", "tdh_m"});
  const std::optional<int> type = table.find_column({"pump_type", "type"});
  const ScaledColumn flow(table, {{"flow_l_s", 1}, {"flow_lps", 1}, {"flow_lpm", 1 / 60.0}, {"flow_m3_h", 1 / 3.6}});
  const ScaledColumn rating(table, {{"hp", 1}, {"kw", 1000 / watts_per_hp}});
  const ScaledColumn power(table, {{"power_w", 1}, {"power_kw", 1000}});
  const ScaledColumn efficiency(table, {{"efficiency_percent", 0.01}, {"efficiency", 1}});
  const ScaledColumn volts(table, {{"volt", 1}, {"volts", 1}, {"voltage", 1}});
  const ScaledColumn amps(table, {{"amp", 1}, {"amps", 1}, {"current_a", 1}});
  if (!flow) throw InputError(table.name(), "there is no column of flow. Add flow_l_s, flow_lpm or flow_m3_h.");

  std::map<std::string_view, DataSheet> sheets;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.text(row, model).empty()) table.fail(row, model, "the cell is empty. Name the pump on each of its rows.");
    DataSheet& sheet = sheets.try_emplace(table.text(row, model), DataSheet{row}).first->second;
    if (volts.at(row) < sheet.volts) continue;
    if (volts.at(row) > sheet.volts) sheet = {sheet.first_row, volts.at(row)};

    CurvePoint point{table.number(row, head, {0, 1e4}), flow.at(row), efficiency.at(row)};
    double watts = power.at(row) > 0 ? power.at(row) : volts.at(row) * amps.at(row);
    if (watts <= 0) watts = rating.at(sheet.first_row) * watts_per_hp;
    if (watts <= 0) table.fail(row, model, "the pump's power is not given. Add hp, kw or power_w.");
    if (point.efficiency == 0) point.efficiency = watts_per_l_s_m * point.flow_l_s * point.head_m / watts;
    if (point.efficiency > 1) {
      table.fail(row, model,
                 fmt::format("an efficiency of {:.3g} is above 1. Check the units, and name a column of percentages "
                             "efficiency_percent.",
                             point.efficiency));
    }
    sheet.most_watts = std::max(sheet.most_watts, watts);
    sheet.points.push_back(point);
  }

  std::vector<PumpCurve> curves;
  for (const auto& [name, sheet] : sheets) {
    const double rated_hp = rating.at(sheet.first_row);
    const double hp = rated_hp > 0 ? rated_hp : std::ceil(sheet.most_watts / watts_per_hp * 100) / 100;
    const Settings kind = type ? table.setting(sheet.first_row, *type) : Settings{};
    const auto pump_type = static_cast<PumpType>(kind ? kind.choice({"submersible", "surface"}) : 0);
    try {
      curves.push_back(fit_curve(std::string(name), pump_type, hp, sheet.points));
      curves.back().includes_motor = amps.at(sheet.first_row) > 0 || power.at(sheet.first_row) > 0;
    } catch (const InputError& error) {
      table.fail(sheet.first_row, model, error.what());
    }
  }
  std::ranges::stable_sort(curves, {}, &PumpCurve::hp);
  return curves;
}

}  // namespace sunlift
