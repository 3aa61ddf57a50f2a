#include "engine/economics/fieldtest/short_term.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "engine/core/error.hpp"
#include "kernels/fao56.hpp"

namespace sunlift::economics::fieldtest {
namespace {

constexpr double gravity_m_s2 = 9.81;
constexpr double joules_per_wh = 3600;

using Quantity = std::optional<double> Point::*;

double circle_m2(double diameter_m) { return std::numbers::pi / 4 * diameter_m * diameter_m; }

/// Of the standard atmosphere, which has FAO-56's pressure and is at 20 °C at sea level.
double air_kg_m3(double elevation_m) {
  return 1000 * kernels::fao56::pressure_kpa(elevation_m) / (287.05 * (293 - 0.0065 * elevation_m));
}

std::optional<double> ratio(double out, double in) { return in > 0 ? std::optional(out / in) : std::nullopt; }

double input_j(const Reading& reading, const Equipment& equipment) {
  switch (equipment.kind) {
    case Technology::diesel:
      return reading.fuel_l * equipment.fuel_mj_per_l * 1e6;
    case Technology::solar:
      return reading.sun_wh_m2 * equipment.cell_area_m2 * joules_per_wh;
    case Technology::wind:
      return air_kg_m3(equipment.elevation_m) / 2 * circle_m2(equipment.rotor_diameter_m) *
             std::pow(reading.windrun_m / reading.seconds, 3) * reading.seconds;
    default:
      return reading.force_n * reading.distance_m;
  }
}

Point reduce_one(const Reading& reading, const Equipment& equipment) {
  Point point{.head_m = reading.head_m};
  if (equipment.outlet_diameter_mm && reading.seconds > 0) {
    const double velocity = reading.water_m3 / reading.seconds / circle_m2(*equipment.outlet_diameter_mm / 1000);
    point.head_m += velocity * velocity / (2 * gravity_m_s2);
  }
  const double lifted_j = 1000 * gravity_m_s2 * reading.water_m3 * point.head_m;
  const double supplied_j = input_j(reading, equipment);
  point.flow_l_s = ratio(1000 * reading.water_m3, reading.seconds);
  point.hydraulic_w = ratio(lifted_j, reading.seconds);
  point.input_w = ratio(supplied_j, reading.seconds);
  point.system = ratio(lifted_j, supplied_j);
  if (reading.electricity_wh) {
    point.source = ratio(*reading.electricity_wh * joules_per_wh, supplied_j);
    point.subsystem = ratio(lifted_j, *reading.electricity_wh * joules_per_wh);
  }
  if (reading.rpm && equipment.rated_rpm) point.speed_share = *reading.rpm / *equipment.rated_rpm;
  if (equipment.kind == Technology::solar) point.level = ratio(reading.sun_wh_m2 * joules_per_wh, reading.seconds);
  if (equipment.kind == Technology::wind) point.level = ratio(reading.windrun_m, reading.seconds);
  if (equipment.kind == Technology::wind && reading.strokes) {
    const double tip_travel_m = *reading.strokes * equipment.gear_ratio * std::numbers::pi * equipment.rotor_diameter_m;
    point.tip_speed_ratio = ratio(tip_travel_m, reading.windrun_m);
  }
  if (reading.strokes && equipment.cylinder_diameter_mm && equipment.stroke_mm) {
    const double swept_m3 = circle_m2(*equipment.cylinder_diameter_mm / 1000) * *equipment.stroke_mm / 1000;
    point.cylinder_efficiency = ratio(reading.water_m3, swept_m3 * *reading.strokes);
  }
  return point;
}

std::vector<double> values_of(std::span<const Point> points, Quantity quantity) {
  std::vector<double> values;
  for (const Point& point : points) {
    if (const std::optional<double>& value = point.*quantity) values.push_back(*value);
  }
  return values;
}

/// The two-sided 95% point of Student's t: tabulated, and then by Fisher's expansion, which is within 0.3%.
double student_t(size_t degrees) {
  constexpr std::array first{12.706, 4.303, 3.182, 2.776, 2.571, 2.447};
  if (degrees <= first.size()) return first[degrees - 1];
  const auto n = static_cast<double>(degrees);
  return 1.95996 + 2.37227 / n + 2.8225 / (n * n);
}

std::optional<double> confidence_interval(std::span<const double> values) {
  if (values.size() < 2) return std::nullopt;
  const double centre = mean_value(values);
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  const auto n = static_cast<double>(values.size());
  return student_t(values.size() - 1) * std::sqrt(squares / (n - 1) / n);
}

using Bins = std::map<double, std::vector<Point>>;

Bins bin_by_level(std::span<const Point> points, Technology kind) {
  const double width = kind == Technology::solar ? 100 : 1;
  Bins bins;
  for (const Point& point : points) {
    if (point.level) bins[std::round(*point.level / width)].push_back(point);
  }
  return bins;
}

/// The points of the bin in which the quantity is highest.
std::span<const Point> peak_bin(const Bins& bins, Quantity quantity) {
  return std::ranges::max_element(bins, {},
                                  [&](const auto& bin) { return mean_value(values_of(bin.second, quantity)); })
      ->second;
}

/// An efficiency that a kind of pump is known by.
struct Criterion {
  std::string name;
  Quantity quantity;
  double relative_error;
  std::optional<ExpectedRange> expected;
  std::string_view if_low;
  bool at_peak = false;
};

std::vector<Criterion> criteria(Technology kind, bool has_electricity, const Standards& standards) {
  const Accuracy& accuracy = standards.accuracy;
  const double overall = system_error(kind, accuracy);
  const double motor = std::hypot(accuracy.water, accuracy.head, accuracy.electricity);
  switch (kind) {
    case Technology::diesel:
      return {
          {"system", &Point::system, overall, has_electricity ? standards.diesel_generator : standards.diesel_direct,
           "The engine may be too large for the load, ill matched to the pump, or in need of repair."},
          {"engine_generator", &Point::source, std::hypot(accuracy.electricity, accuracy.fuel)},
          {"motor_pump", &Point::subsystem, motor}};
    case Technology::solar:
      return {{"system", &Point::system, overall},
              {"array", &Point::source, std::hypot(accuracy.electricity, accuracy.sun), standards.solar_array,
               "The array may be dirty, shaded, or held away from its maximum power point by the motor."},
              {"subsystem", &Point::subsystem, motor},
              {"subsystem_peak", &Point::subsystem, motor, standards.solar_subsystem,
               "The motor or the pump may be faulty, or ill matched to the array.", true}};
    case Technology::wind:
      return {{"system", &Point::system, overall},
              {"system_peak", &Point::system, overall, standards.wind,
               "Look at the leathers, the brake, the furling, the alignment over the well, and the drawdown.", true},
              {"cylinder", &Point::cylinder_efficiency, accuracy.water}};
    case Technology::hand:
      return {{"system", &Point::system, overall, standards.hand, "Look for worn seals, leaking valves and friction."}};
    default:
      return {{"system", &Point::system, overall, standards.animal, "Look for leaks, and for friction in the drive."}};
  }
}

Efficiency judge(const Criterion& criterion, std::span<const double> values) {
  Efficiency result{.name = criterion.name, .points = static_cast<int>(values.size()), .value = mean_value(values)};
  result.systematic_error = criterion.relative_error * result.value;
  result.random_error = confidence_interval(values);
  result.error = std::hypot(result.systematic_error, result.random_error.value_or(0));
  result.expected = criterion.expected;
  const double lowest = result.value - result.error;
  const double highest = result.value + result.error;
  if (lowest > 1) {
    result.verdict = Verdict::impossible;
    result.is_certain = true;
    result.advice = "More came out than went in. Check the units of the columns and the sizes of the equipment.";
  } else if (criterion.expected) {
    const auto [low, high] = *criterion.expected;
    result.verdict = result.value < low ? Verdict::below : result.value > high ? Verdict::above : Verdict::within;
    result.is_certain = highest < low || lowest > high || (lowest >= low && highest <= high);
    if (result.verdict == Verdict::below) result.advice = criterion.if_low;
    if (result.verdict == Verdict::above) result.advice = "It may be a better design; check the instruments first.";
  }
  return result;
}

void note_shortcomings(ShortTerm& test, Technology kind) {
  const size_t wanted = kind == Technology::hand ? 10 : kind == Technology::animal ? 24 : 20;
  if (test.points.size() < wanted) {
    test.notes.push_back(
        fmt::format("The sheet has {} test points, and the method asks for {}.", test.points.size(), wanted));
  }
  const auto impossible = std::ranges::count_if(test.points, [](const Point& point) {
    return std::max({point.system.value_or(0), point.source.value_or(0), point.subsystem.value_or(0)}) > 1;
  });
  if (impossible > 0) {
    test.notes.push_back(fmt::format("Points with an efficiency above 100%: {}. Check their readings.", impossible));
  }
  if (kind != Technology::solar) return;
  const double brightest = std::ranges::max(values_of(test.points, &Point::level));
  if (brightest < 800) {
    test.notes.push_back(fmt::format("The sun reached only {:.0f} W/m², and the method asks for 800.", brightest));
  }
}

HandOutput average(int test, std::span<const Trial> trials) {
  double water_l = 0;
  double seconds = 0;
  double strokes = 0;
  double counted_seconds = 0;
  for (const Trial& trial : trials) {
    water_l += trial.water_l;
    seconds += trial.seconds;
    strokes += trial.strokes.value_or(0);
    counted_seconds += trial.strokes ? trial.seconds : 0;
  }
  return {test, static_cast<int>(trials.size()), 3.6 * water_l / seconds, ratio(60 * strokes, counted_seconds)};
}

}  // namespace

double system_error(Technology kind, const Accuracy& accuracy) {
  // The wind's power goes with the cube of its speed, which trebles the anemometer's error.
  const double input = kind == Technology::diesel  ? accuracy.fuel
                       : kind == Technology::solar ? accuracy.sun
                       : kind == Technology::wind  ? 3 * accuracy.wind
                                                   : std::hypot(accuracy.force, accuracy.distance);
  return std::hypot(accuracy.water, accuracy.head, input);
}

ShortTerm reduce(std::span<const Reading> readings, const Equipment& equipment, const Standards& standards) {
  ShortTerm test;
  std::vector<Point> pumping;
  Reading sum;
  for (const Reading& reading : readings) {
    const Point& point = test.points.emplace_back(reduce_one(reading, equipment));
    // Too little sun or wind to start is no fault. Any other pump that takes energy and lifts nothing has one.
    if (point.system && (reading.water_m3 > 0 || !point.level)) pumping.push_back(point);
    sum.seconds += reading.seconds;
    sum.water_m3 += reading.water_m3;
    sum.fuel_l += reading.fuel_l;
    test.head_m += point.head_m * reading.water_m3;
  }
  if (pumping.empty() || sum.water_m3 == 0) {
    throw InputError("no reading shows both water pumped and energy taken. Add readings from when the pump ran.");
  }
  test.head_m /= sum.water_m3;
  test.flow_m3_per_hour = ratio(3600 * sum.water_m3, sum.seconds);
  if (sum.seconds > 0) test.input_w = mean_value(values_of(test.points, &Point::input_w));
  if (equipment.kind == Technology::diesel) test.fuel_l_per_m3 = sum.fuel_l / sum.water_m3;

  for (const auto& [index, points] : bin_by_level(test.points, equipment.kind)) {
    test.curve.push_back({static_cast<int>(points.size()), mean_value(values_of(points, &Point::level)),
                          mean_value(values_of(points, &Point::flow_l_s)),
                          mean_value(values_of(points, &Point::system))});
  }
  const Bins bins = bin_by_level(pumping, equipment.kind);
  if (!bins.empty()) test.best_level = mean_value(values_of(peak_bin(bins, &Point::system), &Point::level));

  const bool has_electricity = !values_of(pumping, &Point::source).empty();
  for (const Criterion& criterion : criteria(equipment.kind, has_electricity, standards)) {
    const std::vector<double> values =
        values_of(criterion.at_peak ? peak_bin(bins, criterion.quantity) : pumping, criterion.quantity);
    if (!values.empty()) test.efficiencies.push_back(judge(criterion, values));
  }
  note_shortcomings(test, equipment.kind);
  return test;
}

std::vector<HandOutput> reduce(std::span<const Trial> trials, std::vector<std::string>& notes) {
  constexpr size_t team = 5;
  constexpr size_t three_rounds = 3 * team;
  std::map<int, std::vector<Trial>> by_test;
  for (const Trial& trial : trials) by_test[trial.test].push_back(trial);

  std::vector<HandOutput> outputs;
  for (const auto& [test, all] : by_test) {
    std::span<const Trial> counted = all;
    if (test == 2 && counted.size() == three_rounds) {
      const double slowing = average(2, counted.first(team)).m3_per_hour / average(2, counted.last(team)).m3_per_hour;
      if (std::abs(slowing - 1) > 0.1) {
        notes.emplace_back("The third round of test 2 is more than 10% from the first. Run a fourth.");
      }
    }
    if (test == 2 && counted.size() > three_rounds) counted = counted.last(three_rounds);
    HandOutput output = average(test, counted);
    const auto maximum = std::ranges::find(outputs, test - 2, &HandOutput::test);
    if (maximum != outputs.end()) output.share_of_maximum = output.m3_per_hour / maximum->m3_per_hour;
    outputs.push_back(output);
  }
  return outputs;
}

double mean_value(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value;
  return values.empty() ? 0 : sum / static_cast<double>(values.size());
}

}  // namespace sunlift::economics::fieldtest
