// One cell of seeded, made-up weather, and random farms to put in it.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <random>

#include "engine/sizing/site.hpp"
#include "engine/weather/evapotranspiration.hpp"
#include "io/config/agronomy_tables.hpp"

namespace sunlift::testing {

/// It stores no needs, so every one is simulated.
class MadeUpCell : public Results {
 public:
  static constexpr int cell = 1;
  static constexpr LatLon centre{25.25, 85.75};

  MadeUpCell() {
    study_.agronomy = builtin_agronomy();
    study_.land.grid = Grid::covering({85, 25, 86, 25.5}, 0.5);
    study_.land.cells.assign(study_.land.grid.size(), {.inside_share = 1, .soil = 3});
    const size_t days = study_.record.days();
    atmosphere_ = {DailyLanes(days), DailyLanes(days)};
    forcing_.rain_mm.resize(days);
    std::mt19937 random(2);
    std::uniform_real_distribution<float> share(0, 1);
    for (size_t day = 0; day < days; ++day) {
      const double summer = -std::cos(day / 365.25 * 2 * std::numbers::pi);
      const bool rains = share(random) < (summer > 0.7 ? 0.35 : 0.03);
      atmosphere_.tmin_c[day][cell] = 18 + 8 * summer;
      atmosphere_.tmax_c[day][cell] = atmosphere_.tmin_c[day][cell] + (rains ? 2 : 9) + 8 * share(random);
      forcing_.rain_mm[day][cell] = rains ? 45 * share(random) : 0;
    }
    forcing_.et0_mm = reference_et_mm(atmosphere_, Tile(study_.land, 0), study_.record);
  }

  [[nodiscard]] const Study& study() const override { return study_; }
  void read_slab(const SlabKey&, std::span<kernels::MonthlyLanes>) const override { FAIL() << "nothing is stored"; }
  [[nodiscard]] Forcing read_forcing(int) const override { return forcing_; }
  [[nodiscard]] Atmosphere read_atmosphere(int) const override { return atmosphere_; }

 private:
  Study study_;
  Atmosphere atmosphere_;
  Forcing forcing_;
};

inline Plot plot_of(std::string_view crop, MonthDay planting, double area_m2) {
  const Agronomy& agronomy = builtin_agronomy();
  return {{agronomy.crops[agronomy.crop_index(crop)].traits, planting}, area_m2, 0.5};
}

/// For the body of a RapidCheck property.
inline std::vector<Plot> any_plots(int most) {
  const auto& crops = builtin_agronomy().crops;
  std::vector<Plot> plots(*rc::gen::inRange(1, most + 1));
  const auto pick = [](int low, int end) { return *rc::gen::resize(100, rc::gen::inRange(low, end)); };
  for (Plot& plot : plots) {
    plot = plot_of(crops[pick(0, std::ssize(crops))].id, {pick(1, 13), pick(1, 29)}, pick(200, 4000));
  }
  return plots;
}

}  // namespace sunlift::testing
