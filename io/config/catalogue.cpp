#include "io/config/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/names.hpp"
#include "engine/sizing/hydraulics.hpp"

namespace sunlift {
namespace {

// A column whose heading or cells may give any unit of its kind.
class MeasuredColumn {
 public:
  MeasuredColumn(const Table& table, std::initializer_list<std::string_view> names, std::string_view unit)
      : table_(table), column_(table.find_measure(names)), unit_(unit) {
    if (!column_) return;
    // A name such as "kW" is its own unit.
    const std::string& heading = table.header()[*column_];
    given_ = table.unit(*column_).empty() && converts(heading, unit) ? heading : table.unit(*column_);
  }

  explicit operator bool() const { return column_.has_value(); }

  /// 0 for an empty cell, or without the column.
  [[nodiscard]] double at(size_t row) const {
    if (!column_ || table_.text(row, *column_).empty()) return 0;
    table_.refuse_overflow(row);
    return table_.measure(row, *column_, given_).number({0, 1e7, unit_});
  }

  [[nodiscard]] double required_at(size_t row) const {
    if (column_ && table_.text(row, *column_).empty()) table_.fail(row, *column_, "the cell is empty. Give a number.");
    return at(row);
  }

 private:
  const Table& table_;
  std::optional<int> column_;
  std::string_view unit_;
  std::string given_;
};

struct DataSheet {
  size_t first_row = 0;
  double volts = 0;
  double most_watts = 0;
  std::vector<CurvePoint> points;
};

}  // namespace

TableOptions catalogue_table_options() {
  return {{"model", "pump", "hp", "head", "flow", "discharge", "head_m", "tdh_m", "flow_l_s", "flow_lpm", "flow_m3_h"}};
}

std::vector<PumpCurve> read_catalogue(const Table& table, std::vector<std::string>* warnings) {
  const int model = table.column({"model", "pump"});
  const std::optional<int> type = table.find_column({"pump_type", "type"});
  const MeasuredColumn head(table, {"head_m", "tdh_m", "total_head_m"}, "m");
  const MeasuredColumn flow(table, {"flow_l_s", "discharge_l_s", "flow_rate_l_s"}, "l/s");
  const MeasuredColumn rating(table, {"hp", "kw", "rating_hp", "motor_hp", "size_hp"}, "HP");
  const MeasuredColumn power(table, {"power_w", "input_power_w"}, "W");
  const MeasuredColumn efficiency(table, {"efficiency", "eff", "pump_efficiency", "pump_eff"}, share_unit);
  const MeasuredColumn volts(table, {"volt", "volts", "voltage"}, "V");
  const MeasuredColumn amps(table, {"amp", "amps", "current_a", "current"}, "A");
  for (const auto& [column, name] : {std::pair{&head, "head. Add one with its unit, as head_m or Head (ft)"},
                                     {&flow, "flow. Add one with its unit, as flow_l_s, flow_lpm or Flow (m³/h)"}}) {
    if (*column) continue;
    throw InputError(table.name(), fmt::format("there is no column of {}. The columns are: {}.", name,
                                               brief_list(table.header(), 30)));
  }
  // "Power (HP)" is how a data sheet gives the motor's size.
  const std::optional<int> power_column = table.find_measure({"power_w"});
  const bool power_is_rating = !rating && power_column && fold_name(table.unit(*power_column)) == "hp";
  const MeasuredColumn size = power_is_rating ? MeasuredColumn(table, {"power_w"}, "HP") : rating;
  const auto watts_drawn = [&](size_t row) {
    return !power_is_rating && power.at(row) > 0 ? power.at(row) : volts.at(row) * amps.at(row);
  };

  std::map<std::string_view, DataSheet> sheets;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.text(row, model).empty()) table.fail(row, model, "the cell is empty. Name the pump on each of its rows.");
    DataSheet& sheet = sheets.try_emplace(table.text(row, model), DataSheet{row}).first->second;
    const bool is_other_size = size.at(row) > 0 && size.at(row) != size.at(sheet.first_row);
    const bool is_other_type = type && !table.text(row, *type).empty() &&
                               fold_name(table.text(row, *type)) != fold_name(table.text(sheet.first_row, *type));
    if (is_other_size || is_other_type) {
      table.fail(row, model,
                 fmt::format("'{}' has another {} here than at {}. Give each pump a name of its own.",
                             table.text(row, model), is_other_size ? "size" : "type", table.place(sheet.first_row)));
    }
    if (volts.at(row) < sheet.volts) continue;
    if (volts.at(row) > sheet.volts) sheet = {sheet.first_row, volts.at(row)};

    CurvePoint point{head.required_at(row), flow.at(row), efficiency.at(row)};
    const double watts = watts_drawn(row) > 0 ? watts_drawn(row) : size.at(sheet.first_row) * watts_per_hp;
    if (watts <= 0) table.fail(row, model, "the pump's power is not given. Add hp, kw or power_w.");
    try {
      check_point(table.text(row, model), point, watts);
    } catch (const InputError& error) {
      table.fail(row, model, error.what());
    }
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
  std::vector<std::string> left_out;
  for (const auto& [name, sheet] : sheets) {
    const double rated_hp = size.at(sheet.first_row);
    const double hp = rated_hp > 0 ? rated_hp : std::ceil(sheet.most_watts / watts_per_hp * 100) / 100;
    const Settings kind = type ? table.setting(sheet.first_row, *type) : Settings{};
    const auto pump_type = static_cast<PumpType>(kind ? kind.choice({"submersible", "surface"}) : 0);
    try {
      // A motor may run a little over its rating, but the water cannot get all of that.
      for (const CurvePoint& point : sheet.points) check_point(name, point, hp * watts_per_hp);
      if (const std::optional<std::string> fault = fault_in_curve(name, sheet.points)) {
        if (warnings == nullptr || left_out.size() + 1 == sheets.size()) throw InputError(*fault);
        left_out.push_back(fmt::format("{}: {} Until then it is left out.", table.place(sheet.first_row), *fault));
        continue;
      }
      curves.push_back(fit_curve(std::string(name), pump_type, hp, sheet.points));
      curves.back().includes_motor = watts_drawn(sheet.first_row) > 0;
    } catch (const InputError& error) {
      table.fail(sheet.first_row, model, error.what());
    }
  }
  for (const std::string& heading : table.header()) {
    if (efficiency || fold_name(heading).find("eff") == std::string::npos) continue;
    left_out.push_back(fmt::format("{}: the column '{}' is not read. If it is the pump's efficiency, name it so.",
                                   table.name(), heading));
  }
  if (sheets.empty())
    left_out.push_back(fmt::format("{}: it lists no pump. Add a row for each point of each curve.", table.name()));
  if (warnings != nullptr) warnings->insert(warnings->end(), left_out.begin(), left_out.end());
  std::ranges::stable_sort(curves, {}, &PumpCurve::hp);
  return curves;
}

}  // namespace sunlift
