#include "io/gis/raster.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <gdal_utils.h>
#include <ogr_srs_api.h>

#include <cmath>

#include "io/config/keys.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/text/embedded.hpp"
#include "io/text/gdal.hpp"

namespace sunlift {
namespace {

// Each variable's short name, and the name that GDAL opens it by.
std::vector<std::pair<std::string, std::string>> subdatasets(const Dataset& dataset) {
  std::vector<std::pair<std::string, std::string>> found;
  char** metadata = GDALGetMetadata(dataset.get(), "SUBDATASETS");
  while (const char* name = CSLFetchNameValue(metadata, fmt::format("SUBDATASET_{}_NAME", found.size() + 1).c_str())) {
    const std::string full = name;
    found.emplace_back(full.substr(full.find_last_of(":/") + 1), full);
  }
  std::erase_if(found,
                [](const auto& entry) { return entry.first.ends_with("bnds") || entry.first.ends_with("bounds"); });
  return found;
}

Dataset open_raster(const RasterName& name) {
  Dataset dataset = open_dataset(name.path, GDAL_OF_RASTER);
  if (GDALGetRasterCount(dataset.get()) > 0) {
    const char* only = GDALGetMetadataItem(GDALGetRasterBand(dataset.get(), 1), "NETCDF_VARNAME", nullptr);
    if (name.variable.empty() || (only != nullptr && name.variable == only)) return dataset;
    throw InputError(name.path, fmt::format("it has no variable \"{}\". Leave `variable` out.", name.variable));
  }
  const auto parts = subdatasets(dataset);
  std::vector<std::string> known;
  for (const auto& [variable, full_name] : parts) {
    known.push_back(variable);
    if (variable != name.variable && !(name.variable.empty() && parts.size() == 1)) continue;
    dataset.reset(GDALOpenEx(full_name.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
    if (dataset) return dataset;
  }
  throw InputError(name.path,
                   fmt::format("choose one of its variables ({}), as in {{ path = \"…\", variable = \"…\" }}.",
                               fmt::join(known, ", ")));
}

// The band alone, unpacked, and in plain degrees if it is not projected.
Dataset single_band(const Dataset& source, int band, bool is_projected) {
  const std::string text = fmt::format("-of VRT -b {} -unscale -ot Float64", band);
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(CPLStringList(CSLTokenizeString(text.c_str())).List(), nullptr),
      GDALTranslateOptionsFree);
  Dataset view(GDALTranslate("", source.get(), options.get(), nullptr));
  if (view && !is_projected) GDALSetSpatialRef(view.get(), nullptr);
  return view;
}

std::vector<float> resample(const Dataset& source, const RasterName& name, const Grid& grid, Resampling resampling) {
  if (name.band > GDALGetRasterCount(source.get())) {
    throw InputError(name.path,
                     fmt::format("it has no band {}, only {}.", name.band, GDALGetRasterCount(source.get())));
  }
  std::array<double, 6> transform{};
  if (GDALGetGeoTransform(source.get(), transform.data()) != CE_None) {
    throw InputError(name.path, "it does not say where on Earth it lies. Use a georeferenced file with even spacing.");
  }
  OGRSpatialReferenceH projection = GDALGetSpatialRef(source.get());
  const bool is_projected = projection != nullptr && OSRIsProjected(projection) != 0;
  const Box box = grid.box();
  const double turn = !is_projected && box.east <= 0 && transform[0] > -1 ? 360 : 0;
  constexpr std::array<std::string_view, 3> methods{"average", "mode", "sum"};
  const std::string text =
      fmt::format("-of MEM -ot Float32 -dstnodata nan -r {} -te {} {} {} {} -ts {} {} {}",
                  methods[static_cast<size_t>(resampling)], box.west + turn, box.south, box.east + turn, box.north,
                  grid.columns, grid.rows, is_projected ? "-t_srs EPSG:4326" : "");
  const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
      GDALWarpAppOptionsNew(CPLStringList(CSLTokenizeString(text.c_str())).List(), nullptr), GDALWarpAppOptionsFree);

  const Dataset band = single_band(source, name.band, is_projected);
  GDALDatasetH input = band.get();
  const Dataset cells(band ? GDALWarp("", nullptr, 1, &input, options.get(), nullptr) : nullptr);
  std::vector<float> values(grid.size());
  // GDAL's rows run from the north.
  const int line_bytes = -grid.columns * static_cast<int>(sizeof(float));
  if (!cells || GDALRasterIO(GDALGetRasterBand(cells.get(), 1), GF_Read, 0, 0, grid.columns, grid.rows,
                             &values[grid.size() - grid.columns], grid.columns, grid.rows, GDT_Float32, 0,
                             line_bytes) != CE_None) {
    throw InputError(name.path, fmt::format("it cannot be read ({}). Check that it is whole.", CPLGetLastErrorMsg()));
  }
  return values;
}

}  // namespace

RasterName RasterName::from(const Settings& setting) {
  if (!setting.is_table()) return {setting.path()};
  return {setting.required("path").path(), setting["variable"].text_or(""),
          setting["band"] ? setting["band"].integer(key_named("land.elevation.band").range) : 1};
}

std::vector<std::string> raster_variables(const std::string& path) {
  const auto lock = lock_hdf5();
  std::vector<std::string> names;
  for (const auto& entry : subdatasets(open_dataset(path, GDAL_OF_RASTER))) names.push_back(entry.first);
  return names;
}

int raster_bands(const RasterName& name) {
  const auto lock = lock_hdf5();
  return GDALGetRasterCount(open_raster(name).get());
}

std::vector<float> read_raster(const RasterName& name, const Grid& grid, Resampling resampling) {
  const auto lock = lock_hdf5();
  return resample(open_raster(name), name, grid, resampling);
}

std::vector<float> builtin_elevation_m(const Grid& grid) {
  const auto lock = lock_hdf5();
  ensure_gdal();
  const std::string path = "/vsimem/sunlift_elevation.tif";
  const std::string_view bytes = embedded_config("land/elevation.tif");
  // GDAL does not write to a file that it opens for reading.
  auto* data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), data, bytes.size(), FALSE));
  const Dataset etopo(GDALOpenEx(path.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
  std::vector<float> metres = resample(etopo, {"the built-in elevation"}, grid, Resampling::mean);
  constexpr Box covered{66, 5, 99, 38};
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (std::isnan(metres[cell]) && covered.contains(grid.centre(cell))) metres[cell] = 0;
  }
  return metres;
}

}  // namespace sunlift
