#include "io/weather/sample_weather.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <numeric>
#include <random>

#include "io/text/embedded.hpp"

namespace sunlift {
namespace {

// One of the fields that tools/fit_sample_climate.py fits.
class SmoothField {
 public:
  explicit SmoothField(const nlohmann::json& field)
      : trend_(field["trend"].get<std::vector<double>>()), bumps_(field["bumps"]), seasons_(field["seasons"]) {}

  [[nodiscard]] double level(LatLon place) const {
    const auto [x, y] = scaled(place);
    double sum = polynomial(trend_, x, y);
    for (const auto& [height, x0, y0, a, b, c] : bumps_) {
      sum += height * std::exp(-std::pow(a * (x - x0) + b * (y - y0), 2) - std::pow(c * (y - y0), 2));
    }
    return sum;
  }

  [[nodiscard]] Monthly seasons(LatLon place) const {
    static const auto harmonics = [] {
      std::array<Monthly, 6> waves;
      for (int wave = 0; wave < 6; ++wave) {
        const int cycles = wave / 2 + 1;
        for (int month = 0; month < 12; ++month) {
          const double angle = 2 * std::numbers::pi * cycles * (month + 0.5) / 12;
          waves[wave][month] = wave % 2 == 0 ? std::cos(angle) : std::sin(angle);
        }
      }
      return waves;
    }();
    const auto [x, y] = scaled(place);
    Monthly sums{};
    for (size_t wave = 0; wave < seasons_.size(); ++wave) {
      const double amplitude = polynomial(seasons_[wave], x, y);
      for (int month = 0; month < 12; ++month) sums[month] += amplitude * harmonics[wave][month];
    }
    return sums;
  }

 private:
  static std::pair<double, double> scaled(LatLon place) { return {(place.lon - 82) / 15, (place.lat - 22) / 15}; }

  // The terms are 1, x, y, x², xy, y², and so on.
  static double polynomial(const std::vector<double>& coefficients, double x, double y) {
    const std::array<double, 10> terms{1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y};
    return std::inner_product(coefficients.begin(), coefficients.end(), terms.begin(), 0.0);
  }

  std::vector<double> trend_;
  std::vector<std::array<double, 6>> bumps_;
  std::vector<std::vector<double>> seasons_;
};

// Weather systems are sums of waves a few hundred km long, whose random strengths change from day to day.
constexpr size_t system_waves = 8;
using WaveSet = std::array<float, system_waves>;

float anomaly(const WaveSet& strengths, const WaveSet& waves) {
  return std::inner_product(strengths.begin(), strengths.end(), waves.begin(), 0.0F);
}

struct SampleClimate {
  using ByMonth = std::array<float, 12>;

  LatLon position;
  ByMonth mean_c;
  ByMonth range_c;
  ByMonth rain_mm;  // rain is this times the square of the anomaly's excess over the threshold
  ByMonth wet_threshold;
  WaveSet waves;  // their squares sum to 1, so that anomalies are standard normal
};

SampleClimate sample_climate_at(LatLon place, const SmoothField& mean, const SmoothField& range,
                                const SmoothField& rain) {
  SampleClimate climate{place};
  // The fit has no points on the islands, so they take the climate of the coast of Kerala.
  const bool is_island = place.lat < 15 && (place.lon > 88 || (place.lon < 74 && place.lat < 13));
  const LatLon like = is_island ? LatLon{10.25, 76} : place;
  Monthly rain_shares = rain.seasons(like);
  for (double& share : rain_shares) share = std::exp(std::clamp(share, -5.0, 3.0));
  const double rain_scale =
      std::exp(rain.level(like)) * 12 / std::accumulate(rain_shares.begin(), rain_shares.end(), 0.0);
  const Monthly mean_seasons = mean.seasons(like);
  const Monthly range_seasons = range.seasons(like);
  const double mean_level = mean.level(like);
  const double range_level = range.level(like);
  for (int month = 0; month < 12; ++month) {
    const double mean_mm = rain_scale * rain_shares[month];
    const double t = std::clamp(1 - 0.55 * std::log(mean_mm), -1.2, 2.6);
    const double mean_squared_excess = (1 + t * t) * std::erfc(t / std::numbers::sqrt2) / 2 -
                                       t * std::exp(-t * t / 2) / std::sqrt(2 * std::numbers::pi);
    climate.mean_c[month] = static_cast<float>(mean_level + mean_seasons[month]);
    climate.range_c[month] = static_cast<float>(std::clamp(std::exp(range_level + range_seasons[month]), 4.0, 20.0));
    climate.wet_threshold[month] = static_cast<float>(t);
    climate.rain_mm[month] = static_cast<float>(mean_mm / mean_squared_excess);
  }
  for (size_t wave = 0; wave < system_waves; wave += 2) {
    const double heading = std::numbers::pi * (static_cast<double>(wave) + 0.3) / system_waves;
    const double phase = 0.6 * (place.lon * std::cos(heading) + place.lat * std::sin(heading));
    climate.waves[wave] = static_cast<float>(std::cos(phase) / 2);
    climate.waves[wave + 1] = static_cast<float>(std::sin(phase) / 2);
  }
  return climate;
}

// Standard normal strengths that keep `memory` of themselves from one day to the next.
class WaveStrengths {
 public:
  WaveStrengths(std::uint64_t seed, int year, int stream, float memory)
      : random_(seed * 1'000'003 + year * 8 + stream), memory_(memory) {
    for (float& strength : strengths_) strength = normal();
  }

  const WaveSet& next() {
    for (float& strength : strengths_) strength = memory_ * strength + std::sqrt(1 - memory_ * memory_) * normal();
    return strengths_;
  }

 private:
  // Box and Muller's. std::normal_distribution differs between libraries.
  float normal() {
    const auto uniform = [&] { return (static_cast<double>(random_() >> 11U) + 0.5) * 0x1p-53; };
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return static_cast<float>(std::clamp(radius * std::cos(2 * std::numbers::pi * uniform()), -3.5, 3.5));
  }

  std::mt19937_64 random_;
  float memory_;
  WaveSet strengths_;
};

class SampleSource final : public WeatherSource {
 public:
  SampleSource(std::shared_ptr<const std::vector<SampleClimate>> climates, Variable variable, std::uint64_t seed)
      : climates_(std::move(climates)), variable_(variable), seed_(seed) {}

  // At sea level, so that the simulation cools each cell by its elevation.
  [[nodiscard]] std::vector<SourcePoint> points(const Box& box) const override {
    std::vector<SourcePoint> found;
    for (const SampleClimate* climate : inside(box)) found.push_back({climate->position, 0.0});
    return found;
  }

  [[nodiscard]] std::optional<LatLon> spacing() const override { return LatLon{0.5, 0.5}; }
  [[nodiscard]] std::string origin() const override { return "sample weather"; }

  void read(const Box& box, int year, std::span<float> values) const override {
    const std::vector<const SampleClimate*> climates = inside(box);
    const WaveSet wet_year = WaveStrengths(seed_, year, 0, 0).next();
    WaveStrengths storms(seed_, year, 1, 0.65F);
    WaveStrengths heat(seed_, year, 2, 0.8F);
    auto value = values.begin();
    for (int day = 0; day < days_in_year(year); ++day) {
      // Monthly values belong to the middle of their months.
      const float months = (static_cast<float>(day) + 0.5F) * 12 / static_cast<float>(days_in_year(year)) + 11.5F;
      const int before = static_cast<int>(months) % 12;
      const float part = months - std::floor(months);
      const auto today = [&](const SampleClimate::ByMonth& monthly) {
        return monthly[before] + part * (monthly[(before + 1) % 12] - monthly[before]);
      };
      const WaveSet& storm = storms.next();
      const WaveSet& warmth = heat.next();
      for (const SampleClimate* climate : climates) {
        const float wetness = anomaly(storm, climate->waves);
        if (variable_ == Variable::rain) {
          const float excess = std::max(wetness - today(climate->wet_threshold), 0.0F);
          const float year_factor = 1 + 0.12F * anomaly(wet_year, climate->waves);
          *value++ = std::min(today(climate->rain_mm) * excess * excess * year_factor, 500.0F);
        } else {
          const float half_range = today(climate->range_c) * std::max(1 - 0.14F * wetness, 0.3F) / 2;
          const float mean_c = today(climate->mean_c) + 1.3F * anomaly(warmth, climate->waves) - 0.4F * wetness;
          *value++ = variable_ == Variable::tmax ? mean_c + half_range : mean_c - half_range;
        }
      }
    }
  }

 private:
  [[nodiscard]] std::vector<const SampleClimate*> inside(const Box& box) const {
    std::vector<const SampleClimate*> found;
    for (const SampleClimate& climate : *climates_) {
      if (box.contains(climate.position)) found.push_back(&climate);
    }
    return found;
  }

  std::shared_ptr<const std::vector<SampleClimate>> climates_;
  Variable variable_;
  std::uint64_t seed_;
};

}  // namespace

WeatherInputs sample_weather(std::uint64_t seed) {
  const auto model = nlohmann::json::parse(embedded_config("sample_climate.json"));
  const SmoothField mean(model["sea_level_temperature_c"]);
  const SmoothField range(model["log_temperature_range_c"]);
  const SmoothField rain(model["log_rain_mm"]);
  const Grid grid = Grid::covering({68, 6.5, 97.5, 37.5}, 0.5);
  const auto climates = std::make_shared<std::vector<SampleClimate>>();
  for (int cell = 0; cell < grid.size(); ++cell)
    climates->push_back(sample_climate_at(grid.centre(cell), mean, range, rain));

  WeatherInputs inputs;
  for (const Variable variable : {Variable::tmax, Variable::tmin, Variable::rain}) {
    inputs.sources[static_cast<size_t>(variable)] = std::make_shared<SampleSource>(climates, variable, seed);
  }
  inputs.is_sample = true;
  inputs.repair_zero_rain_years = false;
  return inputs;
}

}  // namespace sunlift
