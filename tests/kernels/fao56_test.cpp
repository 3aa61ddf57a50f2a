// The worked examples of FAO-56, read from the table of printed values.
#include <fstream>
#include <functional>
#include <map>
#include <sstream>

#include "kernels/reference_et.hpp"
#include "tests/support/data.hpp"
#include "tests/support/targets.hpp"

namespace sunlift::kernels {
namespace {

using namespace fao56;

struct WorkedExample {
  std::string number;
  std::map<std::string, double> inputs;
  std::string quantity;
  double printed = 0;
  double tolerance = 0;

  double operator[](const std::string& key) const { return inputs.at(key); }
  [[nodiscard]] bool has(const std::string& key) const { return inputs.contains(key); }
  [[nodiscard]] double lat() const { return radians(inputs.at("lat_deg")); }
  [[nodiscard]] int day() const { return static_cast<int>(inputs.at("doy")); }
  [[nodiscard]] double tmax() const { return inputs.at("tmax_c"); }
  [[nodiscard]] double tmin() const { return inputs.at("tmin_c"); }
  [[nodiscard]] double ra() const { return extraterrestrial_radiation_mj(lat(), day()); }
  [[nodiscard]] double rso() const { return clear_sky_radiation_mj(ra(), inputs.at("z_m")); }
  [[nodiscard]] double rnl() const { return net_longwave_mj(tmax(), tmin(), ea(), rs(), rso()); }
  [[nodiscard]] double u2() const {
    return has("uz_ms") ? wind_at_2m(inputs.at("uz_ms"), inputs.at("zw_m")) : inputs.at("u2_ms");
  }
  [[nodiscard]] double ea() const {
    if (has("ea_kpa")) return inputs.at("ea_kpa");
    if (has("rhmean")) return vapour_pressure_from_rh_mean(tmax(), tmin(), inputs.at("rhmean"));
    if (has("rhmax")) return vapour_pressure_from_rh_extremes(tmax(), tmin(), inputs.at("rhmax"), inputs.at("rhmin"));
    return saturation_pressure_kpa(tmin());
  }
  [[nodiscard]] double rs() const {
    return has("sun_h") ? radiation_from_sunshine_mj(inputs.at("sun_h"), daylight_hours(lat(), day()), ra())
                        : radiation_from_temperature_mj(tmax(), tmin(), ra(), inputs.at("z_m"), inputs.at("krs"));
  }
  [[nodiscard]] DayWeather weather() const {
    return has("sun_h") ? DayWeather{tmax(), tmin(), ea(), u2(), rs()} : DayWeather{tmax(), tmin(), {}, u2(), {}};
  }
};

std::vector<WorkedExample> worked_examples() {
  std::ifstream file(testing::shared_path("reference/fao56_examples.csv"));
  std::vector<WorkedExample> examples;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    std::istringstream row(line);
    std::array<std::string, 6> cells;
    for (std::string& cell : cells) std::getline(row, cell, ',');
    WorkedExample example{cells[0], {}, cells[2], std::stod(cells[4]), std::stod(cells[5])};
    std::istringstream inputs(cells[1]);
    for (std::string key, value; std::getline(inputs, key, '=') && std::getline(inputs, value, ';');) {
      example.inputs[key] = std::strtod(value.c_str(), nullptr);
    }
    // Not of a daily engine: wet bulbs, soil heat by the month, hours, Hargreaves' ET0, and stress.
    const bool is_other = (cells[0] == "4" && cells[2] != "P") || cells[0] == "13" || cells[0] == "19" ||
                          (cells[0] == "17" && cells[2] == "ET0") || cells[2] == "ET0_hargreaves" || cells[0] == "37";
    if (!is_other) examples.push_back(example);
  }
  return examples;
}

using Fao56Examples = testing::RealDataTest;

TEST_F(Fao56Examples, TheEquationsGiveThePrintedValues) {
  using E = const WorkedExample&;
  const std::map<std::string, std::function<double(E)>> quantities{
      {"P", [](E e) { return pressure_kpa(e["z_m"]); }},
      {"gamma", [](E e) { return psychrometric_constant(pressure_kpa(e["z_m"])); }},
      {"e0_tmax", [](E e) { return saturation_pressure_kpa(e.tmax()); }},
      {"e0_tmin", [](E e) { return saturation_pressure_kpa(e.tmin()); }},
      {"es", [](E e) { return mean_saturation_pressure_kpa(e.tmax(), e.tmin()); }},
      {"ea", &WorkedExample::ea},
      {"ea_eq17", &WorkedExample::ea},
      {"ea_eq19", &WorkedExample::ea},
      {"vpd", [](E e) { return mean_saturation_pressure_kpa(e.tmax(), e.tmin()) - e.ea(); }},
      {"slope", [](E e) { return saturation_slope((e.tmax() + e.tmin()) / 2); }},
      {"lat", &WorkedExample::lat},
      {"dr", [](E e) { return inverse_sun_distance(e.day()); }},
      {"declination", [](E e) { return declination_rad(e.day()); }},
      {"sunset_angle", [](E e) { return sunset_angle_rad(e.lat(), declination_rad(e.day())); }},
      {"N", [](E e) { return daylight_hours(e.lat(), e.day()); }},
      {"Ra", &WorkedExample::ra},
      {"Rs", &WorkedExample::rs},
      {"Rso", &WorkedExample::rso},
      {"Rnl", &WorkedExample::rnl},
      {"Rns", [](E e) { return net_shortwave_mj(e.rs()); }},
      {"Rn", [](E e) { return net_shortwave_mj(e.rs()) - e.rnl(); }},
      {"u2", &WorkedExample::u2},
      {"ET0", [](E e) { return reference_et_mm(e.weather(), e.ra(), e["z_m"]); }}};
  const std::vector<WorkedExample> examples = worked_examples();
  EXPECT_GT(examples.size(), 70U);
  for (const WorkedExample& example : examples) {
    EXPECT_NEAR(quantities.at(example.quantity)(example), example.printed, example.tolerance)
        << "example " << example.number << ", " << example.quantity;
  }
}

TEST_F(Fao56Examples, TheTunedKernelGivesThePrintedEt0) {
  std::vector<WorkedExample> examples = worked_examples();
  std::erase_if(examples, [](const WorkedExample& example) { return example.quantity != "ET0"; });
  ASSERT_EQ(examples.size(), 4U);
  const auto one_day = [](std::optional<double> value) {
    return std::vector{Lanes::all(static_cast<float>(value.value_or(not_measured)))};
  };
  testing::on_every_target([&] {
    for (const WorkedExample& example : examples) {
      const DayWeather day = example.weather();
      const std::vector<Lanes> ra_mj = extraterrestrial_radiation(one_day(example["lat_deg"])[0]);
      std::vector<Lanes> et0_mm(1);
      reference_et({one_day(day.tmax_c), one_day(day.tmin_c), one_day(day.vapour_pressure_kpa), one_day(day.wind_m_s),
                    one_day(day.radiation_mj)},
                   std::span(ra_mj).subspan(example.day() - 1), one_day(example["z_m"])[0], et0_mm);
      EXPECT_NEAR(et0_mm[0][lane_count - 1], example.printed, example.tolerance) << "example " << example.number;
    }
  });
}

}  // namespace
}  // namespace sunlift::kernels
