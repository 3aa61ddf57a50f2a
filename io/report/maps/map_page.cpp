// A page with a map of cells or of regions, its legend and its scale.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/land/overlap.hpp"
#include "io/report/maps/legend.hpp"
#include "io/report/maps/page.hpp"
#include "io/report/maps/place_names.hpp"
#include "io/report/programme/figures.hpp"

namespace sunlift {
namespace {

constexpr double legend_row_gap = 4;
constexpr draw::Colour no_data_grey{0xC4C8CC};
constexpr draw::Colour redesign_ground{0xFFFFFF};
constexpr draw::Pen redesign_pen{{0xB2182B}, 0.9};
constexpr double redesign_spacing = 4;

// Douglas and Peucker's simplification: adds to `kept` the points after the first that the eye could miss.
void simplify(std::span<const draw::Point> line, std::vector<draw::Point>& kept) {
  constexpr double tolerance = 0.3;
  const draw::Point from = line.front();
  const draw::Point along{line.back().x - from.x, line.back().y - from.y};
  const double length_squared = std::max(along.x * along.x + along.y * along.y, 1e-12);
  size_t farthest = 0;
  double most_squared = tolerance * tolerance;
  for (size_t i = 1; i + 1 < line.size(); ++i) {
    const draw::Point offset{line[i].x - from.x, line[i].y - from.y};
    const double share = std::clamp((offset.x * along.x + offset.y * along.y) / length_squared, 0.0, 1.0);
    const draw::Point aside{offset.x - share * along.x, offset.y - share * along.y};
    if (aside.x * aside.x + aside.y * aside.y <= most_squared) continue;
    most_squared = aside.x * aside.x + aside.y * aside.y;
    farthest = i;
  }
  if (farthest == 0) return kept.push_back(line.back());
  simplify(line.first(farthest + 1), kept);
  simplify(line.subspan(farthest), kept);
}

// Plate carrée, true to scale along the middle latitude.
class Projection {
 public:
  Projection(const ScenarioMap& map, draw::Size room) {
    const Grid& grid = map.study().land.grid;
    for (int cell = 0; cell < grid.size(); ++cell) {
      if (!map.covers(cell)) continue;
      const Box box = grid.box(cell);
      box_ = {std::min(box_.west, box.west), std::min(box_.south, box.south), std::max(box_.east, box.east),
              std::max(box_.north, box.north)};
    }
    if (!map.territory->is_whole()) {
      std::vector<Region> shown;
      for (const int region : listed_regions(map)) shown.push_back(map.territory->regions[region]);
      const Box own = bounds(shown);
      box_ = {std::max(box_.west, own.west), std::max(box_.south, own.south), std::min(box_.east, own.east),
              std::min(box_.north, own.north)};
    }
    const double squeeze = std::cos((box_.south + box_.north) / 2 * std::numbers::pi / 180);
    per_lat_ = std::min(room.width / ((box_.east - box_.west) * squeeze), room.height / (box_.north - box_.south));
    per_lon_ = per_lat_ * squeeze;
  }

  [[nodiscard]] draw::Size size() const {
    return {(box_.east - box_.west) * per_lon_, (box_.north - box_.south) * per_lat_};
  }
  [[nodiscard]] double points_per_km() const { return per_lat_ / (earth_radius_km * std::numbers::pi / 180); }
  [[nodiscard]] draw::Point at(LatLon point) const {
    return {origin.x + (point.lon - box_.west) * per_lon_, origin.y + (box_.north - point.lat) * per_lat_};
  }

  /// Without the points that make no visible difference.
  [[nodiscard]] draw::Shape shape(const Region& region) const {
    constexpr size_t stretch = 256;  // bounds the time and the depth of simplify()
    draw::Shape shape;
    std::vector<draw::Point> points;
    for (const Ring& ring : region.rings) {
      points.clear();
      for (size_t i = 0; !ring.empty() && i <= ring.size(); ++i) points.push_back(at(ring[i % ring.size()]));
      std::vector<draw::Point>& kept = shape.emplace_back();
      for (size_t first = 0; first + 1 < points.size(); first += stretch) {
        simplify(std::span(points).subspan(first, std::min(stretch + 1, points.size() - first)), kept);
      }
    }
    return shape;
  }

  draw::Point origin;

 private:
  Box box_{180, 90, -180, -90};
  double per_lat_ = 0;
  double per_lon_ = 0;
};

// The legend's classes, and after them two more: redesign, and no data.
class MapPainter {
 public:
  MapPainter(const ScenarioMap& map, MapContent content)
      : map_(map),
        content_(std::move(content)),
        legend_(content_.layer, content_.is_difference),
        legend_width_(content_.room.width < body_width ? 140 : 176),
        legend_text_{
            .size = content_.room.width < body_width ? 9.0 : 10.0, .width = legend_width_ - 50, .max_lines = 3},
        projection_(map, {content_.room.width - legend_width_ - 10, content_.room.height}) {
    const size_t items = content_.by_region ? map.territory->regions.size() : map.cell_farms.size();
    const Legend values = legend_;
    legend_.classes.push_back({0, "redesign", redesign_ground});
    legend_.classes.push_back({0, content_.missing_label, no_data_grey});
    counts_.resize(legend_.classes.size());
    std::vector<bool> is_listed(map.regions.size());
    for (const int region : listed_regions(map)) is_listed[region] = true;
    for (size_t item = 0; item < items; ++item) {
      const double value = content_.layer.values[item];
      const bool is_redesign = !content_.redesign.empty() && content_.redesign[item];
      const size_t index = std::isfinite(value) ? values.class_of(value) : redesign_class() + (is_redesign ? 0 : 1);
      const bool is_shown = content_.by_region ? is_listed[item] : map.covers(item);
      item_classes_.push_back(is_shown ? static_cast<int>(index) : -1);
      if (is_shown) ++counts_[index];
    }
  }

  [[nodiscard]] double height() const {
    double legend_height = 90;
    for (size_t i = 0; i < counts_.size(); ++i) {
      if (is_in_legend(i)) legend_height += text_size(legend_.classes[i].label, legend_text_).height + legend_row_gap;
    }
    return std::max(projection_.size().height, legend_height);
  }

  void draw(draw::Canvas& canvas, const draw::Rect& area) {
    const draw::Size size = projection_.size();
    projection_.origin = {area.x + (area.width - legend_width_ - 10 - size.width) / 2, area.y};
    std::vector<draw::Shape> regions;
    draw::Shape outlines;
    for (int region = 0; region < map_.territory->elsewhere(); ++region) {
      regions.push_back(map_.territory->shows(region) ? projection_.shape(map_.territory->regions[region])
                                                      : draw::Shape());
      outlines.insert(outlines.end(), regions.back().begin(), regions.back().end());
    }
    const draw::Rect frame{projection_.origin.x - 1, projection_.origin.y - 1, size.width + 2, size.height + 2};
    canvas.clip({draw::corners(frame)});
    const std::vector<draw::Shape> shapes = content_.by_region ? region_shapes(regions) : cell_shapes();
    for (size_t i = 0; i < shapes.size(); ++i) fill_class(canvas, shapes[i], i);
    // The clip's soft edge is painted over too.
    canvas.unclip();
    canvas.clip({draw::corners({frame.x - 1, frame.y - 1, frame.width + 2, frame.height + 2})});
    if (!content_.by_region && regions_cover_the_land()) {
      // The frame runs clockwise and land the other way, so this whitens all but the land. A clip would be slower.
      draw::Shape surround = outlines;
      surround.push_back(draw::corners({frame.x - 2, frame.y - 2, frame.width + 4, frame.height + 4}));
      canvas.fill(surround, draw::white);
    }
    const std::vector<NamedShape> states = state_shapes();
    const bool are_many = listed_regions(map_).size() > 100;
    canvas.stroke(outlines, {{0x1F2933, are_many ? 0.4 : 0.8}, are_many ? 0.2 : states.empty() ? 0.55 : 0.35});
    for (const NamedShape& state : states) canvas.stroke(state.shape, {{0x1F2933, 0.9}, are_many ? 0.6 : 1});
    canvas.unclip();
    draw_names(canvas, regions, states, frame);
    draw_legend(canvas, {area.right() - legend_width_, area.y + 4});
    draw_scale(canvas, {area.right() - legend_width_, area.bottom() - 8});
  }

 private:
  [[nodiscard]] size_t redesign_class() const { return legend_.classes.size() - 2; }
  [[nodiscard]] bool is_in_legend(size_t index) const { return index < redesign_class() || counts_[index] > 0; }

  // If so, cells are trimmed to the coast and the border.
  [[nodiscard]] bool regions_cover_the_land() const {
    double all_km2 = 0;
    double elsewhere_km2 = 0;
    for (const Piece& piece : map_.territory->pieces) {
      if (piece.cell != no_cell) all_km2 += piece.area_km2;
      if (piece.region == map_.territory->elsewhere()) elsewhere_km2 += piece.area_km2;
    }
    return elsewhere_km2 < 0.01 * all_km2;
  }

  [[nodiscard]] std::vector<draw::Shape> region_shapes(const std::vector<draw::Shape>& regions) const {
    std::vector<draw::Shape> shapes(counts_.size());
    for (size_t region = 0; region < regions.size(); ++region) {
      if (item_classes_[region] >= 0)
        std::ranges::copy(regions[region], std::back_inserter(shapes[item_classes_[region]]));
    }
    return shapes;
  }

  // Neighbours of one class in a row are one rectangle. A hair of overlap keeps seams from showing.
  [[nodiscard]] std::vector<draw::Shape> cell_shapes() const {
    constexpr double hair = 0.12;
    const Grid& grid = map_.study().land.grid;
    std::vector<draw::Shape> shapes(counts_.size());
    for (int first = 0, last = 0; first < grid.size(); first = ++last) {
      while ((last + 1) % grid.columns != 0 && item_classes_[last + 1] == item_classes_[first]) ++last;
      if (item_classes_[first] < 0) continue;
      const draw::Point from = projection_.at({grid.box(first).north, grid.box(first).west});
      const draw::Point to = projection_.at({grid.box(last).south, grid.box(last).east});
      shapes[item_classes_[first]].push_back(
          draw::corners({from.x - hair, from.y - hair, to.x - from.x + 2 * hair, to.y - from.y + 2 * hair}));
    }
    return shapes;
  }

  void fill_class(draw::Canvas& canvas, const draw::Shape& shape, size_t index) const {
    canvas.fill(shape, legend_.classes[index].colour);
    if (index == redesign_class()) canvas.hatch(shape, redesign_pen, redesign_spacing);
  }

  // The built-in states, around the built-in districts.
  [[nodiscard]] std::vector<NamedShape> state_shapes() const {
    std::vector<NamedShape> states;
    if (map_.division != Division::district) return states;
    const Territory& territory = *map_.territory;
    std::map<std::string, bool> are_whole;
    for (int region = 0; region < territory.elsewhere(); ++region) {
      bool& is_whole = are_whole.emplace(territory.parents[region], true).first->second;
      is_whole = is_whole && territory.shows(region);
    }
    for (const Region& state : builtin_regions(map_.types.front().tables().country).regions()) {
      if (are_whole[state.name]) states.push_back({state.name, projection_.shape(state)});
    }
    return states;
  }

  void draw_names(draw::Canvas& canvas, const std::vector<draw::Shape>& regions, const std::vector<NamedShape>& states,
                  const draw::Rect& frame) const {
    std::vector<NamedShape> own;
    for (const int region : listed_regions(map_)) {
      if (region != map_.territory->elsewhere()) own.push_back({map_.territory->regions[region].name, regions[region]});
    }
    const bool are_many = own.size() > 100;
    // A map of cells is named only where it is close enough to find a district on.
    if (!content_.by_region && (are_many || map_.division != Division::district)) return;
    if (!are_many && map_.division != Division::district) return draw_place_names(canvas, own, {}, frame);
    draw_place_names(canvas, are_many ? states : std::vector<NamedShape>(), own, frame);
  }

  void draw_legend(draw::Canvas& canvas, draw::Point at) const {
    const draw::TextStyle share_style{.size = 9, .colour = draw::muted, .align = draw::Align::right};
    canvas.text({at.x + legend_width_, at.y + 2}, content_.by_region ? region_word(map_) + "s" : "cells", share_style);
    at.y +=
        canvas.text(at, legend_.unit, {.size = 11, .bold = true, .width = legend_width_ - 46, .max_lines = 2}).height +
        6;
    for (size_t i = 0; i < counts_.size(); ++i) {
      if (!is_in_legend(i)) continue;
      const draw::Shape swatch{draw::corners({at.x, at.y + 0.5, 18, 13})};
      fill_class(canvas, swatch, i);
      canvas.stroke(swatch, {draw::muted, 0.4});
      canvas.text({at.x + legend_width_, at.y + 1}, grouped(counts_[i]), share_style);
      at.y += canvas.text({at.x + 25, at.y}, legend_.classes[i].label, legend_text_).height + legend_row_gap;
    }
    if (counts_[redesign_class()] == 0) return;
    canvas.text({at.x, at.y + 2}, content_.redesign_words,
                {.size = 8.5, .colour = draw::muted, .width = legend_width_});
  }

  void draw_scale(draw::Canvas& canvas, draw::Point at) const {
    const double km = round_step(45 / projection_.points_per_km());
    const double right = at.x + km * projection_.points_per_km();
    canvas.line(std::array<draw::Point, 4>{{{at.x, at.y - 4}, at, {right, at.y}, {right, at.y - 4}}},
                {draw::muted, 0.8});
    canvas.text({right + 5, at.y - 2}, fmt::format("{:g} km", km), {.size = 9, .colour = draw::muted, .middle = true});
  }

  const ScenarioMap& map_;
  MapContent content_;
  Legend legend_;
  double legend_width_;
  draw::TextStyle legend_text_;
  Projection projection_;
  std::vector<int> item_classes_;  // -1 outside the boundary
  std::vector<size_t> counts_;
};

}  // namespace

Page map_page(std::string title, std::string subtitle, const ScenarioMap& map, MapContent content) {
  const auto painter = std::make_shared<MapPainter>(map, std::move(content));
  return {std::move(title), std::move(subtitle), painter->height(),
          [painter](draw::Canvas& canvas, const draw::Rect& area) { painter->draw(canvas, area); }, &map};
}

}  // namespace sunlift
