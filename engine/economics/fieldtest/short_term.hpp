// Reducing the readings of a short-term pump test to efficiencies with error bounds, after section 4 of USAID's
// comparative evaluation of water-pumping systems (McGowan, Kenna and Hodgkin).
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/economics/technologies.hpp"

namespace sunlift::economics::fieldtest {

/// What was measured over one period. For a hand pump it is one stroke, or a few.
struct Reading {
  double seconds = 0;  // 0 for a hand pump, whose strokes are not timed
  double water_m3 = 0;
  double head_m = 0;  // static and friction, as the mean of the start and the finish

  double fuel_l = 0;  // less what the injectors returned
  double sun_wh_m2 = 0;
  double windrun_m = 0;
  double force_n = 0;
  double distance_m = 0;

  std::optional<double> electricity_wh;
  std::optional<double> strokes;
  std::optional<double> rpm;
};

struct Equipment {
  Technology kind = Technology::solar;  // any but grid
  std::optional<double> outlet_diameter_mm;
  double fuel_mj_per_l = 0;
  std::optional<double> rated_rpm;
  double cell_area_m2 = 0;
  double rotor_diameter_m = 0;
  double elevation_m = 0;
  double gear_ratio = 1;  // turns of the rotor for each stroke
  std::optional<double> cylinder_diameter_mm;
  std::optional<double> stroke_mm;
};

/// Of each instrument, as a share of its reading.
struct Accuracy {
  double water = 0;
  double head = 0;
  double fuel = 0;
  double sun = 0;
  double wind = 0;
  double electricity = 0;
  double force = 0;
  double distance = 0;
};

struct ExpectedRange {
  double low = 0;
  double high = 1;
};

struct Standards {
  Accuracy accuracy;
  ExpectedRange diesel_direct;
  ExpectedRange diesel_generator;
  ExpectedRange solar_array;
  ExpectedRange solar_subsystem;
  ExpectedRange wind;
  ExpectedRange hand;
  ExpectedRange animal;
};

struct Point {
  double head_m = 0;  // with the velocity head
  std::optional<double> flow_l_s;
  std::optional<double> hydraulic_w;
  std::optional<double> input_w;
  std::optional<double> level;  // the sun in W/m², or the wind in m/s

  // None where nothing went in, or it was not measured.
  std::optional<double> system;
  std::optional<double> source;     // the array, or the engine with its generator
  std::optional<double> subsystem;  // the motor with the pump

  std::optional<double> speed_share;  // of the rated rpm
  std::optional<double> tip_speed_ratio;
  std::optional<double> cylinder_efficiency;
};

/// The means of the points within 50 W/m² of a whole hundred, or within 0.5 m/s of a whole speed.
struct Bin {
  int points = 0;
  double level = 0;
  double flow_l_s = 0;
  double system = 0;
};

enum class Verdict { not_judged, below, within, above, impossible };

struct Efficiency {
  std::string name;
  int points = 0;
  double value = 0;

  // In the units of the value. The random part is a 95% confidence interval, which one point cannot give.
  double systematic_error = 0;
  std::optional<double> random_error;
  double error = 0;

  std::optional<ExpectedRange> expected;
  Verdict verdict = Verdict::not_judged;
  bool is_certain = false;  // the verdict holds over the whole error bound
  std::string advice;
};

struct ShortTerm {
  std::vector<Point> points;
  std::vector<Bin> curve;  // for sun and wind, rising in level
  std::vector<Efficiency> efficiencies;
  double head_m = 0;
  std::optional<double> flow_m3_per_hour;
  std::optional<double> input_w;
  std::optional<double> fuel_l_per_m3;
  std::optional<double> best_level;  // at which the system is most efficient
  std::vector<std::string> notes;
};

/// Throws InputError if no reading has both water and an input of energy.
ShortTerm reduce(std::span<const Reading> readings, const Equipment& equipment, const Standards& standards);

/// The relative error of the system's efficiency that comes from the instruments.
double system_error(Technology kind, const Accuracy& accuracy);

/// One of a hand pump's timed tests: 2 and 3 are the most that can be pumped for irrigation and for drinking, and 4
/// and 5 what is pumped in an ordinary hour.
struct Trial {
  int test = 2;
  double water_l = 0;
  double seconds = 0;
  std::optional<double> strokes;
};

struct HandOutput {
  int test = 2;
  int trials = 0;
  double m3_per_hour = 0;
  std::optional<double> strokes_per_minute;
  std::optional<double> share_of_maximum;
};

/// One for each test that has trials, in the order of the tests.
std::vector<HandOutput> reduce(std::span<const Trial> trials, std::vector<std::string>& notes);

double mean_value(std::span<const double> values);

}  // namespace sunlift::economics::fieldtest
