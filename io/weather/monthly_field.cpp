#include "io/weather/monthly_field.hpp"

#include <fmt/format.h>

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
    const int row = row_of(point.lat);
    const int column = column_of(point.lon);
    const Grid grid = grid_of(row, column);
    const Block& block = blocks_[(row + rows / 2) * 2 * rows + column + rows].get([&] { return read(grid); });
    Monthly values;
    values.fill(std::nan(""));
    if (const std::optional<int> cell = grid.cell_at(point)) {
      for (size_t month = 0; month < values.size(); ++month) values[month] = block[month][*cell];
    }
    return values;
  }

  // Block by block, as what counts as a code for no data depends on the values beside it.
  [[nodiscard]] Remarks remarks(const Box& area) const {
    constexpr double inwards_deg = 1e-6;
    Remarks found;
    for (int row = row_of(area.south); row <= row_of(area.north - inwards_deg); ++row) {
      for (int column = column_of(area.west); column <= column_of(area.east - inwards_deg); ++column) {
        for (int month = 1; month <= 12; ++month) read_month(month, grid_of(row, column), &found);
      }
    }
    return found;
  }

 private:
  using Block = std::array<std::vector<float>, 12>;
  static constexpr int block_deg = 10;
  static constexpr int rows = 180 / block_deg;
  static constexpr int side = 100;

  static int row_of(double lat) {
    return std::clamp(static_cast<int>(std::floor(lat / block_deg)), -rows / 2, rows / 2 - 1);
  }
  static int column_of(double lon) {
    return std::clamp(static_cast<int>(std::floor(lon / block_deg)), -rows, rows - 1);
  }
  static Grid grid_of(int row, int column) {
    return {static_cast<double>(block_deg) / side, row * side, column * side, side, side};
  }

  std::vector<float> read_month(int month, const Grid& grid, Remarks* remarks) const {
    RasterName band = name_;
    band.band = month;
    return read_raster(band, grid, Resampling::mean, range_, remarks);
  }

  [[nodiscard]] Block read(const Grid& grid) const {
    Block block;
    for (int month = 1; month <= 12; ++month) {
      block[month - 1] = read_month(month, grid, nullptr);
      for (const float value : block[month - 1]) {
        if (!(value < range_.low || value > range_.high)) continue;
        throw InputError(
            fmt::format("{}: band {}", name_.path, month),
            fmt::format("{:g} is not from {} to {}. Check the units, or give `nodata` if it stands for none.", value,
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

Remarks monthly_field_remarks(const Settings& setting, Range range, const Box& area) {
  if (!setting.is_text() && !setting.is_table()) return {};
  Remarks remarks = MonthlyRaster(RasterName::from(setting), range).remarks(area);
  // A wrong unit would be told once for each month and block.
  constexpr size_t most_warnings = 4;
  remarks.warnings.resize(std::min(remarks.warnings.size(), most_warnings));
  return remarks;
}

}  // namespace sunlift
