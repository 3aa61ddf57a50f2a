// Writing layers as CF NetCDF.
#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <utility>

#include "engine/core/version.hpp"
#include "io/report/programme/gis_files.hpp"
#include "io/report/programme/sheets.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

// As UDUNITS spells it; empty for a unit that it does not know, such as a currency.
std::string cf_unit(const std::string& unit) {
  constexpr std::array<std::pair<std::string_view, const char*>, 12> known{{{"m", "m"},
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
  void attribute(int variable, const char* name, std::span<const double> numbers) const {
    check(nc_put_att_double(id_, variable, name, NC_DOUBLE, numbers.size(), numbers.data()));
  }

  [[nodiscard]] int dimension(const char* name, size_t length) const {
    int dimension = 0;
    check(nc_def_dim(id_, name, length, &dimension));
    return dimension;
  }

  /// `values` must last until finish().
  int variable(const std::string& name, std::span<const int> dimensions, std::span<const double> values) {
    int variable = 0;
    check(nc_def_var(id_, name.c_str(), NC_DOUBLE, std::ssize(dimensions), dimensions.data(), &variable));
    contents_.emplace_back(variable, values.data());
    return variable;
  }

  std::string finish() {
    check(nc_enddef(id_));
    for (const auto& [variable, values] : contents_) check(nc_put_var_double(id_, variable, values));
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
  std::vector<std::pair<int, const double*>> contents_;
};

void describe_layer(const NetcdfImage& file, int variable, const LayerSpec& spec) {
  const std::string unit = cf_unit(spec.unit);
  file.attribute(variable, "long_name",
                 unit.empty() && !spec.unit.empty() ? spec.title + " (" + spec.unit + ")" : spec.title);
  file.attribute(variable, "units", unit.empty() && spec.classes.empty() ? "1" : unit);
  file.attribute(variable, "_FillValue", std::array{std::numeric_limits<double>::quiet_NaN()});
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
  file.attribute(variable, spec.kind == LayerSpec::Kind::bits ? "flag_masks" : "flag_values", values);
  file.attribute(variable, "flag_meanings", meanings);
}

std::string netcdf_bytes(const ScenarioMap& map, std::span<const Layer> layers) {
  const Grid& grid = map.study().land.grid;
  std::vector<double> lats(grid.rows);
  std::vector<double> lons(grid.columns);
  for (int row = 0; row < grid.rows; ++row) lats[row] = grid.lat(row);
  for (int column = 0; column < grid.columns; ++column) lons[column] = grid.lon(column);

  const auto lock = lock_hdf5();
  NetcdfImage file;
  file.attribute(NC_GLOBAL, "Conventions", "CF-1.8");
  file.attribute(NC_GLOBAL, "title", map.title);
  file.attribute(NC_GLOBAL, "source", fmt::format("Sunlift {}. {}", version(), origin_words(map)));
  file.attribute(NC_GLOBAL, "comment", farm_words(map));
  if (map.study().is_sample) file.attribute(NC_GLOBAL, "warning", "sample data, not for planning");
  const std::array dimensions{file.dimension("lat", lats.size()), file.dimension("lon", lons.size())};
  const int lat = file.variable("lat", std::span(dimensions).first(1), lats);
  const int lon = file.variable("lon", std::span(dimensions).last(1), lons);
  file.attribute(lat, "standard_name", "latitude");
  file.attribute(lat, "units", "degrees_north");
  file.attribute(lon, "standard_name", "longitude");
  file.attribute(lon, "units", "degrees_east");
  const std::array<double, 1> unused{};
  const int crs = file.variable("crs", {}, unused);
  file.attribute(crs, "grid_mapping_name", "latitude_longitude");
  file.attribute(crs, "semi_major_axis", std::array{6378137.0});
  file.attribute(crs, "inverse_flattening", std::array{298.257223563});
  file.attribute(crs, "crs_wkt", SRS_WKT_WGS84_LAT_LONG);
  for (const Layer& layer : layers)
    describe_layer(file, file.variable(layer.spec.id, dimensions, layer.values), layer.spec);
  return file.finish();
}

}  // namespace

void write_netcdf(const std::string& path, const ScenarioMap& map, std::span<const Layer> layers) {
  write_file(path, netcdf_bytes(map, layers));
}

}  // namespace sunlift
