// The check that `sunlift bench` makes of its own results must notice each kind of wrong one.
#include "engine/benchmark/recheck.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "io/store/store.hpp"
#include "io/studies/simulate.hpp"

namespace sunlift {
namespace {

struct SpoiledResults : Results {
  [[nodiscard]] const Study& study() const override { return true_results->study(); }
  [[nodiscard]] Forcing read_forcing(int tile) const override { return true_results->read_forcing(tile); }

  [[nodiscard]] Atmosphere read_atmosphere(int tile) const override {
    Atmosphere air = true_results->read_atmosphere(tile);
    for (float& celsius : air.tmax_c[100].value) celsius += warmer_c;
    return air;
  }

  void read_slab(const SlabKey& key, std::span<kernels::MonthlyLanes> plantings) const override {
    true_results->read_slab(key, plantings);
    for (float& mm : plantings[0][0].value) mm += key.need == need ? more_mm : 0;
  }

  std::shared_ptr<const Results> true_results;
  float warmer_c = 0;
  Need need = Need::rzwb;
  float more_mm = 0;
};

TEST(Recheck, PassesATrueStoreAndNoSpoiledOne) {
  const std::string path = ::testing::TempDir() + "sunlift-recheck-" + std::to_string(::getpid()) + ".nc";
  run_simulation(Settings::from_toml("years = [2011, 2013]\nweather.sample = true\nland.bbox = [76, 24, 80, 26]\n"
                                     "calendars = { crops = ['wheat', 'paddy_ponded'], planting = ['01-01', '07-01'] }",
                                     "run", ""),
                 path);
  SpoiledResults results;
  results.true_results = open_store(path);
  std::filesystem::remove(path);
  EXPECT_TRUE(recheck(results, 2).passes());
  for (const Need need : {Need::rzwb, Need::etir, Need::crop_et}) {
    for (const float more_mm : {0.2F, std::nanf("")}) {
      results.need = need;
      results.more_mm = more_mm;
      EXPECT_FALSE(recheck(results, 2).passes());
    }
  }
  results.more_mm = 0;
  results.warmer_c = 0.5;
  EXPECT_FALSE(recheck(results, 2).passes());
}

}  // namespace
}  // namespace sunlift
