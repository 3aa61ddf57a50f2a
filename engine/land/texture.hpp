// The USDA soil texture triangle.
#pragma once

#include <array>
#include <string_view>

namespace sunlift {

/// In the order in which STATSGO and GLDAS number them from 1.
inline constexpr std::array<std::string_view, 12> usda_textures{
    "sand",      "loamy sand", "sandy loam", "silt loam", "silt", "loam", "sandy clay loam", "silty clay loam",
    "clay loam", "sandy clay", "silty clay", "clay"};

/// By the class definitions of the USDA Soil Survey Manual.
constexpr std::string_view usda_texture(double sand_pct, double clay_pct) {
  const double silt_pct = 100 - sand_pct - clay_pct;
  if (silt_pct + 1.5 * clay_pct < 15) return "sand";
  if (silt_pct + 2 * clay_pct < 30) return "loamy sand";
  if (clay_pct >= 35 && sand_pct > 45) return "sandy clay";
  if (clay_pct >= 40) return silt_pct >= 40 ? "silty clay" : "clay";
  if (clay_pct >= 20 && sand_pct > 45 && silt_pct < 28) return "sandy clay loam";
  if (clay_pct >= 27) return sand_pct > 20 ? "clay loam" : "silty clay loam";
  if (silt_pct >= 50) return silt_pct >= 80 && clay_pct < 12 ? "silt" : "silt loam";
  return clay_pct >= 7 && sand_pct <= 52 ? "loam" : "sandy loam";
}

}  // namespace sunlift
