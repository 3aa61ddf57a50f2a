#include "io/gis/builtin_raster.hpp"

#include <charconv>
#include <cmath>
#include <map>
#include <sstream>
#include <stdexcept>

#include "io/text/embedded.hpp"

namespace sunlift {

Pixels builtin_pixels(const std::string& file) {
  std::string_view text = embedded_config(file);
  std::map<std::string, double> header;
  for (; text.front() >= 'a'; text.remove_prefix(text.find('\n') + 1)) {
    std::istringstream line(std::string(text.substr(0, text.find('\n'))));
    line.imbue(std::locale::classic());
    std::string name;
    line >> name;
    line >> header[name];
  }
  Pixels pixels{.step_deg = header.at("cellsize"),
                .rows = static_cast<int>(header.at("nrows")),
                .columns = static_cast<int>(header.at("ncols"))};
  const auto edge = [&](const std::string& axis) {
    return header.contains(axis + "llcorner") ? header[axis + "llcorner"]
                                              : header.at(axis + "llcenter") - pixels.step_deg / 2;
  };
  pixels.west = edge("x");
  pixels.north = edge("y") + pixels.rows * pixels.step_deg;
  pixels.values.resize(static_cast<size_t>(pixels.rows) * pixels.columns);
  const double no_data = header.at("nodata_value");
  const char* next = text.data();
  for (float& pixel : pixels.values) {
    int value = 0;
    const auto [end, error] = std::from_chars(next, text.data() + text.size(), value);
    if (error != std::errc{} || end == text.data() + text.size())
      throw std::logic_error("configs/" + file + " is cut short");
    pixel = value == no_data ? std::nanf("") : static_cast<float>(value);
    next = end + 1;
  }
  return pixels;
}

std::vector<float> builtin_elevation_m(const Grid& grid) {
  std::vector<float> metres = builtin_pixels("land/elevation.asc").mean_by_cell(grid);
  constexpr Box covered{66, 5, 99, 38};
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (std::isnan(metres[cell]) && covered.contains(grid.centre(cell))) metres[cell] = 0;
  }
  return metres;
}

}  // namespace sunlift
