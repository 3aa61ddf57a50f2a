// An appraisal as readable text.
#include <fmt/core.h>

#include "io/report/economics/presentation.hpp"
#include "io/studies/appraise.hpp"
#include "io/studies/size.hpp"

namespace sunlift::economics {
namespace {

std::string site_text(const Json& all) {
  const Json& pump = all["pump"];
  const Json& summary = all["summary"];
  const std::string currency = all["currency"];
  Rows rows{{"Duty", fmt::format("{} litres a day at {} m; {} m³ a year", amount(all["litres_per_day"]),
                                 fixed(all["head_m"], 1), amount(all["yearly_m3"]))}};
  if (!summary["cost_per_m3"].is_null()) {
    rows.push_back({"Pump", fmt::format("{:g} HP, {} Wp, {} ({} sizing)", pump["hp"].get<double>(),
                                        amount(pump["pv_wp"]), words(pump["model"]), words(all["sizing"]))});
    rows.push_back({"Cost", fmt::format("{} {}, of which the farmer pays {}", currency, amount(all["cost"]["total"]),
                                        amount(all["cost"]["beneficiary"]))});
    rows.push_back({"Water", fmt::format("{} {} a m³ to the farmer, and {} to the nation", currency,
                                         fixed(summary["cost_per_m3"], 2), fixed(summary["economic_cost_per_m3"], 2))});
    rows.push_back({"CO₂", fmt::format("{} kg a year less than a {} pump", amount(summary["co2_avoided_kg"]),
                                       words(summary["replaces"]))});
  }
  if (!summary["surplus_kwh"].is_null()) {
    const Json& years = summary["payback_years"];
    rows.push_back({"Surplus", fmt::format("{} kWh a year; selling it {}", amount(summary["surplus_kwh"]),
                                           years.is_null() ? "gives no payback"
                                                           : "repays the farmer in " + fixed(years, 1) + " years")});
  }
  return fmt::format("Appraisal{}\n", all["sample_data"] ? " (sample data, not for planning)" : "") + aligned(rows, 2) +
         paragraph(words(all["message"]));
}

std::string energy_text(const Json& size) {
  return "\nSizing by energy (Karki and Lohani)\n" +
         paragraph(fmt::format("Pump {} kW, array {} kWp on {} m² of land, inverter {} kVA, at {} kWh/m² a day ({}).",
                               fixed(size["pump_kw"], 2), fixed(size["array_kwp"], 2), fixed(size["land_m2"], 1),
                               fixed(size["inverter_kva"], 2), fixed(size["sun_kwh_m2"], 2), words(size["sun"])));
}

std::string investment_text(const Json& investment) {
  Rows rows{{"", "Invested", "Present worth", "NPW", "B/C", "IRR", "Payback, years"}};
  std::string verdicts;
  for (const auto& [key, label] : {std::pair{"whole", "Whole cost"}, {"farmer", "After subsidy"}}) {
    const Json& test = investment[key];
    const Json& payback = test["discounted_payback_years"];
    rows.push_back({label, amount(test["investment"]), amount(test["present_worth"]), amount(test["net_present_worth"]),
                    fixed(test["benefit_cost_ratio"], 2), test["irr"].is_null() ? "none" : percent(test["irr"], 2),
                    payback.is_null() ? "none" : fixed(payback, 1)});
    verdicts += paragraph(fmt::format("{}: {}", label, words(test["message"])));
  }
  return fmt::format("\nInvestment: {} more a year, for {} years at {}\n", amount(investment["yearly_benefit"]),
                     amount(investment["years"]), percent(investment["discount_rate"], 1)) +
         aligned(rows) + verdicts;
}

std::string extension_text(const Json& extension) {
  Rows rows{{"Line, km", "Conductor", "Reaches, km", "Line cost", "Even at, km", "Cheaper", "Grid wins from"}};
  for (const Json& line : extension["lines"]) {
    const std::string from = !line["break_even_ha"].is_null() ? fixed(line["break_even_ha"], 1) + " ha"
                             : !line["break_even_m3_per_day"].is_null()
                                 ? amount(line["break_even_m3_per_day"]) + " m³/day"
                                 : "never";
    rows.push_back({fixed(line["km"], 2), line["conductor"].is_null() ? "none" : words(line["conductor"]),
                    fixed(line["feasible_km"], 2), amount(line["line_cost"]), fixed(line["equal_cost_km"], 2),
                    line["grid_wins"] ? "grid" : "solar", from});
  }
  return fmt::format("\nGrid extension for {} kW, against solar without subsidy\n", fixed(extension["load_kw"], 2)) +
         aligned(rows, 2);
}

std::string grid_connected_text(const Json& grid) {
  const Json& cases = grid["cases"];
  const bool has_daily = !cases[0]["daily"].is_null();
  const char* main = has_daily ? "daily" : "utilizability";
  Rows rows;
  const auto add = [&](const std::string& label, auto cell) {
    rows.push_back({label});
    for (const Json& one : cases) rows.back().push_back(cell(one));
  };
  const auto add_amount = [&](const std::string& label, const char* method, const char* key) {
    add(label, [&](const Json& one) { return amount(method != nullptr ? one[method][key] : one[key]); });
  };
  add("Array, kWp", [](const Json& one) { return fixed(one["array_kwp"], 1); });
  add("Import from the grid", [](const Json& one) { return one["imports"] ? "yes" : "no"; });
  if (has_daily) add_amount("Good years", main, "good_years");
  add_amount("Made, kWh a year", main, "made_kwh");
  add_amount("Imported", main, "imported_kwh");
  if (has_daily) add_amount("Surplus, by the daily run", main, "surplus_kwh");
  add_amount("Surplus, by utilizability", "utilizability", "surplus_kwh");
  add_amount(fmt::format("Surplus, if it pumps {:g} h a day", grid["all_day_hours"].get<double>()), "all_day",
             "surplus_kwh");
  add_amount("Groundwater saved, m³ a year", nullptr, "groundwater_saved_m3");
  add_amount(fmt::format("Income a year, selling on {} days", amount(grid["days_per_year"])), main, "income");
  add_amount("Down payment", nullptr, "down_payment");
  add_amount("Monthly instalment", nullptr, "monthly_instalment");
  add_amount("Life-cycle cost", nullptr, "life_cycle_cost");
  add_amount("Life-cycle cost less income", main, "net_life_cycle_cost");
  add("Levelised cost of a kWh", [&](const Json& one) { return fixed(one[main]["levelised_cost"], 2); });
  add("Levelised cost less income", [&](const Json& one) { return fixed(one[main]["net_levelised_cost"], 2); });
  add("Payback, years", [&](const Json& one) {
    return one[main]["payback_years"].is_null() ? "none" : fixed(one[main]["payback_years"], 1);
  });
  add_amount("CO₂ avoided, kg a year", main, "co2_avoided_kg");
  return fmt::format("\nA grid-connected {:g} HP pump (Srinivasarao and others)\n", grid["pump_hp"].get<double>()) +
         aligned(rows);
}

std::string matrix_text(const Json& technologies) {
  Rows rows{{"", "Lift", "kWh a", "Installed", "Life-cycle", "Farmer's", "Nation's", "Nation's", "Recurrent", "Social",
             "Institu-"},
            {"", "limit, m", "day, most", "cost", "cost", "per m³", "per m³", "per m⁴", "share", "score", "tional"}};
  std::string obstacles;
  for (const Json& system : technologies["systems"]) {
    rows.push_back(
        {words(system["name"]), amount(system["max_head_m"]), fixed(system["max_hydraulic_kwh_per_day"], 1)});
    auto& row = rows.back();
    if (system["feasible"]) {
      const Json& financial = system["financial"];
      row.insert(row.end(), {amount(financial["installed"]), amount(financial["life_cycle_cost"]),
                             fixed(financial["cost_per_m3"], 2), fixed(system["economic"]["cost_per_m3"], 2),
                             fixed(system["economic"]["cost_per_m4"], 4), percent(financial["recurrent_share"])});
    } else {
      row.insert(row.end(), 6, "-");
      obstacles += paragraph(fmt::format("Not {}: {}.", words(system["name"]), words(system["obstacle"])));
    }
    row.insert(row.end(), {amount(system["social"]), amount(system["institutional"])});
  }
  const Json& cheapest = technologies["cheapest"];
  return fmt::format("\nTechnologies on the same duty, over {} years (USAID)\n", amount(technologies["years"])) +
         aligned(rows) + obstacles +
         paragraph(cheapest["financial"].is_null()
                       ? "None can do it."
                       : fmt::format("Cheapest for the farmer: {}. For the nation: {}.", words(cheapest["financial"]),
                                     words(cheapest["economic"])));
}

std::string sensitivity_text(const Json& technologies) {
  const Json& systems = technologies["systems"];
  const Json& cases = technologies["sensitivity"];
  Rows rows{{""}};
  for (const Json& system : systems) {
    if (system["feasible"]) rows[0].push_back(words(system["name"]));
  }
  if (rows[0].size() == 1) return "";
  rows[0].insert(rows[0].end(), {"Farmer's choice", "Nation's choice"});
  for (size_t i = 0; i + 1 < cases.size(); i += 2) {
    const Json& low = cases[i];
    const Json& high = cases[i + 1];
    rows.push_back({spaced(low["assumption"])});
    for (size_t n = 0; n < systems.size(); ++n) {
      if (!systems[n]["feasible"]) continue;
      rows.back().push_back(fixed(low["economic"]["cost_per_m3"][n], 2) + " / " +
                            fixed(high["economic"]["cost_per_m3"][n], 2));
    }
    for (const char* view : {"financial", "economic"}) {
      const std::string when_low = words(low[view]["cheapest"]);
      const std::string when_high = words(high[view]["cheapest"]);
      rows.back().push_back(when_low == when_high ? when_low : fmt::format("{} / {}", when_low, when_high));
    }
  }
  return fmt::format("\nSensitivity: the nation's cost of a m³ with each assumption {} lower / higher\n",
                     percent(technologies["sensitivity_step"])) +
         aligned(rows);
}

}  // namespace
}  // namespace sunlift::economics

std::string sunlift::appraisal_text(const nlohmann::ordered_json& appraisal) {
  using namespace economics;
  std::string text = site_text(appraisal);
  const auto add = [&](const char* key, std::string (*section)(const Json&)) {
    if (!appraisal[key].is_null()) text += section(appraisal[key]);
  };
  add("reliability", reliability_text);
  add("energy_sizing", energy_text);
  add("investment", investment_text);
  add("grid_extension", extension_text);
  add("grid_connected", grid_connected_text);
  add("technologies", matrix_text);
  add("technologies", sensitivity_text);
  add("notes", notes_text);
  return text;
}
