// Writing the names of regions on a map, where they fit.
#pragma once

#include <string>
#include <vector>

#include "io/report/draw/canvas.hpp"

namespace sunlift {

struct NamedShape {
  std::string name;
  draw::Shape shape;
};

/// `major` goes first, and each group from its largest shape down. A name is left out if it would cover another, or
/// dwarf its shape. Those of `minor` must lie almost wholly within theirs.
void draw_place_names(draw::Canvas& canvas, const std::vector<NamedShape>& major, const std::vector<NamedShape>& minor,
                      const draw::Rect& frame);

}  // namespace sunlift
