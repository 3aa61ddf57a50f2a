#include "engine/weather/climate_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/core/error.hpp"
#include "engine/weather/point_climate.hpp"
#include "engine/weather/stencil.hpp"

namespace sunlift {
namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();
constexpr double hills_m = 700;
constexpr double mountain_m = 2000;  // the climatology knows no rain shadows
constexpr size_t few_stations = 50;  // among more, some are truly extreme
constexpr std::string_view overrule = "If the values are right, set check_climate = false under [weather].";

struct Band {
  double low = -no_limit;
  double high = no_limit;

  [[nodiscard]] bool holds(double value) const { return value >= low && value <= high; }
  [[nodiscard]] Band widened(double by) const { return {low - by, high + by}; }
};

// One figure for a point's weather, and what may be said of it.
struct Level {
  const PointClimate* point = nullptr;
  double value = 0;
  double usual = 0;
  Band likely;    // another unit is the cause only if it brings the value here
  Band ordinary;  // beyond it there is a warning
  Band credible;  // and beyond this, a refusal

  [[nodiscard]] double distance(double other) const {
    return other > 0 ? std::abs(std::log(other / usual)) : std::abs(other - usual);
  }
};

struct OtherUnit {
  Variable variable;
  std::string_view units;
  std::string_view meaning;
  Scaling scaling;
};

constexpr auto other_units = std::to_array<OtherUnit>({
    {Variable::rain, "mm", "millimetres", {1}},
    {Variable::rain, "0.1 mm", "tenths of a millimetre", {0.1}},
    {Variable::rain, "in", "inches", {25.4}},
    {Variable::rain, "cm", "centimetres", {10}},
    {Variable::rain, "m", "metres", {1000}},
    {Variable::rain, "mm/h", "the mean of each hour's millimetres", {24}},
    {Variable::rain, "m/h", "the mean of each hour's metres", {24'000}},
    {Variable::rain, "mm/s", "millimetres a second", {86'400}},
    {Variable::tmax, "degC", "degrees Celsius", {1}},
    {Variable::tmax, "degF", "degrees Fahrenheit", {5 / 9.0, -160 / 9.0}},
    {Variable::tmax, "0.1 degC", "tenths of a degree Celsius", {0.1}},
    {Variable::radiation, "MJ/m2", "megajoules", {1}},
    {Variable::radiation, "kWh/m2", "kilowatt-hours", {3.6}},
    {Variable::radiation, "W/m2", "the mean of watts", {0.0864}},
    {Variable::radiation, "J/m2/h", "the mean of each hour's joules", {24e-6}},
    {Variable::vapour_pressure, "kPa", "kilopascals", {1}},
    {Variable::vapour_pressure, "hPa", "hectopascals", {0.1}},
});

bool is_temperature(Variable variable) { return variable == Variable::tmax || variable == Variable::tmin; }

// A station in the hills may stand far below the land around it, or far above.
Band usual_temperatures(const PointClimate& point, Variable variable, size_t month) {
  const double sea_level_c = (variable == Variable::tmax ? point.usual.tmax_c : point.usual.tmin_c)[month];
  const double highest_m = point.elevation_m + (point.knows_elevation || point.elevation_m < hills_m ? 300 : 2000);
  return {sea_level_c - lapse_c_per_m * highest_m, sea_level_c - lapse_c_per_m * 0.3 * point.elevation_m};
}

Level temperature_level(const PointClimate& point, Variable variable) {
  Band usual{0, 0};
  double days = 0;
  for (size_t month = 0; month < 12; ++month) {
    const Band own = usual_temperatures(point, variable, month);
    usual = {usual.low + own.low * point.days[month], usual.high + own.high * point.days[month]};
    days += point.days[month];
  }
  usual = {usual.low / days, usual.high / days};
  return {&point, point.mean(), (usual.low + usual.high) / 2, usual.widened(6), usual.widened(8), usual.widened(12)};
}

std::optional<Level> rain_level(const PointClimate& point, bool is_gauge) {
  if (point.yearly_totals.empty()) return std::nullopt;
  const double usual = point.usual.rain_mm;
  const bool is_high = point.elevation_m > mountain_m;
  // One sound year shows that the units are not too large. A drought has few storms, but not small ones.
  const double middle = point.yearly_totals[(point.yearly_totals.size() - 1) / 2].first;
  const double total = middle > usual ? middle : std::min(usual, point.yearly_totals.back().first);
  const bool has_storms = point.highest > usual / 40;
  // One gauge in the hills may catch far more than the land around it. Its tenths would be whole numbers.
  const double wettest = is_gauge && point.has_fractions && point.elevation_m > hills_m ? 10 : 5;
  return Level{&point,
               total,
               usual,
               {usual / (is_high ? 12 : 2.5), 2.5 * usual},
               {usual / (is_high ? 12 : 4), 3.5 * usual},
               {has_storms ? 0 : usual / (is_high ? 40 : 7), wettest * usual}};
}

// The climatology has only rain and temperature. The others vary little enough over the year and the region.
std::optional<Level> level_of(const PointClimate& point, Variable variable, bool is_station) {
  if (is_temperature(variable)) return temperature_level(point, variable);
  if (variable == Variable::rain) return rain_level(point, is_station);
  if (point.highest == 0) return std::nullopt;
  if (variable == Variable::radiation) return Level{&point, point.mean(), 18, {11, 27}, {10, 28}, {7.5}};
  if (variable == Variable::wind) return Level{&point, point.mean(), 2, {}, {0.15, 6.5}};
  const double thin = point.elevation_m > mountain_m ? 0.25 : 1;
  return Level{&point, point.mean(), 2 * thin, {0.7 * thin, 3.5}, {0.6 * thin, 3.8}, {0.35 * thin}};
}

std::string place_of(const PointClimate& point) {
  return fmt::format("{:g}°N {:g}°E", point.position.lat, point.position.lon);
}

std::vector<std::string> doubts_about_rain_years(const Level& level) {
  constexpr double sure_monsoon_mm = 200;
  const PointClimate& point = *level.point;
  std::vector<std::string> doubts;
  const auto tell = [&](int year, std::string_view what) {
    doubts.push_back(fmt::format("the rain of {} at {} {}", year, place_of(point), what));
  };
  if (const auto [mm, year] = point.yearly_totals.back(); mm > 5 * std::max(level.value, level.usual))
    tell(year, fmt::format("comes to {:.0f} mm, over five times that of the other years. Check its units.", mm));
  const auto& monsoons = point.monsoon_totals;
  if (!monsoons.empty() && monsoons.front().first == 0 && monsoons[monsoons.size() / 2].first > sure_monsoon_mm)
    tell(monsoons.front().second, "is 0 all through July and August. If it was not measured, empty those cells.");
  if (point.year_of_nines != 0)
    tell(point.year_of_nines, "is 99 or 99.9 mm on three days running. If it was not measured, empty those cells.");
  return doubts;
}

class SourceCheck {
 public:
  SourceCheck(const WeatherSource& source, Variable variable, std::vector<PointClimate> points)
      : source_(source), variable_(variable), points_(std::move(points)) {
    for (const PointClimate& point : points_) {
      if (const std::optional<Level> level = level_of(point, variable, !source.spacing())) levels_.push_back(*level);
    }
    std::ranges::stable_sort(levels_, {}, [&](const Level& level) {
      return is_temperature(variable) ? level.value - level.usual : level.value / level.usual;
    });
  }

  [[nodiscard]] bool is_ordinary() const { return !levels_.empty() && middle().ordinary.holds(middle().value); }

  void judge(std::vector<std::string>& warnings) const {
    constexpr size_t most_warnings = 5;
    if (levels_.empty()) return;
    const size_t before = warnings.size();
    judge_point(middle(), true, warnings);
    if (source_.spacing()) return;
    for (const Level& level : levels_) {
      const bool matters =
          levels_.size() <= few_stations || !level.credible.holds(level.value) || is_running(*level.point);
      if (&level != &middle() && matters) judge_point(level, levels_.size() <= few_stations, warnings);
    }
    if (const size_t found = warnings.size() - before; found > most_warnings) {
      warnings.resize(before + most_warnings);
      warnings.back() += fmt::format(" There are {} more such doubts.", found - most_warnings);
    }
  }

 private:
  [[nodiscard]] const Level& middle() const { return levels_[levels_.size() / 2]; }

  // After a wet day, more than half of all days are drier. A counter falls only when it starts again.
  [[nodiscard]] bool is_running(const PointClimate& point) const {
    const int all = point.rises + point.repeats + point.falls;
    return variable_ == Variable::rain && point.rises >= 2 * point.falls + 5 && 8 * point.falls < all &&
           5 * point.repeats > all;
  }

  [[nodiscard]] std::string finding(const Level& level) const {
    if (variable_ == Variable::rain) {
      return fmt::format("the rain at {} comes to {:.{}f} mm a year, where about {:.0f} is usual.",
                         place_of(*level.point), level.value, level.value < 10 ? 3 : 0,
                         std::round(level.usual / 50) * 50);
    }
    const std::string_view unit = is_temperature(variable_)          ? "°C"
                                  : variable_ == Variable::radiation ? "MJ/m²"
                                  : variable_ == Variable::wind      ? "m/s"
                                                                     : "kPa";
    return fmt::format(
        "{} at {} has a mean of {:.3g} {}, where about {:.2g} is usual{}.", name_of(variable_), place_of(*level.point),
        level.value, unit, level.usual,
        is_temperature(variable_) ? fmt::format(" at a height of {:.0f} m", level.point->elevation_m) : "");
  }

  // The likeliest first.
  [[nodiscard]] std::vector<std::string> causes(const Level& level) const {
    const Scaling now = source_.scaling();
    std::vector<std::pair<double, std::string>> fits;
    for (const OtherUnit& unit : other_units) {
      const double value = (level.value - now.offset) / now.scale * unit.scaling.scale + unit.scaling.offset;
      if (unit.variable != (is_temperature(variable_) ? Variable::tmax : variable_) || !level.likely.holds(value))
        continue;
      fits.emplace_back(level.distance(value), fmt::format("{} (units = \"{}\")", unit.meaning, unit.units));
    }
    std::ranges::sort(fits);
    std::vector<std::string> texts(fits.size());
    std::ranges::transform(fits, texts.begin(), &std::pair<double, std::string>::second);
    return texts;
  }

  void judge_point(const Level& level, bool may_refuse, std::vector<std::string>& warnings) const {
    const auto tell = [&](bool is_certain, const std::string& message) {
      if (is_certain && may_refuse) throw InputError(source_.origin(), fmt::format("{} {}", message, overrule));
      warnings.push_back(fmt::format("{}: {}", source_.origin(), message));
    };
    const PointClimate& point = *level.point;
    if (is_running(point)) {
      return tell(
          true, fmt::format("the rain at {} hardly ever falls from one day to the next, so it is a running total. Add "
                            "accumulation = \"monthly\" or \"yearly\" to rain, as the counter starts again, or give "
                            "each day's own rain.",
                            place_of(point)));
    }
    if (!level.ordinary.holds(level.value)) {
      const std::vector<std::string> units =
          level.credible.holds(level.value) ? std::vector<std::string>{} : causes(level);
      if (units.empty()) return tell(false, finding(level) + " Check the units and the place.");
      return tell(
          true, fmt::format(
                    "{} The values are probably {}. State the units, as in {} = {{ path = \"...\", units = \"...\" }}.",
                    finding(level), fmt::join(units, " or "), name_of(variable_)));
    }
    if (variable_ == Variable::rain) {
      for (const std::string& doubt : doubts_about_rain_years(level)) tell(false, doubt);
    }
    for (size_t month = 0; is_temperature(variable_) && month < 12; ++month) {
      const Band usual = usual_temperatures(point, variable_, month);
      const double mean = point.sums[month] / point.days[month];
      if (point.days[month] < 20 || usual.widened(12).holds(mean)) continue;
      return tell(
          false,
          fmt::format(
              "{} at {} has a mean of {:.1f} °C in {}, where about {:.0f} is usual. Check the dates and the place.",
              name_of(variable_), place_of(point), mean, month_names[month], (usual.low + usual.high) / 2));
    }
  }

  const WeatherSource& source_;
  Variable variable_;
  std::vector<PointClimate> points_;
  std::vector<Level> levels_;  // from the lowest to the highest for its place
};

// Some tens of points a side at most, around the cell that lies nearest the middle of the land.
Box middle_of(const Land& land, LatLon spacing) {
  std::vector<LatLon> centres;
  LatLon mean;
  for (int cell = 0; cell < land.grid.size(); ++cell) {
    if (!land.cells[cell].inside()) continue;
    const LatLon centre = centres.emplace_back(land.grid.centre(cell));
    mean = {mean.lat + centre.lat, mean.lon + centre.lon};
  }
  if (centres.empty()) return land.grid.box();
  const auto count = static_cast<double>(centres.size());
  const LatLon middle = std::ranges::min(centres, {}, [&](LatLon centre) {
    return std::abs(centre.lat - mean.lat / count) + std::abs(centre.lon - mean.lon / count);
  });
  const double step = std::max(spacing.lat, spacing.lon);
  const double half = std::max(std::min(2.0, 10 * step), step);
  return {middle.lon - half, middle.lat - half, middle.lon + half, middle.lat + half};
}

}  // namespace

std::vector<std::string> check_climate(const WeatherInputs& inputs, const Land& land, Record record) {
  std::vector<std::string> warnings;
  using enum Variable;
  for (const Variable variable : {tmax, tmin, rain, vapour_pressure, wind, radiation}) {
    if (!inputs.climatology || !inputs.has(variable)) continue;
    const WeatherSource& source = *inputs.source(variable);
    const std::optional<LatLon> spacing = source.spacing();
    const Box box = spacing ? middle_of(land, *spacing) : reach_of(land.grid.box(), source, inputs);
    const auto check = [&](Record years) {
      return SourceCheck(source, variable, point_climates(source, box, years, inputs.climatology, land));
    };
    // A grid is slow to read, and one ordinary year speaks for its units.
    const SourceCheck first = check(spacing ? Record{record.first_year, record.first_year} : record);
    !spacing || first.is_ordinary() ? first.judge(warnings) : check(record).judge(warnings);
  }
  return warnings;
}

}  // namespace sunlift
