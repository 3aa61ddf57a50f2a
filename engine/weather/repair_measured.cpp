#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/weather/repair.hpp"
#include "kernels/reference_et.hpp"

namespace sunlift {
namespace {

namespace fao56 = kernels::fao56;

// The source point may lie nearer the sun than the cell's centre does.
constexpr double radiation_slack_mj = 1;

// One cell's measurements. Each is NaN on a day that has none.
class Measurements {
 public:
  Measurements(const RawWeather& weather, size_t lane)
      : weather_(weather),
        lane_(lane),
        lat_rad_(fao56::radians(weather.tile.centres[lane].lat)),
        pressure_kpa_(fao56::pressure_kpa(weather.tile.cells[lane].elevation_m)) {}

  [[nodiscard]] double get(Variable variable, size_t day) const {
    const DailyLanes& daily = weather_.daily[static_cast<size_t>(variable)];
    return daily.empty() ? std::nan("") : daily[day][lane_];
  }

  // From the best measure of humidity that the day has, and never above saturation.
  [[nodiscard]] double vapour_pressure_kpa(size_t day) const {
    const double tmax_c = get(Variable::tmax, day);
    const double tmin_c = get(Variable::tmin, day);
    const double rh_max = get(Variable::rh_max, day);
    const double specific = get(Variable::specific_humidity, day);
    double kpa = get(Variable::vapour_pressure, day);
    if (std::isnan(kpa)) kpa = fao56::saturation_pressure_kpa(get(Variable::dew_point, day));
    if (std::isnan(kpa))
      kpa = fao56::vapour_pressure_from_rh_extremes(tmax_c, tmin_c, rh_max, get(Variable::rh_min, day));
    if (std::isnan(kpa)) kpa = specific * pressure_kpa_ / (0.622 + 0.378 * specific);
    if (std::isnan(kpa)) kpa = fao56::vapour_pressure_from_rh_mean(tmax_c, tmin_c, get(Variable::rh_mean, day));
    if (std::isnan(kpa)) kpa = fao56::vapour_pressure_from_rh_max(tmin_c, rh_max);
    return std::isnan(kpa) ? kpa : std::min(kpa, fao56::mean_saturation_pressure_kpa(tmax_c, tmin_c));
  }

  [[nodiscard]] double radiation_mj(size_t day, int day_of_year, double ra_mj) const {
    const double measured_mj = get(Variable::radiation, day);
    const double sunshine_h = get(Variable::sunshine, day);
    if (!std::isnan(measured_mj) || std::isnan(sunshine_h)) return measured_mj;
    const double daylight_h = fao56::daylight_hours(lat_rad_, day_of_year);
    return fao56::radiation_from_sunshine_mj(std::min(sunshine_h, daylight_h), daylight_h, ra_mj);
  }

 private:
  const RawWeather& weather_;
  size_t lane_;
  double lat_rad_;
  double pressure_kpa_;
};

struct CalendarDay {
  size_t index;
  int day_of_year;
};

using DayValues = std::array<double, 366>;  // of a leap year
using UsualDays = std::function<DayValues(LatLon, double elevation_m)>;

// The user's twelve values hold through their months. Empty if there are neither they nor station maps.
UsualDays usual_days(const MonthlyField& monthly, const StationMaps* maps, Monthly UsualAir::*mapped) {
  if (monthly) {
    return [&monthly](LatLon place, double /*elevation_m*/) {
      const Monthly months = monthly(place);
      DayValues days;
      auto* day = days.begin();
      for (int month = 1; month <= 12; ++month) day = std::fill_n(day, days_in_month(2000, month), months[month - 1]);
      return days;
    };
  }
  if (maps == nullptr) return {};
  return [=](LatLon place, double elevation_m) { return smooth_days(maps->at(place, elevation_m).*mapped); };
}

// Builds one input of ET0 from measure(cell, lane, day), or failing that from estimate(cell, day, the day's value of
// `usual`), or failing that leaves it to the kernel's estimate.
template <class Measure, class Estimate>
DailyLanes build_input(RawWeather& weather, Record record, bool is_measured, Repair gap, const UsualDays& usual,
                       Measure measure, Estimate estimate) {
  if (!is_measured && !usual) return {};
  constexpr int leap_day = 60;
  DailyLanes input(record.days(), kernels::Lanes::all(kernels::not_measured));
  for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
    Cell& cell = weather.tile.cells[lane];
    if (!cell.has_data()) continue;
    const Measurements measurements(weather, lane);
    const DayValues by_day = usual ? usual(weather.tile.centres[lane], cell.elevation_m) : DayValues{};
    size_t index = 0;
    for (int year = record.first_year; year <= record.last_year; ++year) {
      const int length = days_in_year(year);
      for (int day = 1; day <= length; ++day, ++index) {
        double value = is_measured ? measure(measurements, lane, CalendarDay{index, day}) : std::nan("");
        const bool is_gap = std::isnan(value);
        if (is_gap && usual)
          value = estimate(measurements, index, by_day[day - (day < leap_day || length == 366 ? 1 : 0)]);
        if (!std::isnan(value)) input[index][lane] = static_cast<float>(std::max(value, 0.0));
        if (is_measured ? is_gap : std::isnan(value)) {
          ++weather.quality[gap];
          cell.flags |= flag_input_estimated;
        }
      }
    }
  }
  return input;
}

}  // namespace

Atmosphere take_atmosphere(RawWeather& weather, const WeatherInputs& inputs, Record record) {
  const auto as_given = [](const Measurements& /*cell*/, size_t /*day*/, double value) { return value; };
  const StationMaps* maps = inputs.station_maps.get();
  Atmosphere atmosphere;
  atmosphere.vapour_pressure_kpa = build_input(
      weather, record, inputs.measures_humidity(), Repair::humidity_estimated,
      usual_days(inputs.monthly_dew_point_offset_c, maps, &UsualAir::dew_point_offset_c),
      [](const Measurements& cell, size_t /*lane*/, CalendarDay day) { return cell.vapour_pressure_kpa(day.index); },
      [](const Measurements& cell, size_t day, double offset_c) {
        const double tmax_c = cell.get(Variable::tmax, day);
        const double tmin_c = cell.get(Variable::tmin, day);
        const double kpa = fao56::saturation_pressure_kpa(tmin_c - offset_c);
        // A dew point below the mean temperature cannot saturate the air.
        return 2 * offset_c >= tmin_c - tmax_c ? kpa
                                               : std::min(kpa, fao56::mean_saturation_pressure_kpa(tmax_c, tmin_c));
      });
  atmosphere.wind_m_s = build_input(
      weather, record, inputs.measures_wind(), Repair::wind_estimated,
      usual_days(inputs.monthly_wind_m_s, maps, &UsualAir::wind_m_s),
      [](const Measurements& cell, size_t /*lane*/, CalendarDay day) { return cell.get(Variable::wind, day.index); },
      as_given);
  if (inputs.measures_radiation()) {
    const std::vector<kernels::Lanes> ra_mj = kernels::extraterrestrial_radiation(weather.tile.lat_deg());
    const auto radiation = [&](const Measurements& cell, size_t lane, CalendarDay day) {
      const double top_mj = ra_mj[day.day_of_year - 1][lane];
      const double mj = cell.radiation_mj(day.index, day.day_of_year, top_mj);
      if (!(mj > top_mj + radiation_slack_mj)) return mj;
      if (inputs.skips_impossible) return std::nan("");
      const LatLon centre = weather.tile.centres[lane];
      throw InputError(
          inputs.source(Variable::radiation)->origin(),
          fmt::format("radiation on {} near lat {:g}, lon {:g} is {:.1f} MJ/m², above the extraterrestrial "
                      "value of {:.1f}. Check its units, or remove the value.",
                      to_string(record.date(static_cast<int>(day.index))), centre.lat, centre.lon, mj, top_mj));
    };
    atmosphere.radiation_mj = build_input(weather, record, true, Repair::radiation_estimated, {}, radiation, as_given);
  }
  atmosphere.tmax_c = std::move(weather[Variable::tmax]);
  atmosphere.tmin_c = std::move(weather[Variable::tmin]);
  return atmosphere;
}

}  // namespace sunlift
