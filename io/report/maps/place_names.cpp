#include "io/report/maps/place_names.hpp"

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

using Line = std::vector<draw::Point>;

struct Label {
  double area = 0;
  draw::Point centre;
  const Line* ring = nullptr;  // the largest
  const std::string* name = nullptr;
};

std::vector<Label> labels_of(const std::vector<NamedShape>& shapes) {
  std::vector<Label> labels;
  for (const auto& [name, shape] : shapes) {
    Label largest;
    for (const Line& ring : shape) {
      Label part{.ring = &ring, .name = &name};
      for (size_t i = 0, last = ring.size() - 1; i < ring.size(); last = i++) {
        const double cross = (ring[i].x * ring[last].y - ring[last].x * ring[i].y) / 2;
        part.area += cross;
        part.centre = {part.centre.x + (ring[i].x + ring[last].x) * cross / 3,
                       part.centre.y + (ring[i].y + ring[last].y) * cross / 3};
      }
      if (part.area > largest.area)
        largest = {part.area, {part.centre.x / part.area, part.centre.y / part.area}, &ring, &name};
    }
    if (largest.ring != nullptr) labels.push_back(largest);
  }
  std::ranges::stable_sort(labels, std::greater{}, &Label::area);
  return labels;
}

bool holds(const Line& ring, draw::Point point) {
  bool is_inside = false;
  for (size_t i = 0, last = ring.size() - 1; i < ring.size(); last = i++) {
    const draw::Point a = ring[i];
    const draw::Point b = ring[last];
    if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y))
      is_inside = !is_inside;
  }
  return is_inside;
}

bool touch(const draw::Rect& one, const draw::Rect& other) {
  return one.x < other.right() && other.x < one.right() && one.y < other.bottom() && other.y < one.bottom();
}

class NameWriter {
 public:
  NameWriter(draw::Canvas& canvas, const draw::Rect& frame) : canvas_(canvas), frame_(frame) {}

  /// `within` is the share of the name's width that must lie in its shape. If that is most of it, only the centre is
  /// tried.
  void write(const Label& label, const draw::TextStyle& style, double within) {
    const draw::Size size = canvas_.measure(*label.name, style);
    const double step = std::sqrt(label.area) / 6;
    // The centre of a bent shape may be outside it, or taken.
    for (const auto& [right, down] : {std::pair{0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {0, 2}, {0, -2}}) {
      if (within > 0.75 && (right != 0 || down != 0)) return;
      const draw::Point at{label.centre.x + right * step, label.centre.y + down * step};
      const draw::Rect box{at.x - size.width / 2 - 1.5, at.y - size.height / 2, size.width + 3, size.height};
      const auto is_held = [&](double side) {
        return holds(*label.ring, {at.x + side * within * size.width / 2, at.y});
      };
      if (!is_held(-1) || !is_held(0) || !is_held(1) || !touch(box, frame_)) continue;
      if (std::ranges::any_of(taken_, [&](const draw::Rect& other) { return touch(box, other); })) continue;
      taken_.push_back(box);
      canvas_.fill(box, {0xFFFFFF, 0.75});
      canvas_.text(at, *label.name, style);
      return;
    }
  }

 private:
  draw::Canvas& canvas_;
  draw::Rect frame_;
  std::vector<draw::Rect> taken_;
};

}  // namespace

void draw_place_names(draw::Canvas& canvas, const std::vector<NamedShape>& major, const std::vector<NamedShape>& minor,
                      const draw::Rect& frame) {
  NameWriter writer(canvas, frame);
  const double size = frame.width < 400 ? 6 : 7.5;
  draw::TextStyle style{.size = size,
                        .bold = !minor.empty(),
                        .align = draw::Align::centre,
                        .width = 9 * size,
                        .max_lines = 3,
                        .middle = true};
  for (const Label& label : labels_of(major)) {
    if (label.area > 6 * size * size) writer.write(label, style, 0);
  }
  style.bold = false;
  style.size -= 1;
  // Among hundreds, or on a small map, a few more names would only hide the colours.
  const bool are_many = minor.size() > (frame.width < 400 ? 50 : 100);
  for (const Label& label : labels_of(minor)) {
    if (label.area > (are_many ? 9 : 3) * size * size) writer.write(label, style, are_many ? 0.9 : 0.5);
  }
}

}  // namespace sunlift
