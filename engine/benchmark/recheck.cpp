#include "engine/benchmark/recheck.hpp"

#include <cmath>

#include "engine/simulation/season.hpp"
#include "engine/simulation/simulate.hpp"
#include "kernels/etir.hpp"
#include "kernels/reference_et.hpp"

namespace sunlift {
namespace {

// NaN is as wrong as can be.
double error_of(double found, double wanted) { return std::isnan(found) ? INFINITY : std::abs(found - wanted); }

class CellChecker {
 public:
  CellChecker(const Results& results, const Tile& tile, size_t lane) : results_(results), tile_(tile), lane_(lane) {
    const Forcing forcing = results.read_forcing(tile.index);
    for (const kernels::Lanes& day : forcing.et0_mm) et0_mm_.push_back(day[lane]);
    for (const kernels::Lanes& day : forcing.rain_mm) rain_mm_.push_back(day[lane]);
  }

  [[nodiscard]] double worst_et0_mm() const {
    const Atmosphere air = results_.read_atmosphere(tile_.index);
    double worst = 0;
    for (int day = 0; day < std::ssize(et0_mm_); ++day) {
      const auto measured = [&](const DailyLanes& days) {
        return days.empty() || days[day][lane_] < 0 ? std::nullopt : std::optional<double>(days[day][lane_]);
      };
      const double ra_mj = kernels::fao56::extraterrestrial_radiation_mj(
          kernels::fao56::radians(tile_.centres[lane_].lat), day_of_year(study_.record.date(day)));
      const kernels::DayWeather weather{air.tmax_c[day][lane_], air.tmin_c[day][lane_],
                                        measured(air.vapour_pressure_kpa), measured(air.wind_m_s),
                                        measured(air.radiation_mj)};
      worst = std::max(
          worst, error_of(et0_mm_[day], kernels::reference_et_mm(weather, ra_mj, tile_.cells[lane_].elevation_m)));
    }
    return worst;
  }

  // Calls visit(need, error) for each month of each planting date of the first slab.
  void for_each_error(int crop, int schedule, auto visit) const {
    const Agronomy& agronomy = study_.agronomy;
    const Calendar calendar{
        agronomy.crops[study_.crops[crop]].traits, {}, study_.schedules[schedule], agronomy.management};
    const kernels::Bucket bucket = make_bucket(calendar, agronomy.soils[tile_.cells[lane_].soil].traits);
    const std::vector<double> kc = daily_kc(calendar.crop);
    std::array<std::vector<kernels::MonthlyLanes>, 3> stored;
    for (const Need need : {Need::rzwb, Need::etir, Need::crop_et}) {
      auto& slab = stored[static_cast<size_t>(need)];
      slab.resize(std::min<size_t>(study_.plantings.size(), plantings_per_slab));
      results_.read_slab({need, need == Need::rzwb ? schedule : 0, crop, 0, tile_.index}, slab);
    }
    for (size_t date = 0; date < stored[0].size(); ++date) {
      const std::vector<kernels::SeasonStart> starts = season_starts(study_.record, study_.plantings[date]);
      std::array<Monthly, 3> sums{};
      auto& [rzwb_mm, etir_mm, crop_et_mm] = sums;
      for (const kernels::SeasonStart& start : starts)
        etir_mm[start.month % 12] = rzwb_mm[start.month % 12] += calendar.crop.puddling_mm;
      kernels::root_zone_balance(bucket, {months_, starts, kc}, et0_mm_, rain_mm_, rzwb_mm);
      kernels::etir({months_, starts, kc}, et0_mm_, rain_mm_, calendar.crop.ponded() ? bucket.max_percolation_mm : 0,
                    etir_mm, crop_et_mm);
      for (size_t i = 0; i < sums.size() * 12; ++i) {
        visit(static_cast<Need>(i / 12),
              error_of(stored[i / 12][date][i % 12][lane_], sums[i / 12][i % 12] / study_.record.years()));
      }
    }
  }

 private:
  const Results& results_;
  const Study& study_ = results_.study();
  const Tile& tile_;
  size_t lane_;
  std::vector<int> months_ = month_starts(study_.record);
  std::vector<double> et0_mm_;
  std::vector<double> rain_mm_;
};

}  // namespace

Recheck recheck(const Results& results, int tiles) {
  const Study& study = results.study();
  std::vector<int> with_data = tiles_inside(study.land);
  std::erase_if(with_data, [&](int tile) { return Tile(study.land, tile).with_data().none(); });
  Recheck found{.cells = std::min(tiles, static_cast<int>(with_data.size()))};
  double balances = 0;
  double moved = 0;
  for (int i = 0; i < found.cells; ++i) {
    const Tile tile(study.land, with_data[(2 * i + 1) * with_data.size() / (2 * static_cast<size_t>(found.cells))]);
    size_t lane = i % kernels::lane_count;
    while (!tile.cells[lane].has_data()) lane = (lane + 1) % kernels::lane_count;
    const CellChecker cell(results, tile, lane);
    found.worst_et0_mm = std::max(found.worst_et0_mm, cell.worst_et0_mm());
    const auto count = [&](Need need, double error_mm) {
      if (need != Need::rzwb) found.worst_etir_mm = std::max(found.worst_etir_mm, error_mm);
      balances += need == Need::rzwb ? 1 : 0;
      moved += need == Need::rzwb && error_mm > 0.1 ? 1 : 0;
    };
    for (int crop = 0; crop < std::ssize(study.crops); ++crop) {
      for (int schedule = 0; schedule < std::ssize(study.schedules); ++schedule)
        cell.for_each_error(crop, schedule, count);
    }
  }
  found.moved_share = balances > 0 ? moved / balances : 0;
  return found;
}

}  // namespace sunlift
