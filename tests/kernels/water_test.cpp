// The tuned kernels of ET0, the balance and ETIR against the readable ones, on random weather.
#include <rapidcheck.h>

#include <random>

#include "kernels/balance.hpp"
#include "kernels/etir.hpp"
#include "kernels/reference_et.hpp"
#include "tests/support/targets.hpp"

namespace sunlift::kernels {
namespace {

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}

  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }

  // Multiples of 1/8 add and multiply exactly in float, so no rounding can tip a trigger.
  double eighths(double low, double high) { return std::round(between(low, high) * 8) / 8; }

  Bucket bucket(bool is_ponded, double fixed_depth_mm) {
    const double wilting = eighths(10, 150);
    const double capacity = wilting + eighths(20, 200);
    const double saturation = capacity + eighths(10, 200);
    if (is_ponded) {
      return {wilting,         capacity,   saturation + 100, eighths(4, 8),
              saturation + 50, saturation, saturation + 50,  fixed_depth_mm};
    }
    return {wilting,  capacity,      saturation, 500, eighths(wilting, capacity), eighths(wilting + 1, capacity),
            capacity, fixed_depth_mm};
  }

 private:
  std::mt19937 random_;
};

struct RandomRecord {
  RandomRecord(Dice& dice, int years, int season_days) : kc(season_days) {
    for (int month = 0; month < 12 * years; ++month) {
      month_starts.push_back(month_starts.back() + (month % 48 == 1 ? 30 : 31));
    }
    const int month = static_cast<int>(dice.between(0, 12));
    const int day = static_cast<int>(dice.between(0, 30));
    for (int year = 0; year < years; ++year)
      starts.push_back({month_starts[12 * year + month] + day, 12 * year + month});
    for (int age = 0; age < season_days; ++age) kc[age] = age % 23 == 0 ? dice.eighths(0.2, 1.3) : kc[age - 1];
    et0.resize(month_starts.back());
    rain.resize(month_starts.back());
    for (size_t i = 0; i < et0.size() * lane_count; ++i) {
      et0[i / lane_count][i % lane_count] = static_cast<float>(dice.eighths(0, 9));
      const double wetness = 0.04 * static_cast<double>(i % lane_count);
      rain[i / lane_count][i % lane_count] = dice.between(0, 1) < wetness ? static_cast<float>(dice.eighths(0, 60)) : 0;
    }
  }

  [[nodiscard]] Seasons seasons() const { return {month_starts, starts, kc}; }

  static std::vector<double> lane_of(const std::vector<Lanes>& days, size_t lane) {
    std::vector<double> values(days.size());
    for (size_t day = 0; day < days.size(); ++day) values[day] = days[day][lane];
    return values;
  }

  std::vector<int> month_starts{0};
  std::vector<SeasonStart> starts;
  std::vector<double> kc;
  std::vector<Lanes> et0;
  std::vector<Lanes> rain;
};

TEST(ReferenceEt, IsWithinItsStatedErrorOnEveryTarget) {
  Dice dice(1);
  std::array<std::vector<Lanes>, 5> days;
  days.fill(std::vector<Lanes>(366));
  Lanes lat_deg;
  Lanes elevation_m;
  for (size_t lane = 0; lane < lane_count; ++lane) {
    lat_deg[lane] = -75 + 10.5F * static_cast<float>(lane);
    elevation_m[lane] = static_cast<float>(dice.between(-400, 9000));
  }
  const std::vector<Lanes> ra_mj = extraterrestrial_radiation(lat_deg);
  std::vector<double> expected;
  for (size_t i = 0; i < 366 * lane_count; ++i) {
    const size_t day = i / lane_count;
    const size_t lane = i % lane_count;
    const auto put = [&](size_t input, double value) { return days[input][day][lane] = static_cast<float>(value); };
    const auto sometimes = [&](size_t input, double most) {
      const double value = put(input, dice.between(0, 1) < 0.5 ? dice.between(0, most) : not_measured);
      return value < 0 ? std::nullopt : std::optional(value);
    };
    const double tmin_c = put(1, dice.between(-60, 35));
    const double ra = fao56::extraterrestrial_radiation_mj(fao56::radians(lat_deg[lane]), static_cast<int>(day) + 1);
    expected.push_back(
        reference_et_mm({put(0, tmin_c + dice.between(0, 25)), tmin_c,
                         sometimes(2, fao56::saturation_pressure_kpa(tmin_c)), sometimes(3, 10), sometimes(4, ra)},
                        ra, elevation_m[lane]));
  }
  testing::on_every_target([&] {
    std::vector<Lanes> et0_mm(366);
    reference_et({days[0], days[1], days[2], days[3], days[4]}, ra_mj, elevation_m, et0_mm);
    for (size_t i = 0; i < expected.size(); ++i)
      ASSERT_NEAR(et0_mm[i / lane_count][i % lane_count], expected[i], 1e-4) << i;
  });
}

TEST(Balance, TunedEqualsReadableOnEveryTarget) {
  for (int trial = 0; trial < 24; ++trial) {
    Dice dice(trial);
    const RandomRecord record(dice, 1 + trial * 7 % 19, trial % 6 == 0 ? 365 : 1 + trial * 13);
    std::array<Bucket, lane_count> buckets;
    for (Bucket& bucket : buckets) bucket = dice.bucket(trial % 4 >= 2, trial % 2 == 0 ? 0 : 3);
    const size_t slots = trial % 3 == 0 ? 12 : record.seasons().months();
    std::vector<std::vector<double>> expected(lane_count, std::vector<double>(slots));
    for (size_t lane = 0; lane < lane_count; ++lane) {
      root_zone_balance(buckets[lane], record.seasons(), RandomRecord::lane_of(record.et0, lane),
                        RandomRecord::lane_of(record.rain, lane), expected[lane]);
    }
    testing::on_every_target([&] {
      std::vector<Lanes> booked(slots);
      root_zone_balance(BucketLanes(buckets), record.seasons(), record.et0, record.rain, booked);
      for (size_t lane = 0; lane < lane_count; ++lane)
        ASSERT_EQ(RandomRecord::lane_of(booked, lane), expected[lane]) << trial;
    });
  }
}

TEST(Balance, CropsAtOnceEqualTheReadableVersionWhetherOrNotTheyMayWilt) {
  std::array<int, 2> by_may_wilt{};
  for (int trial = 0; trial < 8; ++trial) {
    Dice dice(trial);
    const RandomRecord record(dice, 1 + trial * 7 % 13, 365);
    std::vector<CropLanes> crops;
    std::vector<std::array<std::vector<double>, lane_count>> expected;
    for (int crop = 0; crop <= trial % static_cast<int>(crops_at_once); ++crop) {
      const auto kc = std::span(record.kc).first(static_cast<size_t>(dice.between(1, 365)));
      std::array<Bucket, lane_count> buckets;
      auto& own = expected.emplace_back();
      for (size_t lane = 0; lane < lane_count; ++lane) {
        Bucket& bucket = buckets[lane] = dice.bucket(crop == 4, crop == 3 ? 3 : 0);
        // A day dries the soil by under 12 mm, so only the first can never wilt.
        if (crop < 2) bucket.trigger_mm = bucket.wilting_mm + (crop == 0 ? 12 : 2);
        own[lane].resize(12);
        root_zone_balance(bucket, {record.month_starts, record.starts, kc}, RandomRecord::lane_of(record.et0, lane),
                          RandomRecord::lane_of(record.rain, lane), own[lane]);
      }
      ++by_may_wilt[crops.emplace_back(BucketLanes(buckets), kc, Lanes::all(9)).may_wilt ? 1 : 0];
    }
    testing::on_every_target([&] {
      std::vector booked(crops.size(), std::vector<Lanes>(12));
      std::vector<CropToBook> jobs;
      for (size_t crop = 0; crop < crops.size(); ++crop) jobs.push_back({&crops[crop], booked[crop]});
      root_zone_balance(jobs, record.seasons(), record.et0, record.rain);
      for (size_t i = 0; i < crops.size() * lane_count; ++i)
        ASSERT_EQ(RandomRecord::lane_of(booked[i / lane_count], i % lane_count),
                  expected[i / lane_count][i % lane_count]);
    });
  }
  EXPECT_GT(std::ranges::min(by_may_wilt), 0);
}

TEST(Balance, Closes) {
  EXPECT_TRUE(rc::check([](unsigned seed, bool is_ponded, bool refills) {
    Dice dice(seed);
    const Bucket bucket = dice.bucket(is_ponded, refills ? 0 : dice.between(1, 40));
    double stored_mm = bucket.initial_mm;
    double net_inflow_mm = 0;
    for (int day = 0; day < 365; ++day) {
      const double inflow_mm = std::max(dice.between(-400, 150), 0.0) + irrigation_mm(bucket, stored_mm);
      const double demand_mm = dice.between(0, 12);
      const DayOutflow out = balance_day(bucket, stored_mm, inflow_mm, demand_mm);
      net_inflow_mm += inflow_mm - out.et_mm - out.runoff_mm - out.percolation_mm;
      RC_ASSERT(stored_mm >= bucket.wilting_mm && stored_mm <= bucket.brim_mm);
      RC_ASSERT(out.et_mm >= -1e-9 && out.et_mm <= demand_mm && out.runoff_mm >= 0 && out.percolation_mm >= 0);
    }
    RC_ASSERT(std::abs(stored_mm - bucket.initial_mm - net_inflow_mm) < 1e-8);
  }));
}

TEST(Etir, TunedIsNearReadableOnEveryTarget) {
  for (int trial = 0; trial < 12; ++trial) {
    Dice dice(trial);
    const RandomRecord record(dice, 1 + trial, trial % 3 == 0 ? 365 : 1 + trial * 29);
    const size_t slots = trial % 2 == 0 ? 12 : record.seasons().months();
    const float percolation_mm = trial % 4 == 0 ? 6 : 0;
    testing::on_every_target([&] {
      std::vector<Lanes> need(slots);
      std::vector<Lanes> crop_et(slots);
      etir(record.seasons(), month_to_date(record.et0, record.month_starts),
           month_to_date(record.rain, record.month_starts), Lanes::all(percolation_mm), need, crop_et);
      for (size_t lane = 0; lane < lane_count; ++lane) {
        std::vector<double> expected_need(slots);
        std::vector<double> expected_et(slots);
        etir(record.seasons(), RandomRecord::lane_of(record.et0, lane), RandomRecord::lane_of(record.rain, lane),
             percolation_mm, expected_need, expected_et);
        for (size_t slot = 0; slot < slots; ++slot) {
          ASSERT_NEAR(need[slot][lane], expected_need[slot], 1e-3) << trial;
          ASSERT_NEAR(crop_et[slot][lane], expected_et[slot], 1e-3) << trial;
        }
      }
    });
  }
}

}  // namespace
}  // namespace sunlift::kernels
