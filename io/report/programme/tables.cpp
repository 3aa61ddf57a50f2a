#include "io/report/programme/tables.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/report/programme/figures.hpp"
#include "io/report/site/words.hpp"

namespace sunlift {
namespace {

constexpr int degree_decimals = 8;

void write_value(TableWriter& out, const Layer& layer, size_t cell) {
  const double value = layer.values[cell];
  if (std::isnan(value)) {
    out.empty();
  } else if (layer.spec.kind == LayerSpec::Kind::category) {
    out.text(layer.spec.classes.at(static_cast<size_t>(value)));
  } else if (layer.spec.kind == LayerSpec::Kind::day) {
    out.text(to_string(month_day_of(value)));
  } else if (layer.spec.kind == LayerSpec::Kind::bits) {
    std::string set;
    for (size_t bit = 0; bit < layer.spec.classes.size(); ++bit) {
      if ((static_cast<size_t>(value) >> bit & 1U) != 0) set += (set.empty() ? "" : " ") + layer.spec.classes[bit];
    }
    out.text(set);
  } else {
    out.number(value, layer.spec.decimals);
  }
}

// A row for each cell inside the boundary: its centre, and then what `write` adds.
template <class Write>
TableWriter cell_rows(const ScenarioMap& map, const std::vector<std::string>& header, Write write) {
  const Grid& grid = map.study().land.grid;
  std::vector<TableWriter> rows(grid.rows, TableWriter(header));
  tbb::parallel_for(0, grid.rows, [&](int row) {
    for (int cell = row * grid.columns; cell < (row + 1) * grid.columns; ++cell) {
      if (!map.covers(cell)) continue;
      rows[row].number(grid.centre(cell).lat, degree_decimals).number(grid.centre(cell).lon, degree_decimals);
      write(rows[row], cell);
    }
  });
  TableWriter table(header);
  for (const TableWriter& row : rows) table.append(row);
  return table;
}

std::vector<std::string> header_with(std::vector<std::string> header, const Figures& figures) {
  for (const Figure& figure : figures) header.push_back(figure.id);
  return header;
}

void write_figures(TableWriter& out, const Figures& figures) {
  for (const Figure& figure : figures) out.number(figure.value, figure.decimals);
}

// The columns that name a region.
class RegionColumns {
 public:
  explicit RegionColumns(const Territory& territory) : territory_(territory), within_(has_parents(territory)) {}

  [[nodiscard]] std::vector<std::string> after(std::vector<std::string> header) const {
    header.emplace_back("region");
    if (within_) header.emplace_back("within");
    return header;
  }

  void write(TableWriter& out, int region) const {
    out.text(region_name(territory_, region));
    if (within_) out.text(parent_name(territory_, region));
  }

 private:
  const Territory& territory_;
  bool within_;
};

// Tables travel without their folder, so each row of one made from synthetic weather says so.
std::vector<std::string> with_note(std::vector<std::string> header, const ScenarioMap& map) {
  if (map.study().is_sample) header.emplace_back("note");
  return header;
}

void write_note(TableWriter& out, const ScenarioMap& map) {
  if (map.study().is_sample) out.text("sample data, not for planning");
}

TableWriter region_rows(const ScenarioMap& map, const RegionFigures& all) {
  const RegionColumns names(*map.territory);
  TableWriter out(with_note(header_with(names.after({}), all.nation), map));
  for (const auto& [region, figures] : all.rows) {
    names.write(out, region);
    write_figures(out, figures);
    write_note(out, map);
  }
  return out;
}

// The result columns for a cell with several farms. Those that name one pump stay empty.
void write_means(TableWriter& out, const ScenarioMap& map, const std::vector<Layer>& layers, size_t cell) {
  static const std::map<std::string_view, std::string_view> layer_ids{{"status", "status"},
                                                                      {"litres_per_day", "demand"},
                                                                      {"head_m", "head"},
                                                                      {"hp", "hp"},
                                                                      {"cost", "cost"},
                                                                      {"subsidy", "subsidy"},
                                                                      {"beneficiary", "farmer_share"},
                                                                      {"served_share", "served_share"}};
  Totals one;
  map.add_to(one, map.cell_mixes[cell], 1);
  const double answered = one.sized + one.no_need;
  const std::map<std::string_view, double> sums{{"pv_wp", one.pv_wp},
                                                {"subsidy_centre", one.cost.centre},
                                                {"subsidy_state", one.cost.state},
                                                {"yearly_m3", one.water_m3}};
  const Farm& leading = map.farms[map.cell_farms[cell]];
  const SiteInput& input = map.types[leading.type];
  const auto month = static_cast<size_t>(find_layer(layers, "peak_month").values[cell]);
  const std::map<std::string_view, std::string> texts{
      {"message", fmt::format("The mean over this cell's farms, of which there are {}.", map.cell_mixes[cell].size())},
      {"currency", map.currency()},
      {"peak_month", month > 0 ? std::string(month_names[month - 1]) : ""},
      {"rules_of", leading.state > 0 ? input.tables().states[leading.state].name : ""},
      {"warnings", map.study().is_sample ? "The weather is sample data, not for planning." : ""},
      {"preset", input.country->preset}};
  for (const std::string_view column : result_columns()) {
    const auto id = layer_ids.find(column);
    const auto layer =
        id == layer_ids.end()
            ? layers.end()
            : std::ranges::find(layers, id->second, [](const Layer& each) -> std::string_view { return each.spec.id; });
    if (layer != layers.end()) {
      write_value(out, *layer, cell);
    } else if (sums.contains(column)) {
      out.number(answered > 0 ? sums.at(column) / answered : NAN, 2);
    } else {
      out.text(texts.contains(column) ? texts.at(column) : "");
    }
  }
}

}  // namespace

TableWriter cells_table(const ScenarioMap& map) {
  const RegionColumns names(*map.territory);
  std::vector<std::string> header{"lat", "lon"};
  header.insert(header.end(), result_columns().begin(), result_columns().end());
  header = names.after(header);
  const std::vector<Layer> all = layers_of(map);
  std::vector<Layer> layers = all;
  std::erase_if(layers, [](const Layer& layer) {
    constexpr std::array in_result{"subsidy", "cost",       "farmer_share", "hp",     "kwp",     "demand",
                                   "water",   "peak_month", "head",         "status", "quality", "served_share"};
    return std::ranges::find(in_result, layer.spec.id) != in_result.end();
  });
  for (const Layer& layer : layers) {
    const std::string& id = layer.spec.id;
    header.push_back(id == "depth" ? "depth_m" : id == "well_distance" ? "well_distance_km" : id);
  }
  return cell_rows(map, header, [&](TableWriter& out, int cell) {
    const int farm = map.cell_farms[cell];
    if (farm != no_farm && map.is_mixed()) {
      write_means(out, map, all, cell);
    } else if (farm != no_farm) {
      const auto warnings = map.sized.warnings.empty() ? std::span<const std::string>() : map.sized.warnings[farm];
      write_result(out, {map.input(farm), *map.sizing(farm), &map.table_of(farm), nullptr, warnings});
    } else if (const NotGrown* left_out = map.not_grown_in(cell)) {
      const auto& [type, crop, misfit] = *left_out;
      write_no_result(out, "no_data", misfit_words(map.types[type].country->agronomy.crops[crop].id, misfit));
    } else {
      write_no_result(out, "no_data", map.study().land.cells[cell].has_data() ? "No depth to water." : "No weather.");
    }
    names.write(out, map.territory->cell_regions[cell]);
    for (const Layer& layer : layers) write_value(out, layer, cell);
  });
}

TableWriter layers_table(const ScenarioMap& map, std::span<const Layer> layers) {
  const RegionColumns names(*map.territory);
  std::vector<std::string> header = names.after({"lat", "lon"});
  for (const Layer& layer : layers) header.push_back(layer.spec.id);
  return cell_rows(map, with_note(header, map), [&](TableWriter& out, int cell) {
    names.write(out, map.territory->cell_regions[cell]);
    for (const Layer& layer : layers) write_value(out, layer, cell);
    write_note(out, map);
  });
}

TableWriter regions_table(const ScenarioMap& map) { return region_rows(map, figures_of(map)); }
TableWriter regions_table(const Allocation& allocation) { return region_rows(allocation.map, figures_of(allocation)); }

TableWriter members_table(const ScenarioMap& map) {
  const auto figures = [&](size_t member) {
    return total_figures(map.nation.members[member], map.extra_layers, map.extra_layers);
  };
  TableWriter out(with_note(header_with({"member"}, figures(0)), map));
  for (size_t member = 0; member < map.members.size(); ++member) {
    write_figures(out.text(map.members[member]), figures(member));
    write_note(out, map);
  }
  return out;
}

TableWriter members_table(const Comparison& comparison) {
  const ScenarioMap& map = comparison.baseline();
  const auto figures = [&](const ComparedCase& each, size_t member) {
    return total_figures(each.nation.totals.members[member], each.extra_layers, comparison.extra_layers);
  };
  TableWriter out(with_note(header_with({"case", "member"}, figures(comparison.cases.front(), 0)), map));
  for (const ComparedCase& each : comparison.cases) {
    for (size_t member = 0; member < map.members.size(); ++member) {
      write_figures(out.text(each.name).text(map.members[member]), figures(each, member));
      write_note(out, map);
    }
  }
  return out;
}

TableWriter comparison_table(const Comparison& comparison) {
  const ScenarioMap& map = comparison.baseline();
  TableWriter out(
      with_note(header_with({"case", "changes", "against"}, figures_of(comparison, comparison.cases.front())), map));
  for (const ComparedCase& each : comparison.cases) {
    out.text(each.name).text(each.changes).text(comparison.cases[each.baseline].name);
    write_figures(out, figures_of(comparison, each));
    write_note(out, map);
  }
  return out;
}

TableWriter regions_table(const Comparison& comparison) {
  const ScenarioMap& map = comparison.baseline();
  const RegionColumns names(*map.territory);
  TableWriter out(with_note(header_with(names.after({"case"}), figures_of(comparison, comparison.cases.front())), map));
  const std::vector<int> listed = listed_regions(comparison);
  for (const ComparedCase& each : comparison.cases) {
    for (const int region : listed) {
      names.write(out.text(each.name), region);
      write_figures(out, figures_of(comparison, each, region));
      write_note(out, map);
    }
  }
  return out;
}

}  // namespace sunlift
