// Writing layers as CF NetCDF.
#include <fmt/format.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <utility>

#include "engine/core/version.hpp"
#include "io/report/programme/gis_files.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

// As UDUNITS spells it; empty for a unit that it does not know, such as a currency.
std::string cf_unit(const std::string& unit) {
  constexpr std::array<std::pair<std::string_view, const char*>, 13> known{{{"m", "m"},
                                                                            {"mm", "mm"},
                                                                            {"km", "km"},
                                                                            {"m³", "m3"},
                                                                            {"litres a day", "L day-1"},
                                                                            {"HP", "hp"},
                                                                            {"kWp", "kW"},
                                                                            {"kWh", "kW h"},
                                                                            {"days", "day"},
                                                                            {"years", "year"},
                                                                            {"%", "percent"},
                                                                            {"kg", "kg"},
                                                                            {"t", "t"}}};
  for (const auto& [ours, theirs] : known) {
    if (unit == ours) return theirs;
  }
  return "";
}

// Built in memory, in the classic format, so that a full disk is met only by write_file().
class NetcdfImage {
 public:
  NetcdfImage() { check(nc_create_mem("layers.nc", NC_64BIT_OFFSET, 0, &id_)); }
  NetcdfImage(const NetcdfImage&) = delete;
  NetcdfImage& operator=(const NetcdfImage&) = delete;
  ~NetcdfImage() {
    if (id_ >= 0) nc_abort(id_);
  }

  void attribute(int variable, const char* name, std::string_view text) const {
    if (!text.empty()) check(nc_put_att_text(id_, variable, name, text.size(), text.data()));
  }
  void attribute(int variable, const char* name, std::span<const double> numbers, nc_type type = NC_DOUBLE) const {
    check(nc_put_att_double(id_, variable, name, type, numbers.size(), numbers.data()));
  }

  [[nodiscard]] int dimension(const char* name, size_t length) const {
    int dimension = 0;
    check(nc_def_dim(id_, name, length, &dimension));
    return dimension;
  }

  int variable(const std::string& name, std::span<const int> dimensions, std::vector<double> values,
               nc_type type = NC_DOUBLE) {
    int variable = 0;
    check(nc_def_var(id_, name.c_str(), type, std::ssize(dimensions), dimensions.data(), &variable));
    contents_.emplace_back(variable, std::move(values));
    return variable;
  }

  std::string finish() {
    check(nc_enddef(id_));
    for (const auto& [variable, values] : contents_) check(nc_put_var_double(id_, variable, values.data()));
    NC_memio image{};
    check(nc_close_memio(std::exchange(id_, -1), &image));
    const std::unique_ptr<void, void (*)(void*)> memory(image.memory, std::free);
    return {static_cast<const char*>(image.memory), image.size};
  }

 private:
  static void check(int status) {
    if (status != NC_NOERR) throw std::runtime_error(fmt::format("NetCDF cannot be made: {}", nc_strerror(status)));
  }

  int id_ = -1;
  std::vector<std::pair<int, std::vector<double>>> contents_;
};

void add_layer(NetcdfImage& file, Layer layer, std::span<const int> dimensions) {
  const LayerSpec& spec = layer.spec;
  // CF allows masks only on whole numbers.
  const nc_type type = spec.kind == LayerSpec::Kind::bits ? NC_INT : NC_DOUBLE;
  const double fill = type == NC_INT ? -1 : std::numeric_limits<double>::quiet_NaN();
  for (double& value : layer.values) value = std::isnan(value) ? fill : value;
  const int variable = file.variable(spec.id, dimensions, std::move(layer.values), type);
  const std::string unit = cf_unit(spec.unit);
  file.attribute(variable, "long_name",
                 unit.empty() && !spec.unit.empty() ? spec.title + " (" + spec.unit + ")" : spec.title);
  file.attribute(variable, "units", unit.empty() && spec.classes.empty() ? "1" : unit);
  file.attribute(variable, "_FillValue", std::array{fill}, type);
  file.attribute(variable, "grid_mapping", "crs");
  if (spec.classes.empty()) return;
  std::vector<double> values;
  std::string meanings;
  for (std::string word : spec.classes) {
    values.push_back(spec.kind == LayerSpec::Kind::bits ? size_t{1} << values.size() : values.size());
    std::ranges::replace_if(
        word, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    meanings += (meanings.empty() ? "" : " ") + word;
  }
  file.attribute(variable, spec.kind == LayerSpec::Kind::bits ? "flag_masks" : "flag_values", values, type);
  file.attribute(variable, "flag_meanings", meanings);
}

std::string netcdf_bytes(const GridFile& about, std::span<const Layer> layers) {
  const Grid& grid = about.grid;
  std::vector<double> lats(grid.rows);
  std::vector<double> lons(grid.columns);
  for (int row = 0; row < grid.rows; ++row) lats[row] = grid.lat(row);
  for (int column = 0; column < grid.columns; ++column) lons[column] = grid.lon(column);

  const auto lock = lock_hdf5();
  NetcdfImage file;
  file.attribute(NC_GLOBAL, "Conventions", "CF-1.8");
  file.attribute(NC_GLOBAL, "title", about.title);
  file.attribute(NC_GLOBAL, "source", fmt::format("Sunlift {}. {}", version(), about.source));
  file.attribute(NC_GLOBAL, "history", fmt::format("Made by Sunlift {}", version()));
  file.attribute(NC_GLOBAL, "comment", about.comment);
  if (about.is_sample) file.attribute(NC_GLOBAL, "warning", "sample data, not for planning");
  const auto is_monthly = [&](const Layer& layer) { return std::ssize(layer.values) > grid.size(); };
  const int months = std::ranges::any_of(layers, is_monthly) ? file.dimension("month", 12) : -1;
  if (months >= 0) {
    const int month = file.variable("month", {&months, 1}, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, NC_INT);
    file.attribute(month, "long_name", "calendar month");
  }
  const std::array dimensions{file.dimension("lat", lats.size()), file.dimension("lon", lons.size())};
  const int lat = file.variable("lat", std::span(dimensions).first(1), lats);
  const int lon = file.variable("lon", std::span(dimensions).last(1), lons);
  file.attribute(lat, "standard_name", "latitude");
  file.attribute(lat, "units", "degrees_north");
  file.attribute(lon, "standard_name", "longitude");
  file.attribute(lon, "units", "degrees_east");
  const int crs = file.variable("crs", {}, {0});
  file.attribute(crs, "grid_mapping_name", "latitude_longitude");
  file.attribute(crs, "semi_major_axis", std::array{6378137.0});
  file.attribute(crs, "inverse_flattening", std::array{298.257223563});
  file.attribute(crs, "crs_wkt", SRS_WKT_WGS84_LAT_LONG);
  const std::array with_months{months, dimensions[0], dimensions[1]};
  for (const Layer& layer : layers) add_layer(file, layer, std::span(with_months).subspan(is_monthly(layer) ? 0 : 1));
  return file.finish();
}

}  // namespace

void write_netcdf(const std::string& path, const GridFile& file, std::span<const Layer> layers) {
  write_file(path, netcdf_bytes(file, layers));
}

void write_netcdf(const std::string& path, const ScenarioMap& map, std::span<const Layer> layers) {
  write_netcdf(path, grid_file_of(map), layers);
}

}  // namespace sunlift
