#include "io/weather/monthly_field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/core/lazy.hpp"
#include "io/gis/raster.hpp"

namespace sunlift {
namespace {

// The area of the run is not known here, so the raster is read in blocks as places are asked for.
class MonthlyRaster {
 public:
  MonthlyRaster(RasterName name, Range range) : name_(std::move(name)), range_(range) {}

  Monthly at(LatLon point) const {
    const int row = std::clamp(static_cast<int>(std::floor(point.lat / block_deg)), -rows / 2, rows / 2 - 1);
    const int column = std::clamp(static_cast<int>(std::floor(point.lon / block_deg)), -rows, rows - 1);
    const Grid grid{static_cast<double>(block_deg) / side, row * side, column * side, side, side};
    const Block& block = blocks_[(row + rows / 2) * 2 * rows + column + rows].get([&] { return read(grid); });
    Monthly values;
    values.fill(std::nan(""));
    if (const std::optional<int> cell = grid.cell_at(point)) {
      for (size_t month = 0; month < values.size(); ++month) values[month] = block[month][*cell];
    }
    return values;
  }

 private:
  using Block = std::array<std::vector<float>, 12>;
  static constexpr int block_deg = 10;
  static constexpr int rows = 180 / block_deg;
  static constexpr int side = 100;

  [[nodiscard]] Block read(const Grid& grid) const {
    Block block;
    RasterName band = name_;
    for (band.band = 1; band.band <= 12; ++band.band) {
      block[band.band - 1] = read_raster(band, grid, Resampling::mean);
      for (const float value : block[band.band - 1]) {
        if (!(value < range_.low || value > range_.high)) continue;
        throw InputError(fmt::format("{}: band {}", band.path, band.band),
                         fmt::format("{:g} is not from {} to {}. Check the units and the value for no data.", value,
                                     range_.low, range_.high));
      }
    }
    return block;
  }

  RasterName name_;
  Range range_;
  std::array<Lazy<Block>, size_t{2} * rows * rows> blocks_;
};

}  // namespace

MonthlyField read_monthly_field(const Settings& setting, Range range, std::vector<std::string>& files) {
  if (!setting) return {};
  if (setting.is_text() || setting.is_table()) {
    const RasterName name = RasterName::from(setting);
    if (const int bands = raster_bands(name); bands != 12) {
      setting.fail(fmt::format("{} has {} bands. Give a raster of 12, January first.", name.path, bands));
    }
    files.push_back(name.path);
    return [raster = std::make_shared<MonthlyRaster>(name, range)](LatLon point) { return raster->at(point); };
  }
  Monthly values{};
  if (setting.items().size() != values.size()) {
    setting.fail(fmt::format("there are {} values. Give 12, January first, or a raster.", setting.items().size()));
  }
  std::ranges::transform(setting.items(), values.begin(), [&](const Settings& item) { return item.number(range); });
  return [values](LatLon) { return values; };
}

}  // namespace sunlift
