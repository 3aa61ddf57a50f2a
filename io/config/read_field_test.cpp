// The description of a field test.
#include <fmt/format.h>

#include "io/config/assumptions.hpp"
#include "io/config/countries.hpp"
#include "io/config/field_sheets.hpp"

namespace sunlift::economics::fieldtest {
namespace {

Standards read_standards(const Keyed& test) {
  Standards standards;
  Accuracy& accuracy = standards.accuracy;
  test["accuracy"].read({{"water_percent", &accuracy.water},
                         {"head_percent", &accuracy.head},
                         {"fuel_percent", &accuracy.fuel},
                         {"sun_percent", &accuracy.sun},
                         {"wind_percent", &accuracy.wind},
                         {"electricity_percent", &accuracy.electricity},
                         {"force_percent", &accuracy.force},
                         {"distance_percent", &accuracy.distance}});
  for (const auto& [key, range] : {std::pair{"diesel_direct", &standards.diesel_direct},
                                   {"diesel_generator", &standards.diesel_generator},
                                   {"solar_array", &standards.solar_array},
                                   {"solar_subsystem", &standards.solar_subsystem},
                                   {"wind", &standards.wind},
                                   {"hand", &standards.hand},
                                   {"animal", &standards.animal}}) {
    const Keyed given = test["expected_percent"][key];
    const std::vector<double> ends = given.numbers();
    if (ends.size() != 2 || ends[0] > ends[1])
      given->fail("this is not a range. Give the lowest and then the highest.");
    *range = {ends[0] / 100, ends[1] / 100};
  }
  return standards;
}

void read_equipment(FieldTest& test, const Keyed& keys) {
  const Keyed table = keys["equipment"];
  Equipment& pump = test.equipment;
  table.read({{"outlet_diameter_mm", &pump.outlet_diameter_mm},
              {"rated_rpm", &pump.rated_rpm},
              {"cell_area_m2", &pump.cell_area_m2},
              {"rotor_diameter_m", &pump.rotor_diameter_m},
              {"elevation_m", &pump.elevation_m},
              {"gear_ratio", &pump.gear_ratio},
              {"cylinder_diameter_mm", &pump.cylinder_diameter_mm},
              {"stroke_mm", &pump.stroke_mm},
              {"start_level", &test.curve.start_level},
              {"stop_level", &test.curve.stop_level}});
  pump.fuel_mj_per_l = keys["fuel_mj_per_l"][table["fuel"].choice() == 0 ? "diesel" : "petrol"].number();
  if (!table["starting_force_n"]) return;
  test.starting_forces_n = table["starting_force_n"].numbers();
  test.lever_arm_m = table["lever_arm_m"].number();
}

}  // namespace

FieldTest read_field_test(const Settings& given) {
  using enum Technology;
  const Technology kind =
      std::array{solar, diesel, wind, hand, animal}[Keyed(given, Where::fieldtest)["kind"].choice()];
  if (!given["sheet"] && !given["trials"] && !given["log"]) given.fail("there are no readings. Give a sheet or a log.");
  if (given["trials"] && kind != hand) given["trials"].fail("only a hand pump has trials. Remove them.");
  Settings merged = ConfigFile::builtin("economics/fieldtest.toml").toml();
  merged.merge(given);
  const Keyed keys(merged, Where::fieldtest);

  FieldTest test{.name = given["name"].text_or(""), .equipment = {kind}, .standards = read_standards(keys)};
  read_equipment(test, keys);
  if (const Settings& sheet = given["sheet"]) {
    const char* needed = kind == solar ? "cell_area_m2" : "rotor_diameter_m";
    if ((kind == solar || kind == wind) && !keys["equipment"][needed]) {
      given.fail(fmt::format("the efficiency depends on {}. Give it under [equipment].", needed));
    }
    test.readings = read_sheet(sheet, kind, test.notes);
    test.sheet_place = sheet.place();
  }
  if (given["trials"]) test.trials = read_trials(given["trials"], test.notes);
  if (given["log"]) test.log = read_log(given["log"], test.notes);

  const Keyed year = keys["projection"];
  test.drive = year[drive_key(kind)].monthly();
  if (year["wind_hours"]) test.wind_hours = year["wind_hours"].numbers();
  test.wind_shape = year["wind_shape"].optional();
  test.demand_m3_per_day = year["demand_m3_per_day"].monthly();
  test.terms = read_cost_terms(given["life_cycle"]);
  if (const Keyed costs = keys["costs"]) {
    const auto has = [&](std::string_view key) { return static_cast<bool>(costs[key]); };
    test.costs = {read_costs(costs),    has("yearly_labour"),          has("yearly_materials"),
                  has("yearly_energy"), has("yearly_energy_economic"), costs["fuel_price"].optional()};
    test.costs_place = costs->place();
  }
  return test;
}

}  // namespace sunlift::economics::fieldtest
