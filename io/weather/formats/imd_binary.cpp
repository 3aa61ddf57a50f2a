#include "io/weather/formats/imd_binary.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <filesystem>

#include "engine/core/error.hpp"
#include "io/store/descriptor.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/blocks.hpp"

namespace sunlift {
namespace {

static_assert(std::endian::native == std::endian::little, "IMD's floats are read as they lie");

// Float32 [day][row][column], from the south-west.
struct ImdGrid {
  bool is_rain;
  double step_deg;
  size_t rows;
  size_t columns;
  LatLon first;

  [[nodiscard]] std::uint64_t bytes(int days) const { return days * rows * columns * sizeof(float); }

  // Some files that IMD has served have one value more, at the start.
  [[nodiscard]] bool fits(std::uint64_t size, int days) const {
    return size == bytes(days) || size == bytes(days) + sizeof(float);
  }
  [[nodiscard]] std::string name() const {
    return fmt::format("{}° {}", step_deg, first.lat < 0 ? "satellite rain" : is_rain ? "rain" : "temperature");
  }
};

constexpr std::array<ImdGrid, 6> imd_grids{{
    {false, 1, 31, 31, {7.5, 67.5}},
    {false, 0.5, 61, 61, {7.5, 67.5}},
    {true, 1, 33, 35, {6.5, 66.5}},
    {true, 0.5, 65, 69, {6.5, 66.5}},
    {true, 0.25, 129, 135, {6.5, 66.5}},
    {true, 0.25, 281, 241, {-30, 50}},  // merged with the GPM satellites
}};

class ImdSeries final : public Series {
 public:
  ImdSeries(const ImdGrid& grid, std::uint64_t start) : grid_(grid), start_(start) {}

  void read(const Selection& selection, size_t first, std::span<float> values) const override {
    const Descriptor file(path, O_RDONLY);
    const size_t per_day = grid_.rows * grid_.columns;
    const size_t width = selection.columns.size();
    const size_t wanted = (selection.rows.size() - 1) * grid_.columns + width;
    const size_t corner = selection.rows.front() * grid_.columns + selection.columns.front();
    // Where little lies between the days' rows, reading through it is cheaper than another system call.
    constexpr size_t cheap_gap = 1024;
    constexpr size_t buffer_values = 32768;
    const size_t days_at_once = per_day - wanted < cheap_gap ? std::max<size_t>(1, buffer_values / per_day) : 1;
    const size_t days = values.size() / selection.size();
    const float fill = grid_.is_rain ? -999.0F : 99.9F;
    std::vector<float> buffer((days_at_once - 1) * per_day + wanted);
    float* out = values.data();
    for (size_t day = 0; day < days; day += days_at_once) {
      const size_t count = std::min(days_at_once, days - day);
      const size_t bytes = ((count - 1) * per_day + wanted) * sizeof(float);
      const auto offset = static_cast<off_t>(start_ + ((first + day) * per_day + corner) * sizeof(float));
      if (::pread(file.number(), buffer.data(), bytes, offset) != static_cast<ssize_t>(bytes)) {
        throw InputError(path, "it cannot be read to its end. Check that nothing is changing it.");
      }
      for (size_t i = 0; i < count; ++i) {
        for (size_t row = 0; row < selection.rows.size(); ++row, out += width) {
          const float* const in = &buffer[i * per_day + row * grid_.columns];
          for_each_in_blocks(width, [=](size_t j) { out[j] = in[j] == fill ? no_value : in[j]; });
        }
      }
    }
  }

 private:
  ImdGrid grid_;
  std::uint64_t start_;
};

class ImdFile final : public WeatherFile {
 public:
  ImdFile(const std::string& name, const ImdGrid& grid, std::uint64_t bytes, Date first, int days)
      : series_(grid, bytes - grid.bytes(days)), is_rain_(grid.is_rain) {
    series_.path = path = name;
    series_.field = {"IMD " + grid.name(), grid.is_rain ? "mm" : "°C"};
    fields = {series_.field};
    for (size_t i = 0; i < grid.rows; ++i) series_.layout.lats.push_back(grid.first.lat + i * grid.step_deg);
    for (size_t i = 0; i < grid.columns; ++i) series_.layout.lons.push_back(grid.first.lon + i * grid.step_deg);
    for (std::int64_t day = 0; day < days; ++day)
      series_.minutes.push_back((day_number(first) + day) * minutes_per_day);
  }

  [[nodiscard]] std::shared_ptr<Series> open(const Field& field, Variable variable) const override {
    if (is_rain_ ? variable != Variable::rain : variable > Variable::tmin) {
      throw InputError(path,
                       fmt::format("it is given for {}, but by its size is {}. Check whether the files are swapped.",
                                   name_of(variable), field.name));
    }
    return std::make_shared<ImdSeries>(series_);
  }

 private:
  ImdSeries series_;
  bool is_rain_;
};

std::vector<std::string> digit_groups(std::string_view text) {
  std::vector<std::string> groups;
  while (!text.empty()) {
    take_while(text, [](char c) { return !is_digit(c); });
    if (!text.empty()) groups.emplace_back(take_while(text, is_digit));
  }
  return groups;
}

std::optional<int> year_in_name(const std::vector<std::string>& groups) {
  std::optional<int> year;
  for (const std::string& digits : groups) {
    if (digits.size() != 4 || digits < "1850" || digits > "2200") continue;
    if (year && *year != std::stoi(digits)) return std::nullopt;
    year = std::stoi(digits);
  }
  return year;
}

// As in max31012020.grd and rain_ind0.25_20_01_31.grd.
std::optional<Date> day_in_name(const std::vector<std::string>& groups) {
  std::vector<Date> readings;
  if (!groups.empty() && groups.back().size() == 8) {
    const int number = std::stoi(groups.back());
    readings = {{number % 10000, number / 10000 % 100, number / 1000000},
                {number / 10000, number / 100 % 100, number % 100}};
  } else if (const size_t n = groups.size();
             n >= 3 && groups[n - 3].size() == 2 && groups[n - 2].size() == 2 && groups[n - 1].size() == 2) {
    readings = {{2000 + std::stoi(groups[n - 3]), std::stoi(groups[n - 2]), std::stoi(groups[n - 1])}};
  }
  const auto found = std::ranges::find_if(readings, [](Date date) { return date.year >= 1900 && is_valid(date); });
  return found == readings.end() ? std::nullopt : std::optional(*found);
}

}  // namespace

bool is_imd_year_size(std::uint64_t bytes) {
  return std::ranges::any_of(imd_grids,
                             [&](const ImdGrid& grid) { return grid.fits(bytes, 365) || grid.fits(bytes, 366); });
}

std::unique_ptr<WeatherFile> open_imd_binary(const std::string& path, std::uint64_t bytes, std::optional<int> year) {
  const std::vector<std::string> groups = digit_groups(std::filesystem::path(path).stem().string());
  const std::optional<Date> day = is_imd_year_size(bytes) ? std::nullopt : day_in_name(groups);
  if (!year) year = year_in_name(groups);
  if (!year && !day) {
    throw InputError(path, fmt::format("an IMD grid holds no dates, and this one's name gives no year ({} bytes). Name "
                                       "it like tmax_2018.GRD.",
                                       bytes));
  }
  const Date first = day.value_or(Date{year.value_or(0), 1, 1});
  const int days = day ? 1 : days_in_year(first.year);
  std::string expected;
  for (const ImdGrid& grid : imd_grids) {
    if (grid.fits(bytes, days)) return std::make_unique<ImdFile>(path, grid, bytes, first, days);
    expected += fmt::format("{}{} ({})", expected.empty() ? "" : ", ", grid.bytes(days), grid.name());
  }
  throw InputError(path, fmt::format("it has {} bytes, but an IMD grid of {} has {}. {}", bytes,
                                     day ? "one day" : fmt::format("the {} days of {}", days, first.year), expected,
                                     is_imd_year_size(bytes) ? "It is another year's file." : "Download it again."));
}

}  // namespace sunlift
