#include "io/gis/outlines/outline_layer.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "engine/core/names.hpp"
#include "io/gis/outlines/shapes.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

constexpr size_t most_files_in_archive = 200;

std::string ending_of(const std::string& path) { return fold_name(std::filesystem::path(path).extension().string()); }

// GDAL looks for the parts of a shapefile in these two cases.
bool has_sidecar(const std::string& shapefile, const char* lower, const char* upper) {
  VSIStatBufL status;
  return VSIStatL(CPLResetExtension(shapefile.c_str(), lower), &status) == 0 ||
         VSIStatL(CPLResetExtension(shapefile.c_str(), upper), &status) == 0;
}

void require_index(const std::string& shapefile, const std::string& place) {
  if (ending_of(shapefile) != "shp" || has_sidecar(shapefile, "shx", "SHX")) return;
  throw InputError(place, fmt::format("{}.shx is missing. A shapefile is several files: keep its .shp, .shx, .dbf and "
                                      ".prj together.",
                                      CPLGetBasename(shapefile.c_str())));
}

bool has_polygons(OGRLayerH layer) {
  const OGRwkbGeometryType type = OGR_GT_GetCollection(wkbFlatten(OGR_L_GetGeomType(layer)));
  if (type == wkbNone || type == wkbMultiPoint || type == wkbMultiLineString) return false;
  bool found = false;
  while (OGRFeatureH feature = found ? nullptr : OGR_L_GetNextFeature(layer)) {
    found = OGR_G_IsEmpty(polygons_in(OGR_F_GetGeometryRef(feature)).get()) == 0;
    OGR_F_Destroy(feature);
  }
  OGR_L_ResetReading(layer);
  return found;
}

std::vector<OutlineLayer> polygon_layers(Dataset opened, const std::string& path) {
  const std::shared_ptr<void> dataset = std::move(opened);
  const bool is_shapefile = GDALGetDatasetDriver(dataset.get()) == GDALGetDriverByName("ESRI Shapefile");
  std::vector<OutlineLayer> layers;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    CPLErrorReset();
    if (has_polygons(layer)) {
      layers.push_back({dataset, layer, OGR_L_GetName(layer), is_shapefile});
    } else if (CPLGetLastErrorType() >= CE_Failure) {
      throw InputError(path, fmt::format("it is damaged ({}). Get a whole copy.", CPLGetLastErrorMsg()));
    }
  }
  return layers;
}

// The files of outlines under `root`, in the order of their names.
std::vector<std::string> archived_outlines(const std::string& root, const std::string& path) {
  const std::unique_ptr<VSIDIR, decltype(&VSICloseDir)> listing(VSIOpenDir(root.c_str(), -1, nullptr), VSICloseDir);
  if (!listing)
    throw InputError(path, "it cannot be read as a zip archive. Check that it is whole, and the right file.");
  std::vector<std::string> members;
  double bytes = 0;
  while (const VSIDIREntry* entry = VSIGetNextDirEntry(listing.get())) {
    bytes += static_cast<double>(entry->nSize);
    const std::string ending = ending_of(entry->pszName);
    // macOS packs a hidden file of its own for each real one.
    const bool is_litter = *CPLGetFilename(entry->pszName) == '.' || STARTS_WITH(entry->pszName, "__MACOSX/");
    if (!is_litter && (ending == "shp" || ending == "gpkg" || ending == "geojson"))
      members.emplace_back(entry->pszName);
  }
  if (bytes > max_unpacked_bytes || members.size() > most_files_in_archive) {
    throw InputError(path,
                     fmt::format("it unpacks to {:.1f} GB with {} files of outlines, and the limits are {:g} GB and "
                                 "{}. Unpack it, and name the file that you need.",
                                 bytes / 1e9, members.size(), max_unpacked_bytes / 1e9, most_files_in_archive));
  }
  if (members.empty()) {
    throw InputError(path, "it holds no .shp, .gpkg or .geojson file. Unpack it, and name the file of outlines.");
  }
  std::ranges::sort(members);
  return members;
}

std::vector<OutlineLayer> archived_layers(const std::string& path, const Settings& wanted) {
  read_file_start(path, 1);  // which refuses all but a readable local file
  ensure_gdal();
  const std::string root = "/vsizip/{" + std::filesystem::absolute(path).string() + "}";
  const std::vector<std::string> members = archived_outlines(root, path);
  const auto stem_of = [](const std::string& member) { return fold_name(CPLGetBasename(member.c_str())); };
  std::vector<OutlineLayer> layers;
  for (const std::string& member : members) {
    const std::string inside = fmt::format("{}/{}", root, member);
    constexpr std::array<const char*, 4> drivers{"ESRI Shapefile", "GPKG", "GeoJSON", nullptr};
    Dataset dataset(GDALOpenEx(inside.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr));
    if (!dataset) {
      // A broken file does not stand in the way of another that was asked for.
      if (wanted && stem_of(wanted.text()) != stem_of(member)) continue;
      require_index(inside, path);
      throw InputError(path, fmt::format("{} in it is damaged. Get a whole copy, or name another `layer`.", member));
    }
    for (OutlineLayer& layer : polygon_layers(std::move(dataset), path)) {
      if (ending_of(member) != "gpkg") layer.name = CPLGetBasename(member.c_str());
      const std::string folder = CPLGetPath(member.c_str());
      if (!folder.empty() && std::ranges::count(members, stem_of(member), stem_of) > 1)
        layer.name.insert(0, folder + "/");
      layers.push_back(std::move(layer));
    }
  }
  return layers;
}

// GDAL tests a packed file's checksum only at its end, which its drivers need not reach.
void verify_unpacking(const OutlineLayer& layer, const std::string& path) {
  const CPLStringList parts(GDALGetFileList(layer.dataset.get()));
  std::vector<char> buffer(size_t{1} << 20U);
  for (int i = 0; i < parts.size(); ++i) {
    CPLErrorReset();
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> part(VSIFOpenL(parts[i], "rb"), VSIFCloseL);
    size_t bytes = 0;
    while (const size_t more = part ? VSIFReadL(buffer.data(), 1, buffer.size(), part.get()) : 0) bytes += more;
    VSIStatBufL status;
    if (CPLGetLastErrorType() < CE_Failure && VSIStatL(parts[i], &status) == 0 && std::cmp_equal(bytes, status.st_size))
      continue;
    throw InputError(path, fmt::format("{} in it is damaged. Get a whole copy.", CPLGetFilename(parts[i])));
  }
}

std::vector<std::string> layer_names(std::span<const OutlineLayer> layers) {
  std::vector<std::string> names;
  for (const OutlineLayer& layer : layers) names.push_back(layer.name);
  return names;
}

const OutlineLayer& named_layer(const std::vector<OutlineLayer>& layers, const Settings& wanted) {
  std::string name = wanted.text();
  auto found = std::ranges::find(layers, name, &OutlineLayer::name);
  if (ending_of(name) == "shp") name.resize(name.rfind('.'));
  if (found == layers.end()) {
    found = std::ranges::find(layers, fold_name(name), [](const OutlineLayer& layer) { return fold_name(layer.name); });
  }
  if (found == layers.end()) wanted.fail(unknown_name_message("polygon layer", wanted.text(), layer_names(layers)));
  return *found;
}

void note_missing_parts(const OutlineLayer& layer, const std::string& file, Remarks& remarks) {
  const std::string opened = GDALGetDescription(layer.dataset.get());
  const std::string shapefile =
      ending_of(opened) == "shp" ? opened : fmt::format("{}/{}.shp", opened, OGR_L_GetName(layer.layer));
  const auto warn = [&](const char* lower, const char* upper, std::string_view outcome) {
    remarks.warnings.push_back(
        fmt::format("{}: {}.{} {}, so {}. Put a whole copy beside the .shp.", file, layer.name, lower,
                    has_sidecar(shapefile, lower, upper) ? "cannot be read" : "is missing", outcome));
  };
  if (OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer.layer)) == 0)
    warn("dbf", "DBF", "the regions have numbers and no names");
  if (OGR_L_GetSpatialRef(layer.layer) == nullptr)
    warn("prj", "PRJ", "the outlines are taken to be in degrees of WGS 84");
}

}  // namespace

OutlineLayer open_outline_layer(const std::string& path, const Settings& wanted, Remarks& remarks) {
  // GDAL would trust the stated code page, and many programs state Latin-1 whatever they write.
  const CPLConfigOptionSetter as_stored("SHAPE_ENCODING", "", false);
  std::error_code absent;
  const bool is_file = std::filesystem::is_regular_file(path, absent);
  if (is_file) require_index(path, path);
  const bool is_archive = is_file && (ending_of(path) == "zip" || ending_of(path) == "shz");
  const std::vector<OutlineLayer> layers =
      is_archive ? archived_layers(path, wanted) : polygon_layers(open_dataset(path, GDAL_OF_VECTOR), path);
  if (layers.empty()) throw InputError(path, "it holds no polygons. Give a file of outlines, not of points or lines.");
  const OutlineLayer& chosen = wanted ? named_layer(layers, wanted) : layers.front();
  if (is_archive) verify_unpacking(chosen, path);
  const std::string file = outline_file_name(path);
  if (!wanted && layers.size() > 1) {
    remarks.warnings.push_back(fmt::format(
        "{0}: only the layer '{1}' is read, which leaves out {2}. Choose one, as in {{ path = \"{0}\", layer = \"{3}\" "
        "}}, or merge them into one.",
        file, chosen.name, brief_list(layer_names(std::span(layers).subspan(1))), layers[1].name));
  }
  if (chosen.is_shapefile) note_missing_parts(chosen, file, remarks);
  return chosen;
}

std::string outline_file_name(const std::string& path) {
  const std::filesystem::path whole(path);
  return (whole.has_filename() ? whole : whole.parent_path()).filename();
}

}  // namespace sunlift
