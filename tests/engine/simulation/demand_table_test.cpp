// Lookups in a small store of sample weather.
#include "engine/simulation/demand_table.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <unistd.h>

#include <filesystem>
#include <numeric>

#include "engine/simulation/season.hpp"
#include "io/store/store.hpp"
#include "io/studies/simulate.hpp"

namespace sunlift {
namespace {

std::shared_ptr<const Results> small_store(const std::string& more) {
  const std::string path = ::testing::TempDir() + "sunlift-" + std::to_string(::getpid()) + ".nc";
  run_simulation(Settings::from_toml("years = [2011, 2016]\nweather.sample = true\nland.bbox = [76, 24, 78.5, 26]\n"
                                     "methods.drip.depth_mm = 10\n" +
                                         more,
                                     "run", ""),
                 path);
  std::shared_ptr<const Results> results = open_store(path);
  std::filesystem::remove(path);
  return results;
}

Calendar any_calendar(const Study& study) {
  return {study.agronomy.crops[*rc::gen::elementOf(study.crops)].traits, *rc::gen::elementOf(study.plantings),
          *rc::gen::elementOf(study.schedules), study.agronomy.management};
}

TEST(DemandTable, AStoredAndAnOnTheSpotCalendarAgree) {
  const DemandTable full(small_store(""));
  const DemandTable bare(small_store("calendars = { crops = ['radish'], planting = ['01-02'] }"));
  EXPECT_TRUE(rc::check([&] {
    const Calendar calendar = any_calendar(full.study());
    const int cell = *rc::gen::inRange(0, full.study().land.grid.size());
    const Need need = *rc::gen::element(Need::rzwb, Need::etir, Need::crop_et);
    RC_ASSERT(full.is_stored(cell, calendar, need) && !bare.is_stored(cell, calendar, need));
    const Monthly stored = full.mean_mm(cell, calendar, need);
    RC_ASSERT(stored == bare.mean_mm(cell, calendar, need));

    const std::vector<Monthly> years = bare.yearly_mm(cell, calendar, need);
    for (size_t month = 0; month < stored.size(); ++month) {
      double sum = 0;
      for (const Monthly& year : years) sum += year[month];
      RC_ASSERT(std::abs(sum / 6 - stored[month]) < 1e-3);
    }
  }));
}

TEST(DemandTable, ADateThatIsNotStoredIsNotSnappedToANeighbour) {
  const DemandTable table(small_store("calendars = { crops = ['wheat'], planting = ['11-01', '11-15'] }"));
  const Agronomy& agronomy = table.study().agronomy;
  const auto november_et = [&](int day) {
    return table.mean_mm(0, {agronomy.crops[agronomy.crop_index("wheat")].traits, {11, day}}, Need::crop_et)[10];
  };
  EXPECT_GT(november_et(1), november_et(14));
  EXPECT_GT(november_et(14), november_et(15));
}

TEST(DemandTable, WarmingRaisesAndRainLowersTheNeed) {
  const auto store = small_store("calendars = { crops = ['cotton'], planting = ['06-15'] }");
  const Calendar cotton{store->study().agronomy.crops[store->study().crops[0]].traits, {6, 15}};
  const auto season_mm = [&](ClimateChange change) {
    const Monthly mm = DemandTable(store, change).mean_mm(3, cotton, Need::etir);
    return std::accumulate(mm.begin(), mm.end(), 0.0);
  };
  EXPECT_GT(season_mm({2, 1}), season_mm({}));
  EXPECT_LT(season_mm({0, 1.3}), season_mm({}));
}

TEST(Season, KcIsTheIntegralOverFractionalStages) {
  EXPECT_EQ(daily_kc({{1.5, 1, 0.25, 0.5}, {0.5, 1, 2, 0.25}}), (std::vector<double>{0.5, 0.75, 1.0625, 0.0625}));
}

TEST(Season, TheLeapDayMeansTheFirstOfMarchInOtherYears) {
  const auto starts = season_starts({2011, 2012}, {2, 29});
  EXPECT_EQ(std::pair(starts[0].day, starts[0].month), std::pair(59, 2));
  EXPECT_EQ(std::pair(starts[1].day, starts[1].month), std::pair(365 + 59, 13));
}

}  // namespace
}  // namespace sunlift
