#include "io/gis/read_regions.hpp"

#include <fmt/format.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/land/claims.hpp"
#include "io/gis/outlines/attribute_text.hpp"
#include "io/gis/outlines/doubts.hpp"
#include "io/gis/outlines/outline_layer.hpp"
#include "io/gis/outlines/region_fields.hpp"
#include "io/gis/outlines/shapes.hpp"
#include "io/store/hdf5_lock.hpp"

namespace sunlift {
namespace {

using OwnedTransform = std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)>;

// None for a layer that is in latitude and longitude already, or does not say.
OwnedTransform to_lat_lon(OGRLayerH layer, const std::string& path) {
  OwnedTransform transform(nullptr, OCTDestroyCoordinateTransformation);
  OGRSpatialReferenceH from = OGR_L_GetSpatialRef(layer);
  if (from == nullptr || OSRIsProjected(from) == 0) return transform;
  const std::unique_ptr<void, decltype(&OSRRelease)> to(OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG), OSRRelease);
  OSRSetAxisMappingStrategy(to.get(), OAMS_TRADITIONAL_GIS_ORDER);
  transform.reset(OCTNewCoordinateTransformation(from, to.get()));
  if (!transform) throw InputError(path, "its projection is not known. Save it in WGS 84 (EPSG:4326).");
  return transform;
}

struct Feature {
  Shape shape;
  std::vector<std::string> values;
  std::vector<size_t> guessed_fields;  // whose code page is not known
  bool is_marker = false;              // a point or a line
  Region region;
  double moved_share = -1;  // of its land, by a repair; negative if it needed none
  RegionLabel label;
};

void require_degrees(const Region& region, const std::string& path) {
  for (const Ring& ring : region.rings) {
    for (const LatLon point : ring) {
      if (std::abs(point.lat) <= 90.001 && std::abs(point.lon) <= 180.001) continue;
      throw InputError(path, fmt::format("({}, {}) is no longitude and latitude. Give the file its projection, which "
                                         "for a shapefile is the .prj file, or save it in WGS 84 (EPSG:4326).",
                                         point.lon, point.lat));
    }
  }
}

std::vector<Feature> read_features(const std::string& path, const Settings& wanted, RegionFile& file) {
  const auto lock = lock_hdf5();
  const OutlineLayer source = open_outline_layer(path, wanted, file.remarks);
  const AttributeDecoder decoder(source.layer);
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source.layer);
  for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field) {
    file.fields.push_back(decoder.decoded(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field))));
  }
  const OwnedTransform transform = to_lat_lon(source.layer, path);
  std::vector<Feature> features;
  CPLErrorReset();
  using OwnedFeature = std::unique_ptr<void, decltype(&OGR_F_Destroy)>;
  while (const OwnedFeature stored{OGR_L_GetNextFeature(source.layer), OGR_F_Destroy}) {
    if (CPLGetLastErrorType() >= CE_Failure) break;
    OGRGeometryH geometry = OGR_F_GetGeometryRef(stored.get());
    Feature& feature = features.emplace_back(Feature{polygons_in(geometry)});
    feature.is_marker = geometry != nullptr && OGR_G_IsEmpty(geometry) == 0 && OGR_G_GetDimension(geometry) < 2;
    if (transform && OGR_G_Transform(feature.shape.get(), transform.get()) != OGRERR_NONE) {
      throw InputError(path, "an outline lies outside its own projection. Save the file in WGS 84 (EPSG:4326).");
    }
    feature.region = region_in(feature.shape);
    require_degrees(feature.region, path);
    for (int field = 0; field < std::ssize(file.fields); ++field) {
      const char* text = OGR_F_GetFieldAsString(stored.get(), field);
      if (decoder.guesses(text)) feature.guessed_fields.push_back(field);
      feature.values.push_back(decoder.decoded(text));
    }
  }
  if (CPLGetLastErrorType() >= CE_Failure) {
    throw InputError(path, fmt::format("it is damaged ({}). Get a whole copy.", CPLGetLastErrorMsg()));
  }
  return features;
}

void repair(Feature& feature) {
  const Shape drawn = std::move(feature.shape);
  const Shape valid = feature.region.rings.empty() ? nullptr : repaired(drawn);
  if (!valid) return;
  const double drawn_km2 = outline_area_km2(feature.region);
  feature.region = region_in(valid);
  if (!feature.region.rings.empty()) feature.moved_share = std::abs(drawn_km2 / outline_area_km2(feature.region) - 1);
}

bool has_land(const Feature& feature) { return !feature.region.rings.empty(); }

void label_features(std::span<Feature> features, RegionFields fields) {
  size_t with_land = 0;
  for (size_t i = 0; i < features.size(); ++i) {
    Feature& feature = features[i];
    with_land += has_land(feature) ? 1 : 0;
    if (fields.parent) feature.label.parent = feature.values[*fields.parent];
    if (fields.name) feature.label.name = feature.values[*fields.name];
    if (!feature.label.name.empty()) continue;
    feature.label.name = has_land(feature) ? fmt::format("Region {}", with_land) : fmt::format("feature {}", i + 1);
  }
}

void warn_of_missing_outlines(std::span<const Feature> features, RegionFile& file) {
  const std::set<RegionLabel> drawn(file.labels.begin(), file.labels.end());
  std::set<RegionLabel> told;
  std::vector<OutlineDoubt> doubts;
  for (const Feature& feature : features) {
    // A point with a region's name only shows where to print that name.
    const bool is_part = drawn.contains(feature.label);
    if (has_land(feature) || (is_part && feature.is_marker) || !told.insert(feature.label).second) continue;
    doubts.push_back({(is_part ? "a part of " : "") + feature.label.quoted(),
                      "has no outline with an area, so it is left out. Draw it, or remove it from the file."});
  }
  warn_of(doubts, file.name, "regions with no outline", file.remarks);
}

void warn_of_repairs(std::span<const Feature> features, RegionFile& file) {
  // Simplifying an outline leaves tiny twists, and some programs write rings that touch themselves.
  constexpr double least_share_to_warn = 1e-3;
  std::set<RegionLabel> told;
  std::vector<OutlineDoubt> doubts;
  std::vector<std::string> slight;
  for (const Feature& feature : features) {
    if (feature.moved_share < least_share_to_warn || !told.insert(feature.label).second) continue;
    doubts.push_back({feature.label.quoted(),
                      "has an outline that crosses or overlaps itself. All that it goes round is taken as its land, "
                      "once. If that is wrong, redraw it."});
  }
  warn_of(doubts, file.name, "outlines that cross themselves", file.remarks);
  for (const Feature& feature : features) {
    if (feature.moved_share >= 0 && told.insert(feature.label).second) slight.push_back(feature.label.quoted());
  }
  if (slight.empty()) return;
  file.remarks.notes.push_back(fmt::format(
      "{}: outlines that touch or cross themselves were repaired, which changed each area by under {:g}%: {}.",
      file.name, 100 * least_share_to_warn, brief_list(slight)));
}

void warn_of_code_page(std::span<const Feature> features, RegionFields fields, RegionFile& file) {
  const auto is_in_label = [&](size_t field) { return field == fields.name || field == fields.parent; };
  const auto guessed = std::ranges::find_if(
      features, [&](const Feature& feature) { return std::ranges::any_of(feature.guessed_fields, is_in_label); });
  if (guessed == features.end()) return;
  file.remarks.warnings.push_back(
      fmt::format("{}: its names are not UTF-8, and are read as Windows-1252, which gives {}. If that is wrong, save "
                  "it as UTF-8, or name a shapefile's code page in a .cpg file beside the .shp.",
                  file.name, guessed->label.quoted()));
}

}  // namespace

RegionFile read_regions(const std::string& path, const Settings& choices) {
  const auto choice = [&](std::string_view key) { return choices.is_table() ? choices[key] : Settings{}; };
  RegionFile file;
  file.name = outline_file_name(path);
  std::vector<Feature> features = read_features(path, choice("layer"), file);
  tbb::parallel_for(size_t{0}, features.size(), [&](size_t i) { repair(features[i]); });
  const auto first = std::ranges::find_if(features, has_land);
  if (first == features.end()) throw InputError(path, "none of its outlines has an area. Give a file of polygons.");
  const RegionFields fields = choose_region_fields(file.fields, first->values, choice("name"), choice("within"));
  label_features(features, fields);
  for (const Feature& feature : features) {
    if (has_land(feature)) file.labels.push_back(feature.label);
  }
  warn_of_code_page(features, fields, file);
  warn_of_missing_outlines(features, file);
  warn_of_repairs(features, file);
  for (Feature& feature : features) {
    if (!has_land(feature)) continue;
    file.regions.push_back(std::move(feature.region));
    file.values.push_back(std::move(feature.values));
  }
  return file;
}

}  // namespace sunlift
