#include "io/gis/raster.hpp"

#include <cpl_string.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gdal_utils.h>
#include <ogr_srs_api.h>

#include <cmath>
#include <filesystem>

#include "io/config/keys.hpp"
#include "io/gis/screened_raster.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/text/gdal.hpp"

namespace sunlift {
namespace {

// Each variable's short name, and the name that GDAL opens it by.
std::vector<std::pair<std::string, std::string>> subdatasets(const Dataset& dataset) {
  std::vector<std::pair<std::string, std::string>> found;
  CSLConstList metadata = GDALGetMetadata(dataset.get(), "SUBDATASETS");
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

// A band, and where it lies.
struct PlacedBand {
  GDALRasterBandH band = nullptr;
  std::array<double, 6> transform{};
  OGRSpatialReferenceH projection = nullptr;  // null for plain degrees
};

PlacedBand place_band(const Dataset& source, const RasterName& name) {
  if (name.band > GDALGetRasterCount(source.get())) {
    throw InputError(name.path,
                     fmt::format("it has no band {}, only {}.", name.band, GDALGetRasterCount(source.get())));
  }
  PlacedBand placed{GDALGetRasterBand(source.get(), name.band)};
  if (GDALGetGeoTransform(source.get(), placed.transform.data()) != CE_None) {
    throw InputError(name.path, "it does not say where on Earth it lies. Use a georeferenced file with even spacing.");
  }
  OGRSpatialReferenceH projection = GDALGetSpatialRef(source.get());
  if (projection != nullptr && OSRIsProjected(projection) != 0) placed.projection = projection;
  return placed;
}

// An overview has undeclared codes averaged into it, so one is taken only where the full band would take minutes.
PlacedBand affordable_band(const PlacedBand& full, const Box& box) {
  constexpr double most_pixels = 2.5e8;
  const std::array<double, 6>& steps = full.transform;
  const double area = full.projection != nullptr
                          ? area_km2(box) * std::pow(1000 / OSRGetLinearUnits(full.projection, nullptr), 2)
                          : (box.east - box.west) * (box.north - box.south);
  const double width = GDALGetRasterBandXSize(full.band);
  const double height = GDALGetRasterBandYSize(full.band);
  const double pixels = std::min(width * height, area / std::abs(steps[1] * steps[5] - steps[2] * steps[4]));
  if (pixels <= most_pixels) return full;
  PlacedBand coarse = full;
  coarse.band =
      GDALGetRasterSampleOverviewEx(full.band, static_cast<GUIntBig>(width * height * most_pixels / 16 / pixels));
  for (const int i : {1, 4}) coarse.transform[i] *= width / GDALGetRasterBandXSize(coarse.band);
  for (const int i : {2, 5}) coarse.transform[i] *= height / GDALGetRasterBandYSize(coarse.band);
  return coarse;
}

PixelRules pixel_rules(GDALRasterBandH band, std::optional<double> nodata, Range possible) {
  PixelRules rules{possible.low, possible.high, GDALGetRasterScale(band, nullptr), GDALGetRasterOffset(band, nullptr)};
  int is_declared = 0;
  const double declared = GDALGetRasterNoDataValue(band, &is_declared);
  if (is_declared != 0 && !std::isnan(declared)) rules.no_data.push_back(declared);
  if (nodata) rules.no_data.push_back(*nodata);
  if (const GDALDataType type = GDALGetRasterDataType(band); GDALDataTypeIsInteger(type) != 0) {
    rules.type_high = std::ldexp(1, GDALGetDataTypeSizeBits(type) - GDALDataTypeIsSigned(type)) - 1;
  }
  return rules;
}

std::vector<float> resample(const PlacedBand& source, const std::string& path, const Grid& grid, Resampling resampling,
                            PixelScreen& screen) {
  const bool is_projected = source.projection != nullptr;
  const Box box = grid.box();
  const double turn = !is_projected && box.east <= 0 && source.transform[0] > -1 ? 360 : 0;
  constexpr std::array<std::string_view, 3> methods{"average", "mode", "sum"};
  const std::string text =
      fmt::format("-of MEM -wt Float64 -ot Float32 -dstnodata nan -r {} -te {} {} {} {} -ts {} {} {}",
                  methods[static_cast<size_t>(resampling)], box.west + turn, box.south, box.east + turn, box.north,
                  grid.columns, grid.rows, is_projected ? "-t_srs EPSG:4326" : "");
  const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
      GDALWarpAppOptionsNew(CPLStringList(CSLTokenizeString(text.c_str())).List(), nullptr), GDALWarpAppOptionsFree);

  const ScreenedRaster band(source.band, source.transform, source.projection, screen);
  GDALDatasetH input = band.dataset();
  const Dataset cells(GDALWarp("", nullptr, 1, &input, options.get(), nullptr));
  std::vector<float> values(grid.size());
  // GDAL's rows run from the north.
  const int line_bytes = -grid.columns * static_cast<int>(sizeof(float));
  if (!cells || GDALRasterIO(GDALGetRasterBand(cells.get(), 1), GF_Read, 0, 0, grid.columns, grid.rows,
                             &values[grid.size() - grid.columns], grid.columns, grid.rows, GDT_Float32, 0,
                             line_bytes) != CE_None) {
    throw InputError(path, fmt::format("it cannot be read ({}). Check that it is whole.", CPLGetLastErrorMsg()));
  }
  return values;
}

// In the fewest digits that give the pixel's value when they are typed as `nodata`.
std::string pixel_text(double stored) {
  const bool is_float = std::abs(stored) <= std::numeric_limits<float>::max() && stored == static_cast<float>(stored);
  return is_float && std::abs(stored) != std::ldexp(1, 31) ? fmt::format("{}", static_cast<float>(stored))
                                                           : fmt::format("{}", stored);
}

Remarks pixel_doubts(const PixelScreen& screen, double outlier, const RasterName& name, Resampling resampling,
                     Range possible) {
  const std::string file = std::filesystem::path(name.path).filename();
  const auto remedy = [&](double stored) {
    return fmt::format("{{ path = \"{}\", nodata = {} }}", file, pixel_text(stored));
  };
  Remarks doubts;
  for (const double code : screen.codes()) {
    doubts.warnings.push_back(fmt::format(
        "{}: pixels of {} are taken for no data and left out, though the file does not declare that value. If that is "
        "right, name the raster as {}.{}",
        file, pixel_text(code), remedy(code),
        code == outlier ? " If they are real, give `nodata` a value that the raster lacks." : ""));
  }
  // A class that is not known is reported by the reader of the classes, if any cell gets it.
  if (screen.impossible() && resampling != Resampling::commonest) {
    doubts.warnings.push_back(fmt::format(
        "{}: pixels that are not {}, such as {}, are counted as they are. Check the units. If that value stands for no "
        "data, name the raster as {}.",
        file, describe(possible), pixel_text(*screen.impossible()), remedy(*screen.impossible())));
  }
  return doubts;
}

}  // namespace

RasterName RasterName::from(const Settings& setting) {
  if (!setting.is_table()) return {setting.path()};
  RasterName name{setting.required("path").path()};
  name.variable = setting["variable"].text_or("");
  if (setting["band"]) name.band = setting["band"].integer(key_named("land.elevation.band").range);
  if (setting["nodata"]) name.nodata = setting["nodata"].number(any_number);
  return name;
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

std::string raster_unit(const RasterName& name) {
  const auto lock = lock_hdf5();
  const Dataset dataset = open_raster(name);
  return GDALGetRasterUnitType(place_band(dataset, name).band);
}

std::vector<float> read_raster(const RasterName& name, const Grid& grid, Resampling resampling, Range possible,
                               Remarks* remarks) {
  const auto lock = lock_hdf5();
  const Dataset dataset = open_raster(name);
  const PlacedBand full = place_band(dataset, name);
  // An overview holds means, whose sum is not the raster's.
  const PlacedBand source = resampling == Resampling::sum ? full : affordable_band(full, grid.box());
  PixelScreen screen(pixel_rules(full.band, name.nodata, possible));
  std::vector<float> values = resample(source, name.path, grid, resampling, screen);
  const std::optional<double> outlier =
      name.nodata || resampling == Resampling::commonest ? std::nullopt : screen.outlying_code();
  if (outlier) {
    screen.leave_out(*outlier);
    values = resample(source, name.path, grid, resampling, screen);
  }
  if (remarks != nullptr) remarks->add(pixel_doubts(screen, outlier.value_or(NAN), name, resampling, possible));
  return values;
}

}  // namespace sunlift
