// Charts of lines or points, and what other charts share with them.
#pragma once

#include <cmath>

#include "engine/core/error.hpp"
#include "io/report/draw/canvas.hpp"

namespace sunlift {

/// The smallest of 1, 2 or 5 times a power of ten that is at least `rough`, which is above 0.
double round_step(double rough);

/// The decimal places that tell multiples of `step` apart.
int decimals_for(double step);

struct Chart {
  struct Series {
    std::string name;
    draw::Colour colour;
    std::vector<draw::Point> points;  // one whose y is NaN is not drawn
  };
  std::string heading;  // what is plotted, with its unit
  std::string across;
  std::vector<Series> series;
  bool joined = true;
  bool from_zero = true;            // across; upward it always starts there
  std::vector<std::string> labels;  // of the positions 0, 1, 2 … across, if those are not amounts
};

void draw_chart(draw::Canvas& canvas, const draw::Rect& area, const Chart& chart);

}  // namespace sunlift

namespace sunlift::economics {

// Okabe and Ito's colours, which colour-blind readers can tell apart.
inline constexpr draw::Colour chart_blue{0x0072B2};
inline constexpr draw::Colour chart_orange{0xE69F00};
inline constexpr draw::Colour chart_green{0x009E73};

/// From 0, in about five round steps.
struct Axis {
  explicit Axis(double largest) {
    const double span = largest > 0 && std::isfinite(largest) ? largest : 1;
    const double unit = std::pow(10, std::floor(std::log10(span / 5)));
    step = unit * (span / unit <= 6 ? 1 : span / unit <= 12 ? 2 : span / unit <= 30 ? 5 : 10);
    steps = static_cast<int>(std::ceil(span / step));
  }

  [[nodiscard]] double share(double value) const { return value / (step * steps); }

  double step;
  int steps;
};

inline draw::Format chart_format(const std::string& path) {
  const std::optional<draw::Format> format = draw::format_of(path);
  if (!format) throw InputError(path, "this is not the name of a picture. End it in .png, .svg or .pdf.");
  return *format;
}

}  // namespace sunlift::economics
