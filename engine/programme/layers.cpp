#include "engine/programme/layers.hpp"

#include <cmath>
#include <map>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"

namespace sunlift {
namespace {

using Kind = LayerSpec::Kind;
constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

LayerSpec spec_of(const char* id, const char* title, std::string unit, int decimals, Kind kind = Kind::amount) {
  return {.id = id, .title = title, .unit = std::move(unit), .kind = kind, .decimals = decimals};
}

LayerSpec classes_of(const char* id, const char* title, std::vector<std::string> classes, Kind kind = Kind::category) {
  return {.id = id, .title = title, .kind = kind, .decimals = 0, .classes = std::move(classes)};
}

bool has_mean(const LayerSpec& spec) { return spec.kind == Kind::amount || spec.kind == Kind::money; }

// A farm with no share of the pumps still counts where none has one.
constexpr double least_share = 1e-15;

double mean_of(Mix mix, auto value) {
  double sum = 0;
  double shares = 0;
  for (const FarmShare& each : mix) {
    const double own = value(each.farm);
    if (std::isnan(own)) continue;
    sum += std::max(each.share, least_share) * own;
    shares += std::max(each.share, least_share);
  }
  return shares > 0 ? sum / shares : no_value;
}

double commonest_of(Mix mix, auto value) {
  std::map<double, double> shares;
  for (const FarmShare& each : mix) {
    const double own = each.farm == no_farm ? no_value : value(each.farm);
    if (!std::isnan(own)) shares[own] += each.share;
  }
  return shares.empty() ? no_value
                        : std::ranges::max_element(shares, {}, [](const auto& each) { return each.second; })->first;
}

// Gives each layer a value at each of some places: the cells, or the pieces.
struct LayerMaker {
  const FarmMap& map;
  std::vector<int> cells;  // `no_cell` for a place with no value
  const Mixes& mixes;
  std::vector<Layer> layers;

  void of_cell(LayerSpec spec, auto value) {
    Layer& layer = layers.emplace_back(Layer{std::move(spec), std::vector<double>(cells.size(), no_value)});
    for (size_t i = 0; i < cells.size(); ++i) {
      if (cells[i] != no_cell) layer.values[i] = value(cells[i]);
    }
  }
  /// Over several farms, an amount is their mean and anything else is the commonest. `value` also takes `no_farm`.
  void of_any_farm(LayerSpec spec, auto value) {
    const bool is_amount = has_mean(spec);
    Layer& layer = layers.emplace_back(Layer{std::move(spec), std::vector<double>(cells.size(), no_value)});
    for (size_t i = 0; i < cells.size(); ++i) {
      if (cells[i] == no_cell) continue;
      const Mix mix = mixes[i];
      const int leading = leading_share(mix).farm;
      layer.values[i] = mix.size() <= 1 || leading == no_farm ? value(leading)
                        : is_amount                           ? mean_of(mix, value)
                                                              : commonest_of(mix, value);
    }
  }
  void of_farm(LayerSpec spec, auto value) {
    of_any_farm(std::move(spec), [&](int farm) -> double { return farm == no_farm ? no_value : value(farm); });
  }
  void of_sizing(LayerSpec spec, auto value) {
    of_farm(std::move(spec), [&](int farm) { return value(*map.sizing(farm)); });
  }
  /// Has no value on `redesign`.
  void of_design(LayerSpec spec, auto value) {
    of_sizing(std::move(spec),
              [&](const Sizing& s) { return s.baseline.status == Status::ok ? value(s.baseline) : no_value; });
  }
};

void add_sizing_layers(LayerMaker& make, const FarmMap& map) {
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
  make.of_any_farm(
      classes_of("status", "Whether one pump serves the farm", {"ok", "redesign", "no_data"}),
      [&](int farm) -> double { return farm == no_farm ? 2 : static_cast<int>(map.sizing(farm)->baseline.status); });
}

void add_quality_layers(LayerMaker& make, const std::vector<Cell>& cells) {
  // From the most serious down, but that a class keeps its number: filled rain is looked for before an assumed soil.
  constexpr std::array order{flag_no_weather,
                             flag_far_weather,
                             flag_high,
                             flag_suspect_rain_year,
                             flag_zero_rain_year_replaced,
                             flag_temperatures_crossed,
                             flag_temperature_interpolated,
                             flag_input_estimated,
                             flag_soil_assumed,
                             flag_rain_filled};
  static_assert(order.size() == flag_meanings.size());
  std::vector<std::string> worst{"no flag"};
  std::vector<std::string> bits;
  for (size_t i = 0; i < order.size(); ++i) {
    worst.emplace_back(std::ranges::find(flag_meanings, order[i], &FlagMeaning::flag)->text);
    bits.emplace_back(flag_meanings[i].id);
  }
  make.of_cell(classes_of("quality", "Data quality: the most serious flag", worst), [&](size_t cell) {
    const unsigned flags =
        cells[cell].flags & ((cells[cell].flags & flag_rain_filled) != 0 ? ~unsigned{flag_soil_assumed} : ~0U);
    const auto* flag = std::ranges::find_if(order, [&](CellFlag each) { return (flags & each) != 0; });
    return flag == order.end() ? 0 : flag - order.begin() + 1;
  });
  make.of_cell(classes_of("flags", "Data quality: every flag", bits, Kind::bits),
               [&](size_t cell) { return cells[cell].flags; });
}

std::vector<Layer> make_layers(LayerMaker make) {
  const FarmMap& map = make.map;
  add_sizing_layers(make, map);
  const std::vector<double> pumps = sum_by_cell(*map.territory, map.piece_pumps);
  make.of_cell(spec_of("pumps", "Pumps in the programme", "pumps a cell", 3), [&](size_t cell) { return pumps[cell]; });
  add_quality_layers(make, map.study().land.cells);
  if (map.may_serve_part()) {
    make.of_design(spec_of("served_share", "Share of the farm that the pump can water", "of 1", 3),
                   [](const Design& d) { return d.served_share; });
  }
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

}  // namespace

CellCounts count_cells(const FarmMap& map) {
  CellCounts counts;
  for (size_t cell = 0; cell < map.cell_farms.size(); ++cell) {
    if (!map.covers(cell)) continue;
    const std::optional<Status> status = status_of_cell(map, cell);
    ++(!status ? counts.no_data : status == Status::ok ? counts.ok : counts.redesign);
    if (map.not_grown_in(cell) != nullptr) ++counts.not_grown;
  }
  return counts;
}

std::optional<Status> status_of_cell(const FarmMap& map, size_t cell) {
  if (map.cell_farms[cell] == no_farm) return std::nullopt;
  const auto status = [&](int farm) { return static_cast<double>(map.sizing(farm)->baseline.status); };
  const Mix mix = map.cell_mixes[cell];
  return static_cast<Status>(mix.size() == 1 ? status(mix.front().farm) : commonest_of(mix, status));
}

MonthDay month_day_of(double day) {
  const Date date = date_from_day_number(day_number({2001, 1, 1}) + static_cast<int>(std::ceil(day)) - 1);
  return {date.month, date.day};
}

std::vector<Layer> layers_of(const FarmMap& map) {
  std::vector<int> cells(map.cell_farms.size());
  for (int cell = 0; cell < std::ssize(cells); ++cell) cells[cell] = map.covers(cell) ? cell : no_cell;
  std::vector<Layer> layers = make_layers({map, std::move(cells), map.cell_mixes});
  layers.insert(layers.end(), map.spread_layers.begin(), map.spread_layers.end());
  return layers;
}

std::vector<double> piece_values(const FarmMap& map, std::string_view layer) {
  std::vector<int> cells(map.piece_farms.size());
  std::ranges::transform(map.territory->pieces, cells.begin(), &Piece::cell);
  return find_layer(make_layers({map, std::move(cells), map.piece_mixes}), layer).values;
}

bool is_amount_of_farms(const FarmMap& map, const LayerSpec& layer) {
  const Mixes none;
  const std::vector<Layer> own = make_layers({map, {}, none});
  const bool is_own = std::ranges::any_of(own, [&](const Layer& each) { return each.spec.id == layer.id; });
  return is_own && has_mean(layer) && layer.id != "pumps" && layer.id != "well_distance" && layer.id != "planting";
}

std::vector<double> region_means(const FarmMap& map, std::string_view layer) {
  const std::vector<double> values = piece_values(map, layer);
  std::vector<double> sums(map.regions.size());
  std::vector<double> weights(map.regions.size());
  for (size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) continue;
    const Piece& piece = map.territory->pieces[i];
    const double weight = map.piece_pumps[i] + least_share * piece.area_km2;
    sums[piece.region] += weight * values[i];
    weights[piece.region] += weight;
  }
  for (size_t region = 0; region < sums.size(); ++region)
    sums[region] = weights[region] > 0 ? sums[region] / weights[region] : no_value;
  return sums;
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
