#include "io/gis/read_soil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "engine/core/names.hpp"
#include "engine/land/texture.hpp"
#include "io/gis/builtin_raster.hpp"
#include "io/gis/raster.hpp"

namespace sunlift {
namespace {

using SoilOfCell = std::vector<std::optional<int>>;

std::string file_name(const RasterName& raster) { return std::filesystem::path(raster.path).filename(); }

SoilOfCell soil_from_fractions(const RasterName& sand_name, const RasterName& clay_name, const Agronomy& agronomy,
                               Land& land) {
  constexpr Range any_share{0, 1000};
  const std::vector<float> sand = read_raster(sand_name, land.grid, Resampling::mean, any_share, &land.remarks);
  const std::vector<float> clay = read_raster(clay_name, land.grid, Resampling::mean, any_share, &land.remarks);
  float most = 0;
  for (size_t cell = 0; cell < sand.size(); ++cell) most = std::max(most, sand[cell] + clay[cell]);
  // Fractions, per cent, or g/kg.
  const double whole = most <= 1.01 ? 1 : most <= 101 ? 100 : 1000;
  std::map<std::string_view, int> soils;
  for (const std::string_view texture : usda_textures) soils[texture] = agronomy.soil_index(texture);
  SoilOfCell found(sand.size());
  for (int cell = 0; cell < land.grid.size(); ++cell) {
    const double sum = sand[cell] + clay[cell];
    if (!land.cells[cell].inside() || std::isnan(sum) || sum == 0) continue;
    if (sand[cell] < 0 || clay[cell] < 0 || sum > 1.01 * whole) {
      const LatLon centre = land.grid.centre(cell);
      throw InputError(sand_name.path,
                       fmt::format("sand {:g} and clay {:g} at lat {:g}, lon {:g} are no shares of a "
                                   "soil. Check the variables, and give `nodata` if a value stands for none.",
                                   sand[cell], clay[cell], centre.lat, centre.lon));
    }
    found[cell] = soils[usda_texture(100 * sand[cell] / whole, 100 * clay[cell] / whole)];
  }
  land.soil_origin = "sand and clay from " + file_name(sand_name);
  land.files.insert(land.files.end(), {sand_name.path, clay_name.path});
  return found;
}

SoilOfCell soil_from_classes(const RasterName& name, const Settings& legend, const Agronomy& agronomy, Land& land) {
  std::map<float, int> soils;
  for (int i = 0; i < std::ssize(legend ? legend.items() : std::span<const Settings>{}); ++i) {
    const Settings& entry = legend.items()[i];
    const double code = legend.is_table() ? Settings::of_text(entry.key(), entry.place()).number(any_number) : i + 1;
    soils[static_cast<float>(code)] = entry.parse([&](const std::string& id) { return agronomy.soil_index(id); });
  }
  for (size_t i = 0; !legend && i < usda_textures.size(); ++i) {
    soils[static_cast<float>(i + 1)] = agronomy.soil_index(usda_textures[i]);
  }
  const Range known = soils.empty() ? any_number : Range{soils.begin()->first, soils.rbegin()->first};
  const std::vector<float> codes = read_raster(name, land.grid, Resampling::commonest, known, &land.remarks);
  SoilOfCell found(codes.size());
  for (int cell = 0; cell < land.grid.size(); ++cell) {
    const float code = codes[cell];
    if (!land.cells[cell].inside() || std::isnan(code)) continue;
    if (soils.contains(code)) {
      found[cell] = soils[code];
    } else if (!legend && code != 0 && !(code >= 13 && code <= 16)) {
      // STATSGO's 13 to 16 are organic matter, water, rock and other.
      throw InputError(name.path,
                       fmt::format("{:g} is no USDA texture class (1 to 12). Name the classes, as in soil = "
                                   "{{ path = \"…\", classes = {{ 1 = \"clay\" }} }}, or give sand and clay.",
                                   code));
    }
  }
  land.soil_origin = "classes from " + file_name(name) + (legend ? "" : ", taken to run from 1 sand to 12 clay");
  land.files.push_back(name.path);
  return found;
}

SoilOfCell builtin_soil(const Agronomy& agronomy, Land& land) {
  std::vector<int> soils(usda_textures.size());
  std::ranges::transform(usda_textures, soils.begin(),
                         [&](std::string_view name) { return agronomy.soil_index(name); });
  SoilOfCell found;
  for (const float code : builtin_pixels("land/soil.asc").commonest_by_cell(land.grid))
    found.push_back(std::isnan(code) ? std::nullopt : std::optional(soils.at(static_cast<size_t>(code) - 1)));
  land.soil_origin = "built-in textures at 0.5°, from NASA's GLDAS";
  return found;
}

// `part` is a variable of the soil's own file, or a raster. The soil's band and nodata hold where it gives none.
RasterName fraction_raster(const Settings& soil, const Settings& part) {
  Settings raster = soil;
  if (part.is_table()) {
    raster.merge(part);
  } else {
    raster.set(soil["path"] ? "variable" : "path", part);
  }
  return RasterName::from(raster);
}

SoilOfCell soil_from_rasters(const Settings& soil, const Agronomy& agronomy, Land& land) {
  if (soil.is_table() && (soil["sand"] || soil["clay"])) {
    const RasterName sand = fraction_raster(soil, soil.required("sand"));
    return soil_from_fractions(sand, fraction_raster(soil, soil.required("clay")), agronomy, land);
  }
  const RasterName name = RasterName::from(soil);
  std::vector<std::string> sands;
  std::vector<std::string> clays;
  for (const std::string& variable : name.variable.empty() ? raster_variables(name.path) : std::vector<std::string>{}) {
    if (fold_name(variable).find("sand") != std::string::npos) sands.push_back(variable);
    if (fold_name(variable).find("clay") != std::string::npos) clays.push_back(variable);
  }
  if (sands.size() == 1 && clays.size() == 1) {
    return soil_from_fractions({name.path, sands[0], name.band, name.nodata},
                               {name.path, clays[0], name.band, name.nodata}, agronomy, land);
  }
  return soil_from_classes(name, soil.is_table() ? soil["classes"] : Settings{}, agronomy, land);
}

}  // namespace

void read_soil(const Settings& soil, const Agronomy& agronomy, Land& land) {
  SoilOfCell found(land.cells.size());
  if (!soil) {
    land.soil_origin = "loam, assumed because no soil was given";
  } else if (soil.is_text() && fold_name(soil.text()) == "builtin") {
    found = builtin_soil(agronomy, land);
  } else if (soil.is_table() || soil.text().find_first_of("./") != std::string::npos) {
    found = soil_from_rasters(soil, agronomy, land);
  } else {
    const int index = soil.parse([&](const std::string& name) { return agronomy.soil_index(name); });
    std::ranges::fill(found, index);
    land.soil_origin = agronomy.soils[index].id + " everywhere";
  }
  const int loam = agronomy.soil_index("loam");
  for (size_t i = 0; i < found.size(); ++i) {
    Cell& cell = land.cells[i];
    cell.soil = static_cast<std::int16_t>(found[i].value_or(loam));
    if (cell.inside() && !found[i]) cell.flags |= flag_soil_assumed;
  }
}

}  // namespace sunlift
