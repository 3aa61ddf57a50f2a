#include "io/studies/field_test.hpp"

#include <fmt/core.h>

#include <numeric>

#include "io/config/assumptions.hpp"
#include "io/config/field_sheets.hpp"
#include "io/config/fields.hpp"
#include "io/report/economics/cost_json.hpp"

namespace sunlift::economics::fieldtest {
namespace {

constexpr std::array<std::string_view, 5> verdict_names{"not_judged", "below", "within", "above", "impossible"};

Standards read_standards(const Settings& test) {
  Standards standards;
  Accuracy& accuracy = standards.accuracy;
  read_fields(test["accuracy"], {{"water_percent", &accuracy.water, percentage},
                                 {"head_percent", &accuracy.head, percentage},
                                 {"fuel_percent", &accuracy.fuel, percentage},
                                 {"sun_percent", &accuracy.sun, percentage},
                                 {"wind_percent", &accuracy.wind, percentage},
                                 {"electricity_percent", &accuracy.electricity, percentage},
                                 {"force_percent", &accuracy.force, percentage},
                                 {"distance_percent", &accuracy.distance, percentage}});
  std::vector<std::string_view> keys;
  for (const auto& [key, range] : {std::pair{"diesel_direct", &standards.diesel_direct},
                                   {"diesel_generator", &standards.diesel_generator},
                                   {"solar_array", &standards.solar_array},
                                   {"solar_subsystem", &standards.solar_subsystem},
                                   {"wind", &standards.wind},
                                   {"hand", &standards.hand},
                                   {"animal", &standards.animal}}) {
    const Settings& given = test["expected_percent"][keys.emplace_back(key)];
    const std::vector<double> ends = read_numbers(given, percentage, 2);
    if (ends.size() != 2 || ends[0] > ends[1]) given.fail("this is not a range. Give the lowest and then the highest.");
    *range = {ends[0] / 100, ends[1] / 100};
  }
  test["expected_percent"].allow_only(keys);
  return standards;
}

Json point_json(const Point& point) {
  Json json;
  json["head_m"] = point.head_m;
  for (const auto& [key, field] : {std::pair{"flow_l_s", &Point::flow_l_s},
                                   {"hydraulic_w", &Point::hydraulic_w},
                                   {"input_w", &Point::input_w},
                                   {"level", &Point::level},
                                   {"system", &Point::system},
                                   {"source", &Point::source},
                                   {"subsystem", &Point::subsystem},
                                   {"speed_share", &Point::speed_share},
                                   {"tip_speed_ratio", &Point::tip_speed_ratio},
                                   {"cylinder_efficiency", &Point::cylinder_efficiency}}) {
    if (const std::optional<double>& value = point.*field) json[key] = *value;
  }
  return json;
}

Json efficiency_json(const Efficiency& efficiency) {
  Json json;
  json["points"] = efficiency.points;
  json["value"] = efficiency.value;
  json["error"] = efficiency.error;
  json["systematic_error"] = efficiency.systematic_error;
  json["random_error"] = or_null(efficiency.random_error);
  json["expected"] = efficiency.expected ? Json{efficiency.expected->low, efficiency.expected->high} : Json();
  json["verdict"] = verdict_names[static_cast<int>(efficiency.verdict)];
  json["is_certain"] = efficiency.is_certain;
  json["advice"] = or_null(efficiency.advice);
  return json;
}

Json short_term_json(const ShortTerm& test) {
  Json json;
  json["head_m"] = test.head_m;
  json["flow_m3_per_hour"] = or_null(test.flow_m3_per_hour);
  json["input_w"] = or_null(test.input_w);
  json["fuel_l_per_m3"] = or_null(test.fuel_l_per_m3);
  json["best_level"] = or_null(test.best_level);
  for (const Efficiency& efficiency : test.efficiencies)
    json["efficiencies"][efficiency.name] = efficiency_json(efficiency);
  json["curve"] = Json::array();
  for (const Bin& bin : test.curve) {
    json["curve"].push_back(
        {{"level", bin.level}, {"points", bin.points}, {"flow_l_s", bin.flow_l_s}, {"system", bin.system}});
  }
  for (const Point& point : test.points) json["points"].push_back(point_json(point));
  return json;
}

Json money_json(const Money& money) {
  return {{"revenue", money.revenue},
          {"maintenance", money.maintenance},
          {"salaries", money.salaries},
          {"fuel_cost", money.fuel},
          {"other_cost", money.other}};
}

Json long_term_json(const LongTerm& log) {
  Json json;
  json["days"] = log.days;
  json["yearly_m3"] = or_null(log.yearly_m3);
  json["head_m"] = or_null(log.head_m);
  json["failures"] = log.failures;
  json["availability"] = or_null(log.availability);
  json["system_efficiency"] = or_null(log.system_efficiency);
  json["share_of_potential"] = or_null(log.share_of_potential);
  json["yearly"] = money_json(log.yearly_money);
  for (const LogMonth& month : log.months) {
    Json& row = json["months"][fmt::format("{}-{:02}", month.year, month.month)] = money_json(month.money);
    row["water_m3"] = or_null(month.water_m3);
  }
  return json;
}

/// Each step reads its own part of the settings, and leaves what the later ones need.
class Reducer {
 public:
  explicit Reducer(const Settings& given) : test_(builtin_settings("fieldtest")) {
    given.allow_only({"kind", "name", "sheet", "trials", "log", "equipment", "projection", "costs", "life_cycle",
                      "accuracy", "expected_percent", "fuel_mj_per_l"});
    constexpr std::array kinds{Technology::solar, Technology::diesel, Technology::wind, Technology::hand,
                               Technology::animal};
    equipment_.kind = kinds[given.required("kind").choice({"solar", "diesel", "wind", "hand", "animal"})];
    if (!given["sheet"] && !given["trials"] && !given["log"])
      given.fail("there are no readings. Give a sheet or a log.");
    if (given["trials"] && !is(Technology::hand)) given["trials"].fail("only a hand pump has trials. Remove them.");
    test_.merge(given);
    read_equipment(given);
  }

  Json run() {
    Json json;
    json["kind"] = name_of(equipment_.kind);
    json["name"] = test_["name"].text_or("");
    json["short_term"] = test_["sheet"] ? short_term() : Json();
    json["starting_torque_n_m"] = starting_torque();
    json["trials"] = test_["trials"] ? trials() : Json();
    json["projection"] = projection();
    json["log"] = test_["log"] ? long_term() : Json();
    json["unit_cost"] = unit_costs();
    json["notes"] = notes_;
    return json;
  }

 private:
  [[nodiscard]] bool is(Technology kind) const { return equipment_.kind == kind; }

  void read_equipment(const Settings& given) {
    const Settings& table = test_["equipment"];
    read_fields(table,
                {{"outlet_diameter_mm", &equipment_.outlet_diameter_mm, {1, 1e4}},
                 {"rated_rpm", &equipment_.rated_rpm, some_amount},
                 {"cell_area_m2", &equipment_.cell_area_m2, some_amount},
                 {"rotor_diameter_m", &equipment_.rotor_diameter_m, {0.1, 200}},
                 {"elevation_m", &equipment_.elevation_m, {-400, 9000}},
                 {"gear_ratio", &equipment_.gear_ratio, some_amount},
                 {"cylinder_diameter_mm", &equipment_.cylinder_diameter_mm, some_amount},
                 {"stroke_mm", &equipment_.stroke_mm, some_amount},
                 {"start_level", &curve_.start_level},
                 {"stop_level", &curve_.stop_level}},
                {"fuel", "lever_arm_m", "starting_force_n"});
    test_["fuel_mj_per_l"].allow_only({"diesel", "petrol"});
    const bool burns_petrol = table["fuel"] && table["fuel"].choice({"diesel", "petrol", "gasoline"}) > 0;
    equipment_.fuel_mj_per_l = test_["fuel_mj_per_l"][burns_petrol ? "petrol" : "diesel"].number({1, 100});
    const char* needed = is(Technology::solar) ? "cell_area_m2" : is(Technology::wind) ? "rotor_diameter_m" : nullptr;
    if (needed != nullptr && test_["sheet"] && !table[needed]) {
      given.fail(fmt::format("the efficiency depends on {}. Give it under [equipment].", needed));
    }
  }

  Json short_term() {
    const std::vector<Reading> readings = read_sheet(test_["sheet"], equipment_.kind, notes_);
    const Standards standards = read_standards(test_);
    const ShortTerm& test = short_term_.emplace(reduce_at(test_["sheet"], readings, standards));
    notes_.insert(notes_.end(), test.notes.begin(), test.notes.end());
    curve_.bins = test.curve;
    Json json = short_term_json(test);
    for (int sun = 2; sun <= 6 && is(Technology::solar); ++sun) {
      json["standard_days"].push_back({{"sun_kwh_m2", sun}, {"m3_per_day", curve_.m3_per_solar_day(sun)}});
    }
    return json;
  }

  [[nodiscard]] ShortTerm reduce_at(const Settings& sheet, std::span<const Reading> readings,
                                    const Standards& standards) const {
    try {
      return reduce(readings, equipment_, standards);
    } catch (const InputError& error) {
      sheet.fail(error.what());
    }
  }

  [[nodiscard]] Json starting_torque() const {
    const Settings& table = test_["equipment"];
    if (!table["starting_force_n"]) return nullptr;
    const std::vector<double> forces = read_numbers(table["starting_force_n"], any_amount, 1000);
    return std::accumulate(forces.begin(), forces.end(), 0.0) / forces.size() *
           table.required("lever_arm_m").number(some_amount);
  }

  Json trials() {
    outputs_ = reduce(read_trials(test_["trials"], notes_), notes_);
    Json json;
    for (const HandOutput& output : outputs_) {
      json.push_back({{"test", output.test},
                      {"trials", output.trials},
                      {"m3_per_hour", output.m3_per_hour},
                      {"strokes_per_minute", or_null(output.strokes_per_minute)},
                      {"share_of_maximum", or_null(output.share_of_maximum)}});
    }
    return json;
  }

  /// A hand pump's is that of an ordinary hour, since nobody keeps up the most.
  [[nodiscard]] std::optional<double> steady_m3_per_hour() const {
    const auto ordinary = std::ranges::find_if(outputs_, [](const HandOutput& output) { return output.test >= 4; });
    if (ordinary != outputs_.end()) return ordinary->m3_per_hour;
    return short_term_ ? short_term_->flow_m3_per_hour : std::nullopt;
  }

  std::optional<Monthly> potential_m3_per_day(const Settings& table) {
    const bool has_curve = !curve_.bins.empty();
    if (is(Technology::wind) && has_curve && table["wind_hours"]) {
      Monthly output;
      output.fill(curve_.m3_per_windy_day(read_numbers(table["wind_hours"], any_amount, 100)));
      return output;
    }
    const bool steady = !is(Technology::solar) && !is(Technology::wind);
    const char* key = steady ? "hours_per_day" : is(Technology::solar) ? "sun_kwh_m2" : "wind_m_s";
    std::optional<Monthly> output = read_monthly(table[key], {0, steady ? 24.0 : is(Technology::solar) ? 14.0 : 30.0});
    const std::optional<double> rate = steady_m3_per_hour();
    if (!output || (steady ? !rate : !has_curve)) {
      notes_.push_back(fmt::format("To project a year's output, give {} and {} under [projection].",
                                   is(Technology::hand) ? "trials of test 4 or 5" : "a sheet", key));
      return std::nullopt;
    }
    for (double& value : *output) {
      value = steady                  ? value * rate.value_or(0)
              : is(Technology::solar) ? curve_.m3_per_solar_day(value)
                                      : curve_.m3_per_windy_day(value, wind_shape_);
    }
    return output;
  }

  void note_wind_load(const Settings& table) {
    const std::optional<Monthly> wind = read_monthly(table["wind_m_s"], {0, 30});
    if (!is(Technology::wind) || !wind || !short_term_ || !short_term_->best_level) return;
    const double best_m_s = *short_term_->best_level;
    const double mean_m_s = sum_of(*wind) / 12;
    if (std::abs(best_m_s - mean_m_s) <= 1) return;
    notes_.push_back(
        fmt::format("It is most efficient at {:.1f} m/s, and the mean wind is {:.1f}. A {} cylinder may lift more.",
                    best_m_s, mean_m_s, best_m_s > mean_m_s ? "smaller" : "larger"));
  }

  Json projection() {
    const Settings& table = test_["projection"];
    read_fields(table, {{"wind_shape", &wind_shape_, {1, 10}}},
                {"sun_kwh_m2", "wind_m_s", "wind_hours", "hours_per_day", "demand_m3_per_day"});
    const std::optional<Monthly> potential = potential_m3_per_day(table);
    if (!potential) return nullptr;
    note_wind_load(table);
    const Projection& year =
        projection_.emplace(project(*potential, read_monthly(table["demand_m3_per_day"], any_amount)));
    Json json;
    json["m3_per_day"] = year.m3_per_day;
    json["yearly_m3"] = year.yearly_m3;
    json["yearly_used_m3"] = year.yearly_used_m3;
    json["share_of_demand_met"] = or_null(year.share_of_demand_met);
    json["design_month"] = year.design_month ? Json(month_names[*year.design_month]) : Json();
    json["pumps_needed"] = or_null(year.pumps_needed);
    return json;
  }

  Json long_term() {
    std::optional<Potential> potential;
    if (short_term_) potential = {short_term_->head_m, curve_, wind_shape_, short_term_->fuel_l_per_m3};
    const LongTerm& log = log_.emplace(reduce(read_log(test_["log"], notes_), equipment_, potential));
    notes_.insert(notes_.end(), log.notes.begin(), log.notes.end());
    return long_term_json(log);
  }

  /// Running costs that [costs] leaves out come from the log, or for fuel from the test.
  [[nodiscard]] CostSheet cost_sheet(double yearly_m3, double head_m, bool is_logged) const {
    const Settings& costs = test_["costs"];
    CostSheet sheet = read_cost_sheet(costs, {"fuel_price"});
    sheet.yearly_m3 = yearly_m3;
    sheet.head_m = head_m;
    const Money logged = log_ ? log_->yearly_money : Money{};
    if (!costs["yearly_labour"]) sheet.yearly_labour = logged.salaries;
    if (!costs["yearly_materials"]) sheet.yearly_materials = logged.maintenance + logged.other;
    if (costs["yearly_energy"]) return sheet;
    const double logged_m3 = log_ ? log_->yearly_m3.value_or(0) : 0;
    const bool has_logged_fuel = logged.fuel > 0 && logged_m3 > 0;
    if (short_term_ && short_term_->fuel_l_per_m3 && costs["fuel_price"] && !(is_logged && has_logged_fuel)) {
      sheet.yearly_energy = yearly_m3 * *short_term_->fuel_l_per_m3 * costs["fuel_price"].number(any_amount);
    } else if (has_logged_fuel) {
      sheet.yearly_energy = logged.fuel * yearly_m3 / logged_m3;
    } else if (is(Technology::diesel)) {
      costs.fail("nothing gives the cost of fuel. Give yearly_energy, or fuel_price with a sheet, or log fuel_cost.");
    }
    if (!costs["yearly_energy_economic"]) sheet.yearly_energy_economic = sheet.yearly_energy;
    return sheet;
  }

  Json unit_costs() {
    const CostTerms terms = read_cost_terms(test_["life_cycle"]);
    if (!test_["costs"]) {
      notes_.emplace_back("For the unit cost of the water, give capital under [costs].");
      return nullptr;
    }
    Json json = Json::object();
    const auto add = [&](const char* key, double yearly_m3, double head_m, bool is_logged) {
      if (yearly_m3 <= 0 || head_m <= 0) {
        notes_.push_back(fmt::format("There is no {} unit cost, because there is no {} water or no head.", key, key));
        return;
      }
      const CostSheet sheet = cost_sheet(yearly_m3, head_m, is_logged);
      json[key] = {{"yearly_m3", yearly_m3},
                   {"financial", cost_json(life_cycle_cost(sheet, terms, View::financial))},
                   {"economic", cost_json(life_cycle_cost(sheet, terms, View::economic))}};
    };
    if (projection_) add("projected", projection_->yearly_used_m3, short_term_ ? short_term_->head_m : 0, false);
    if (log_) add("logged", log_->yearly_m3.value_or(0), log_->head_m.value_or(0), true);
    return json;
  }

  Settings test_;
  Equipment equipment_;
  FlowCurve curve_;
  std::optional<double> wind_shape_;
  std::optional<ShortTerm> short_term_;
  std::vector<HandOutput> outputs_;
  std::optional<Projection> projection_;
  std::optional<LongTerm> log_;
  std::vector<std::string> notes_;
};

}  // namespace
}  // namespace sunlift::economics::fieldtest

nlohmann::ordered_json sunlift::field_test(const Settings& test) { return economics::fieldtest::Reducer(test).run(); }
