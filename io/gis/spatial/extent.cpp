// How many farms a programme has, and where they lie.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/names.hpp"
#include "io/gis/spatial/spatial_file.hpp"

namespace sunlift {
namespace {

constexpr Range any_amount{0, 1e12};

double total_of(std::span<const double> amounts) { return std::accumulate(amounts.begin(), amounts.end(), 0.0); }

class ExtentReader {
 public:
  ExtentReader(const SpatialContext& context, Remarks& remarks)
      : context_(context), territory_(context.zones->territory), remarks_(remarks) {}

  /// The farmland that is followed, for each piece of `zones`. Empty if the pumps go by area.
  [[nodiscard]] std::vector<double> followed(const Zones& zones) const {
    if (context_.follow == Follow::area) return {};
    return read_farmland(context_.districts, zones, context_.follow, context_.cache)->piece_weights;
  }

  /// The sum of a list of rasters and tables, for each piece. `origins` gets their names.
  std::vector<double> read(const Settings& setting, std::span<const double> weights,
                           std::vector<std::string>& origins) {
    std::vector<double> sum(territory_.pieces.size());
    has_spread = false;
    for (const Settings& item : setting.is_list() ? setting.items() : std::span(&setting, 1)) {
      const SpatialFile file(Keyed(item, "programme.pumps"));
      origins.push_back(file.name());
      has_spread = has_spread || file.is_table();
      const std::vector<double> amounts = file.is_table() ? from_table(file, weights) : from_raster(file, weights);
      if (total_of(amounts) <= 0)
        file.path().fail(fmt::format("'{}' has nothing above 0 inside the store. Check the file.", file.name()));
      std::ranges::transform(sum, amounts, sum.begin(), std::plus{});
    }
    return sum;
  }

  std::string_view unit;    // that a table's amounts are turned into. Weights need none
  bool has_spread = false;  // whether the last read() met a table, whose amounts it spread within regions

 private:
  std::vector<double> from_raster(const SpatialFile& file, std::span<const double> weights) {
    if (!weights.empty()) file.path().fail("a raster already says where the farms are. Remove `weights`.");
    const Land& land = context_.cache.study().land;
    const std::vector<double> cells = file.raster(land.grid, Resampling::sum, any_amount, &remarks_);
    for (size_t cell = 0; cell < cells.size(); ++cell) {
      if (!land.cells[cell].inside() || !(cells[cell] < 0 || cells[cell] > any_amount.high)) continue;
      const LatLon centre = land.grid.centre(static_cast<int>(cell));
      file.path().fail(fmt::format(
          "'{}' has {:g} at lat {:g}, lon {:g}. If a value in it stands for no data, give that as `nodata`.",
          file.name(), cells[cell], centre.lat, centre.lon));
    }
    return split_cells(territory_, cells, followed(*context_.zones));
  }

  std::vector<double> from_table(const SpatialFile& file, std::span<const double> weights) {
    const std::shared_ptr<const Zones> zones = file.zones(context_);
    const RegionTable rows(file.table(), file["name"], *zones);
    remarks_.add(zones->remarks);
    remarks_.add(rows.remarks);
    const int column = rows.value_column(file["column"], {"pumps", "hectares", "area_ha", "weight"});
    // Pumps may be counted in lakhs, or shared out by a column that is in some unit of its own.
    const std::string& heading_unit = rows.table.unit(column);
    const bool is_in_unit = unit == "ha" || heading_unit.empty() || converts(heading_unit, unit);
    const Range range{any_amount.low, any_amount.high, is_in_unit ? unit : ""};
    const auto sum_rows = [&](std::span<const size_t> some) {
      double sum = 0;
      for (const size_t row : some) sum += std::fmax(number_or_missing(rows.table, row, column, range), 0);
      return sum;
    };
    std::vector<double> amounts;
    std::vector<std::string> repeated;
    for (const RegionTable::Group& group : rows.groups) {
      amounts.push_back(sum_rows(group.rows));
      if (group.rows.size() > 1) repeated.push_back(group.name);
    }
    if (!repeated.empty()) {
      remarks_.warnings.push_back(
          fmt::format("{}: several rows were added up for {}.", file.name(), brief_list(repeated)));
    }
    note_missing(rows, column, range, zones->territory, file.name());

    const double unmatched = sum_rows(rows.unmatched_rows);
    const double stated = rows.total_rows.size() == 1 ? sum_rows(rows.total_rows) : 0;
    if (const double sum = total_of(amounts) + unmatched; stated > 0 && std::abs(sum - stated) > 1e-3 * stated) {
      remarks_.warnings.push_back(fmt::format("{}: the rows add up to {}, but its total says {}. The rows are used.",
                                              file.name(), in_lakhs(sum), in_lakhs(stated)));
    }
    std::vector<double> spread;
    if (!weights.empty() || context_.follow == Follow::area) {
      spread = spread_groups(territory_, zones->territory, rows.region_groups, amounts, weights);
    } else {
      spread = spread_groups(zones->territory, rows.region_groups, amounts, followed(*zones));
      if (zones != context_.zones) spread = carry_over(territory_, zones->territory, spread, followed(*context_.zones));
    }
    spread.back() += unmatched;
    return spread;
  }

  void note_missing(const RegionTable& rows, int column, Range range, const Territory& territory,
                    const std::string& file) {
    std::vector<std::string> missing;
    for (size_t region = 0; region < territory.regions.size(); ++region) {
      const int group = rows.region_groups[region];
      if (&territory == &territory_ && context_.shown && !context_.shown->shows(static_cast<int>(region))) continue;
      if (group < 0 || std::isnan(number_or_missing(rows.table, rows.groups[group].rows.front(), column, range))) {
        missing.push_back(territory.regions[region].name);
      }
    }
    if (missing.empty()) return;
    remarks_.notes.push_back(
        fmt::format("{} has no figure for {}, so none is counted there.", file, brief_list(missing)));
  }

  const SpatialContext& context_;
  const Territory& territory_;
  Remarks& remarks_;
};

Extent extent_of(const Settings& programme, const SpatialContext& context) {
  const Keyed keys(programme, "programme");
  const Territory& territory = context.shown ? *context.shown : context.zones->territory;
  if (programme["pumps"] && programme["hectares"]) programme["hectares"].fail("give pumps or hectares, not both.");
  Extent extent{.in_hectares = static_cast<bool>(programme["hectares"])};
  const Settings& amount = programme[extent.in_hectares ? "hectares" : "pumps"];
  if (programme["weights"] && !amount && !context.usual_pumps) {
    programme["weights"].fail("weights say where the farms are, but not how many. Add pumps or hectares.");
  }
  ExtentReader reader(context, extent.remarks);
  std::vector<std::string> weight_origins;
  std::vector<double> weights;
  if (programme["weights"]) weights = reader.read(programme["weights"], {}, weight_origins);

  std::string spread = !weights.empty()                       ? "by the weights in " + brief_list(weight_origins)
                       : context.follow == Follow::irrigation ? "by the area that pumps irrigate today"
                       : context.follow == Follow::cropland   ? "by cropped area"
                                                              : "by area";
  const auto spread_number = [&](double number, const Territory& over) {
    const std::vector<double> by = weights.empty() ? reader.followed(*context.zones) : weights;
    double shown = 0;
    for (size_t i = 0; i < by.size(); ++i)
      shown += over.pieces[i].cell != no_cell && over.shows(over.pieces[i].region) ? by[i] : 0;
    if (!by.empty() && shown <= 0) {
      extent.remarks.warnings.push_back(fmt::format("Nothing here can be spread {}, so it is spread by area.", spread));
      spread = "by area";
    }
    return spread_nation(over, number, by);
  };
  const std::string_view unit = extent.in_hectares ? "hectares" : "pumps";
  std::string note = "The totals count one farm in each cell. Give [programme] pumps or hectares for a real programme";
  if (!amount && context.usual_pumps) {
    extent.amounts = spread_number(*context.usual_pumps, context.zones->territory);
    extent.is_assumed = true;
    note = fmt::format(
        "{} pumps are assumed for the whole store, and are spread {}. Give the real number as programme.pumps",
        in_lakhs(*context.usual_pumps), spread);
  } else if (!amount) {
    extent.amounts = split_cells(territory, std::vector<double>(territory.cell_regions.size(), 1));
  } else if (amount.is_list() || varies_in_space(amount)) {
    std::vector<std::string> origins;
    reader.unit = keys[unit].key().unit;
    extent.amounts = reader.read(amount, weights, origins);
    note = fmt::format("The {} are those of {}{}", unit, brief_list(origins),
                       reader.has_spread ? ", spread " + spread : "");
  } else {
    extent.amounts = spread_number(keys[unit].number(), territory);
    note = fmt::format("{} {} are spread {}", in_lakhs(keys[unit].number()), unit, spread);
  }
  for (size_t i = 0; i < extent.amounts.size(); ++i) {
    if (!territory.shows(territory.pieces[i].region)) extent.amounts[i] = 0;
  }
  if (extent.is_assumed && total_of(extent.amounts) <= 0)
    throw InputError(fmt::format(
        "this region gets none of the assumed pumps, as they are spread {}. Give its own number as programme.pumps.",
        spread));
  if (const Keyed coverage = keys["coverage_percent"]) {
    const double share = coverage.share();
    for (double& each : extent.amounts) each *= share;
    note += fmt::format("; {:g}% of them are covered", coverage.number());
  }
  extent.remarks.notes.insert(extent.remarks.notes.begin(), note + ".");
  return extent;
}

}  // namespace

std::shared_ptr<const Extent> read_extent(const Settings& programme, const SpatialContext& context) {
  const std::string key =
      fmt::format("extent|{}|{}{}|{}|{}|{}", cache_key(programme), context.zones->cache_key, context.shown_key,
                  static_cast<int>(context.follow), context.usual_pumps.value_or(-1),
                  context.districts ? context.districts->cache_key() : "");
  return context.cache.inputs.get<Extent>(key, [&] { return extent_of(programme, context); });
}

}  // namespace sunlift
