#include "engine/weather/evapotranspiration.hpp"

#include "kernels/reference_et.hpp"

namespace sunlift {
namespace {

template <class Kernel>
DailyLanes year_by_year(Kernel kernel, const Atmosphere& atmosphere, const Tile& tile, Record record) {
  const kernels::WeatherLanes weather{atmosphere.tmax_c, atmosphere.tmin_c, atmosphere.vapour_pressure_kpa,
                                      atmosphere.wind_m_s, atmosphere.radiation_mj};
  const std::vector<kernels::Lanes> ra_mj = kernels::extraterrestrial_radiation(tile.lat_deg());
  DailyLanes result(record.days());
  for (int year = record.first_year; year <= record.last_year; ++year) {
    const int first = record.index({year, 1, 1});
    const int days = days_in_year(year);
    kernel(weather.days(first, days), ra_mj, tile.elevation_m(), std::span(result).subspan(first, days));
  }
  return result;
}

}  // namespace

DailyLanes reference_et_mm(const Atmosphere& atmosphere, const Tile& tile, Record record) {
  return year_by_year(kernels::reference_et, atmosphere, tile, record);
}

DailyLanes solar_radiation_mj(const Atmosphere& atmosphere, const Tile& tile, Record record) {
  return year_by_year(kernels::solar_radiation, atmosphere, tile, record);
}

void warm(Atmosphere& atmosphere, double warming_c) {
  using kernels::fao56::mean_saturation_pressure_kpa;
  for (size_t day = 0; day < atmosphere.vapour_pressure_kpa.size(); ++day) {
    for (size_t lane = 0; lane < kernels::lane_count; ++lane) {
      float& vapour_kpa = atmosphere.vapour_pressure_kpa[day][lane];
      if (vapour_kpa < 0) continue;
      const double tmax_c = atmosphere.tmax_c[day][lane];
      const double tmin_c = atmosphere.tmin_c[day][lane];
      vapour_kpa *= static_cast<float>(mean_saturation_pressure_kpa(tmax_c + warming_c, tmin_c + warming_c) /
                                       mean_saturation_pressure_kpa(tmax_c, tmin_c));
    }
  }
  for (DailyLanes* temperatures : {&atmosphere.tmax_c, &atmosphere.tmin_c}) {
    for (kernels::Lanes& day : *temperatures) {
      for (float& t_c : day.value) t_c += static_cast<float>(warming_c);
    }
  }
}

}  // namespace sunlift
