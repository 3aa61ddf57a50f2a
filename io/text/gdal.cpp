#include "io/text/gdal.hpp"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <array>
#include <filesystem>
#include <mutex>

#include "engine/core/error.hpp"
#include "io/text/job.hpp"
#include "io/text/libraries.hpp"

namespace sunlift {

void ensure_gdal() {
  static std::once_flag once;
  std::call_once(once, [] {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    if (const auto share = carried_file("share")) {
      const std::string projections = *share + "/proj";
      OSRSetPROJSearchPaths(std::array<const char*, 2>{projections.c_str(), nullptr}.data());
      CPLSetConfigOption("GDAL_DATA", (*share + "/gdal").c_str());
      // The system's plug-ins are for the system's GDAL.
      CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
    }
    GDALAllRegister();
  });
  silence_loaded_hdf5();
}

Dataset open_dataset(const std::string& path, unsigned kind) {
  // GDAL would also take a URL or a database for a name.
  std::error_code error;
  if (!std::filesystem::exists(path, error)) {
    throw InputError(path, "there is no such file. Check the name and the folder.");
  }
  ensure_gdal();
  CPLErrorReset();
  Dataset dataset(GDALOpenEx(path.c_str(), kind | GDAL_OF_READONLY, nullptr, nullptr, nullptr));
  if (dataset) {
    const CPLStringList parts(GDALGetFileList(dataset.get()));
    note_input(path, {parts.List(), parts.List() + parts.size()});
    return dataset;
  }
  const std::string cause = CPLGetLastErrorMsg();
  throw InputError(path, fmt::format("it cannot be read as {}{}. Check that it is whole, and the right file.",
                                     kind == GDAL_OF_RASTER ? "a raster, such as GeoTIFF or NetCDF"
                                                            : "outlines, such as GeoJSON, a shapefile or a GeoPackage",
                                     cause.empty() ? "" : " (" + cause + ")"));
}

}  // namespace sunlift
