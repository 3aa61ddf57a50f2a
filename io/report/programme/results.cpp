#include "io/report/programme/results.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_set>

#include "engine/core/names.hpp"

namespace sunlift {
namespace {

using Kind = LayerSpec::Kind;

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

void add_new(std::vector<std::string>& known, const std::vector<std::string>& more) {
  if (more.empty()) return;
  std::unordered_set<std::string> seen(known.begin(), known.end());
  for (const std::string& text : more) {
    if (seen.insert(text).second) known.push_back(text);
  }
}

class LayerMaker {
 public:
  explicit LayerMaker(const ScenarioMap& map) : map_(map), cells_(map.study().land.cells) {}

  template <class Value>
  void of_cell(LayerSpec spec, Value value) {
    Layer& layer = layers.emplace_back(Layer{std::move(spec), std::vector<double>(cells_.size(), no_value)});
    for (size_t cell = 0; cell < cells_.size(); ++cell) {
      if (map_.covers(cell)) layer.values[cell] = value(cell);
    }
  }

  template <class Value>
  void of_farm(LayerSpec spec, Value value) {
    of_cell(std::move(spec), [&](size_t cell) -> double {
      return map_.cell_farms[cell] == no_farm ? no_value : value(map_.cell_farms[cell]);
    });
  }

  template <class Value>
  void of_sizing(LayerSpec spec, Value value) {
    of_farm(std::move(spec), [&](int farm) { return value(*map_.sizing(farm)); });
  }

  /// Has no value on `redesign`.
  template <class Value>
  void of_design(LayerSpec spec, Value value) {
    of_sizing(std::move(spec), [&](const Sizing& sizing) {
      return sizing.baseline.status == Status::ok ? value(sizing.baseline) : no_value;
    });
  }

  std::vector<Layer> layers;

 private:
  const ScenarioMap& map_;
  const std::vector<Cell>& cells_;
};

LayerSpec spec_of(const char* id, const char* title, std::string unit, int decimals, Kind kind = Kind::amount) {
  return {.id = id, .title = title, .unit = std::move(unit), .kind = kind, .decimals = decimals};
}

LayerSpec classes_of(const char* id, const char* title, std::vector<std::string> classes, Kind kind = Kind::category) {
  return {.id = id, .title = title, .kind = kind, .decimals = 0, .classes = std::move(classes)};
}

void add_sizing_layers(LayerMaker& make, const ScenarioMap& map) {
  const auto money = [&](const char* id, const char* title) {
    return spec_of(id, title, map.currency(), 2, Kind::money);
  };
  make.of_design(money("subsidy", "Subsidy for one pump"), [](const Design& d) { return d.cost.subsidy; });
  make.of_design(money("cost", "Cost of one pump"), [](const Design& d) { return d.cost.total; });
  make.of_design(money("farmer_share", "Farmer's share of the cost"),
                 [](const Design& d) { return d.cost.beneficiary; });
  make.of_design(spec_of("hp", "Size of the pump", "HP", 2), [](const Design& d) { return d.pump.hp; });
  make.of_design(spec_of("kwp", "Size of the solar array", "kWp", 3),
                 [](const Design& d) { return d.pump.pv_wp / 1000; });
  make.of_sizing(spec_of("demand", "Water demand in the peak month", "litres a day", 0),
                 [](const Sizing& s) { return s.demand.litres_per_day; });
  make.of_sizing(spec_of("water", "Water needed in a year", "m³", 1),
                 [](const Sizing& s) { return s.demand.yearly_litres() / 1000; });
  std::vector<std::string> months{"No peak"};
  months.insert(months.end(), month_names.begin(), month_names.end());
  make.of_sizing(classes_of("peak_month", "Month of peak demand", months),
                 [](const Sizing& s) { return s.demand.peak_month; });
  make.of_sizing(spec_of("head", "Total dynamic head", "m", 2),
                 [](const Sizing& s) { return s.baseline.duty.head.total_m; });
  make.of_farm(spec_of("depth", "Depth to water", "m", 2), [&](int farm) { return map.farms[farm].depth_m; });
  make.of_cell(classes_of("status", "Whether one pump serves the farm", {"ok", "redesign", "no_data"}),
               [&](size_t cell) {
                 const Sizing* sizing = map.sizing(map.cell_farms[cell]);
                 return sizing == nullptr ? 2 : static_cast<int>(sizing->baseline.status);
               });
}

void add_quality_layers(LayerMaker& make, const std::vector<Cell>& cells) {
  // From the most serious down.
  constexpr std::array order{flag_no_weather,
                             flag_far_weather,
                             flag_high,
                             flag_suspect_rain_year,
                             flag_zero_rain_year_replaced,
                             flag_temperatures_crossed,
                             flag_temperature_interpolated,
                             flag_input_estimated,
                             flag_soil_assumed};
  static_assert(order.size() == flag_meanings.size());
  std::vector<std::string> worst{"no flag"};
  std::vector<std::string> bits;
  for (size_t i = 0; i < order.size(); ++i) {
    worst.emplace_back(std::ranges::find(flag_meanings, order[i], &FlagMeaning::flag)->text);
    bits.emplace_back(flag_meanings[i].id);
  }
  make.of_cell(classes_of("quality", "Data quality: the most serious flag", worst), [&](size_t cell) {
    const auto* flag = std::ranges::find_if(order, [&](CellFlag each) { return (cells[cell].flags & each) != 0; });
    return flag == order.end() ? 0 : flag - order.begin() + 1;
  });
  make.of_cell(classes_of("flags", "Data quality: every flag", bits, Kind::bits),
               [&](size_t cell) { return cells[cell].flags; });
}

}  // namespace

void Remarks::add(const Remarks& other) {
  add_new(notes, other.notes);
  add_new(warnings, other.warnings);
  add_new(unmatched, other.unmatched);
}

SiteInput ScenarioMap::input(int farm) const {
  SiteInput own = types[farms[farm].type];
  place_site(own.site, farms[farm], study().land.grid);
  if (search && sized.plantings[farm] >= 0) plant(own.site, search->crop, search->dates[sized.plantings[farm]]);
  return own;
}

void ScenarioMap::add_to(Totals& totals, int farm, double pumps) const {
  if (farm == no_farm) return totals.add(pumps, nullptr, 0);
  totals.add(pumps, sizing(farm), types[farms[farm].type].site.area_m2(),
             std::span(sized.extras).subspan(farm * extra_layers.size(), extra_layers.size()));
}

CellCounts count_cells(const ScenarioMap& map) {
  CellCounts counts;
  for (size_t cell = 0; cell < map.cell_farms.size(); ++cell) {
    if (!map.covers(cell)) continue;
    const Sizing* sizing = map.sizing(map.cell_farms[cell]);
    ++(sizing == nullptr ? counts.no_data : sizing->baseline.status == Status::ok ? counts.ok : counts.redesign);
  }
  return counts;
}

MonthDay month_day_of(double day) {
  const Date date = date_from_day_number(day_number({2001, 1, 1}) + static_cast<int>(std::ceil(day)) - 1);
  return {date.month, date.day};
}

std::vector<Layer> layers_of(const ScenarioMap& map) {
  LayerMaker make(map);
  add_sizing_layers(make, map);
  const std::vector<double> pumps = sum_by_cell(*map.territory, map.piece_pumps);
  make.of_cell(spec_of("pumps", "Pumps in the programme", "pumps a cell", 3), [&](size_t cell) { return pumps[cell]; });
  add_quality_layers(make, map.study().land.cells);
  if (map.well_distance_km) {
    make.of_cell(spec_of("well_distance", "Distance to the nearest well", "km", 1),
                 [&](size_t cell) { return (*map.well_distance_km)[cell]; });
  }
  if (map.search) {
    const std::vector<MonthDay>& dates = map.search->dates;
    make.of_farm(spec_of("planting", "Planting date that needs the smallest pump", "day of the year", 0, Kind::day),
                 [&](int farm) {
                   if (map.sized.plantings[farm] < 0) return no_value;
                   const MonthDay date = dates[map.sized.plantings[farm]];
                   return day_of_year({2001, date.month, date.day}) + (date < dates.front() ? 365.0 : 0.0);
                 });
  }
  for (size_t i = 0; i < map.extra_layers.size(); ++i) {
    make.of_farm(map.extra_layers[i], [&](int farm) { return map.sized.extras[farm * map.extra_layers.size() + i]; });
  }
  return std::move(make.layers);
}

const Layer& find_layer(const std::vector<Layer>& layers, std::string_view id) {
  std::vector<std::string> known;
  for (const Layer& layer : layers) {
    if (fold_name(layer.spec.id) == fold_name(id)) return layer;
    known.push_back(layer.spec.id);
  }
  throw InputError(unknown_name_message("layer", id, known));
}

}  // namespace sunlift
