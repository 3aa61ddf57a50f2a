#include "io/gis/read_land.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "engine/land/overlap.hpp"
#include "io/config/countries.hpp"
#include "io/config/keyed.hpp"
#include "io/gis/builtin_raster.hpp"
#include "io/gis/outlines/overlaps.hpp"
#include "io/gis/raster.hpp"
#include "io/gis/read_soil.hpp"
#include "io/text/quantities.hpp"

namespace sunlift {
namespace {

Box read_bbox(const Settings& bbox) {
  const auto edges = bbox.items();
  if (edges.size() != 4) bbox.fail("this needs four numbers: [west, south, east, north].");
  const Box box{edges[0].number({-180, 180}), edges[1].number({-90, 90}), edges[2].number({-180, 180}),
                edges[3].number({-90, 90})};
  if (box.west >= box.east || box.south >= box.north)
    bbox.fail("the box is empty. The order is [west, south, east, north].");
  return box;
}

// With both a boundary and a box, the cells are the boundary's that touch the box.
Land land_inside(const Settings& section, std::string_view country, double resolution_deg) {
  Land land;
  std::vector<Region> regions;
  const std::optional<Box> box = section["bbox"] ? std::optional(read_bbox(section["bbox"])) : std::nullopt;
  if (const Settings& boundary = section["boundary"]) {
    land.files.push_back((boundary.is_table() ? boundary.required("path") : boundary).path());
    RegionFile file = read_regions(land.files.back(), boundary);
    settle_overlaps(file);
    regions = std::move(file.regions);
    land.remarks = std::move(file.remarks);
    land.boundary_origin = file.name;
    if (boundary.is_table() && boundary["layer"]) land.boundary_origin += ", layer " + boundary["layer"].text();
  } else if (box) {
    regions = {region_of(*box)};
    land.boundary_origin = fmt::format("lat {} to {}, lon {} to {}", box->south, box->north, box->west, box->east);
  } else {
    regions = builtin_regions(country).regions();
    land.boundary_origin = "the built-in outline, which is not authoritative";
  }
  land.grid = Grid::covering(box ? *box : bounds(regions), resolution_deg);
  land.cells.resize(land.grid.size());
  for (const Region& region : regions) {
    for (const auto [cell, share] : overlap(region, land.grid)) {
      land.cells[cell].inside_share = std::min(land.cells[cell].inside_share + static_cast<float>(share), 1.0F);
    }
  }
  if (std::ranges::none_of(land.cells, &Cell::inside)) section.fail("no cell lies inside this area. Check its place.");
  return land;
}

Land land_at_points(std::span<const SourcePoint> points, double resolution_deg, std::vector<float>& elevation_m) {
  Region corners{"", {{}}};
  for (const SourcePoint& point : points) {
    // A point on an edge belongs to the cell north or east of it.
    const double nudge = resolution_deg * 1e-6;
    corners.rings[0].push_back({point.position.lat + nudge, point.position.lon + nudge});
  }
  Land land{Grid::covering(bounds({&corners, 1}), resolution_deg)};
  land.cells.resize(land.grid.size());
  land.boundary_origin = "the cells that hold the weather's points";
  elevation_m.assign(land.cells.size(), std::nanf(""));
  for (size_t i = 0; i < points.size(); ++i) {
    const int cell = land.grid.cell_at(corners.rings[0][i]).value_or(0);
    land.cells[cell].inside_share = 1;
    if (std::isnan(elevation_m[cell])) elevation_m[cell] = static_cast<float>(points[i].elevation_m.value_or(NAN));
  }
  return land;
}

// `metres` is empty, or holds what the weather's points say.
void read_elevation(const Settings& elevation, std::vector<float> metres, Land& land) {
  const Range land_elevation_m = key_named("land.elevation").range;
  land.elevation_origin = "the weather's own";
  if (elevation && !elevation.is_table() && (elevation.is_number() || try_parse_number(elevation.text()))) {
    metres.assign(land.cells.size(), static_cast<float>(elevation.number(land_elevation_m)));
    land.elevation_origin = fmt::format("{} m everywhere", metres[0]);
  } else if (elevation) {
    const RasterName name = RasterName::from(elevation);
    metres = read_raster(name, land.grid, Resampling::mean, land_elevation_m, &land.remarks);
    land.elevation_origin = std::filesystem::path(name.path).filename();
    land.files.push_back(name.path);
  }
  metres.resize(land.cells.size(), std::nanf(""));

  std::vector<float> builtin;
  int borrowed = 0;
  for (int i = 0; i < land.grid.size(); ++i) {
    Cell& cell = land.cells[i];
    if (!cell.inside()) continue;
    if (std::isnan(metres[i])) {
      if (borrowed++ == 0) builtin = builtin_elevation_m(land.grid);
      metres[i] = builtin[i];
    }
    if (!(metres[i] >= land_elevation_m.low && metres[i] <= land_elevation_m.high)) {
      const LatLon centre = land.grid.centre(i);
      throw InputError(
          elevation ? elevation.place() : "",
          fmt::format("the cell at lat {:g}, lon {:g} has {}. Give `elevation` under [land], in metres "
                      "or as a raster of the land that covers the cell.",
                      centre.lat, centre.lon,
                      std::isnan(metres[i]) ? "no elevation" : fmt::format("an elevation of {:g}", metres[i])));
    }
    cell.elevation_m = metres[i];
    if (cell.elevation_m > 3000) cell.flags |= flag_high;
  }
  if (borrowed == std::ranges::count_if(land.cells, &Cell::inside)) {
    land.elevation_origin =
        elevation ? "built-in ETOPO5, as " + land.elevation_origin + " covers no cell" : "built-in ETOPO5";
  } else if (borrowed > 0) {
    land.elevation_origin += fmt::format(", and built-in ETOPO5 in {} cells without a value", borrowed);
  }
}

}  // namespace

Land read_land(const Settings& land, std::string_view country, double resolution_deg, const Agronomy& agronomy,
               const WeatherSource& weather) {
  Keyed(land, "land").check_all();
  std::vector<float> elevation_m;
  Land cells = land["boundary"] || land["bbox"] || !country.empty()
                   ? land_inside(land, country, resolution_deg)
                   : land_at_points(weather.points({-180, -90, 180, 90}), resolution_deg, elevation_m);
  read_elevation(land["elevation"], std::move(elevation_m), cells);
  read_soil(land["soil"], agronomy, cells);
  return cells;
}

}  // namespace sunlift
