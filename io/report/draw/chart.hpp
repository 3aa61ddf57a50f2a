// What the charts of an appraisal and of a field test share.
#pragma once

#include <cmath>

#include "engine/core/error.hpp"
#include "io/report/draw/canvas.hpp"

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
  if (!format) throw InputError(path, "a chart cannot be saved so. End the name in .png, .svg or .pdf.");
  return *format;
}

}  // namespace sunlift::economics
