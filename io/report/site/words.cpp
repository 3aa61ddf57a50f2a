#include "io/report/site/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sizing/advice.hpp"
#include "io/config/keys.hpp"

namespace sunlift {
namespace {

std::string reason_words(const Shortfall& shortfall, const Duty& duty, const Site& site, const SizingTables& tables) {
  switch (shortfall.reason) {
    case Shortfall::Reason::no_eligible_pump:
      if (site.printed_rules) return "The printed rules allow no pump of this type at this source.";
      if (site.pump_type != PumpType::surface) return "The table of pumps has none of this motor and type.";
      return fmt::format("A surface pump cannot draw from {}deeper than {:g} m in any scenario.",
                         tables.head.surface_pump_on_tube_well ? "" : "a tube well, or from ",
                         tables.head.max_suction_m);
    case Shortfall::Reason::head_too_high:
      return fmt::format("The head of {:.1f} m is above the {:g} m that any eligible pump reaches.", duty.head.total_m,
                         shortfall.max_head_m);
    case Shortfall::Reason::too_much_water:
      break;
  }
  if (site.has_fixed_size()) return "No pump of that size lifts any water against this head.";
  if (site.by_month) {
    return fmt::format("No eligible pump meets every month's need, of up to {} l/day at {:.1f} m.",
                       in_lakhs(duty.litres_per_day), duty.head.total_m);
  }
  return fmt::format("No eligible pump gives {} l/day at {:.1f} m.", in_lakhs(duty.litres_per_day), duty.head.total_m);
}

std::string remedy_words(const Shortfall& shortfall) {
  std::string words;
  const auto add = [&](const std::string& remedy) { words += (words.empty() ? "" : "; or ") + remedy; };
  if (shortfall.pipe_diameter_mm) add(fmt::format("a pipe of {:g} mm", *shortfall.pipe_diameter_mm));
  if (shortfall.days_per_month) add(fmt::format("pumping on {} days a month", *shortfall.days_per_month));
  if (shortfall.motor) add(*shortfall.motor == Motor::dc ? "a DC motor" : "an AC motor");
  if (shortfall.pump_type) add(fmt::format("a {} pump", to_string(*shortfall.pump_type)));
  return words;
}

// The month in which the pump has least to spare.
std::string tightest_month_words(const Answer& answer, const Monthly& lifted) {
  const Monthly needs = daily_needs(answer.sizing.demand);
  size_t tightest = std::ranges::max_element(needs) - needs.begin();
  for (size_t month = 0; month < needs.size(); ++month) {
    if (needs[month] * lifted[tightest] > needs[tightest] * lifted[month]) tightest = month;
  }
  const bool is_steady = !answer.sizing.demand.sun && !answer.sizing.demand.cell;
  return fmt::format(
      "{} it lifts {} l/day, where {} are needed.",
      is_steady ? "Under the rated sun" : fmt::format("In {}, its hardest month,", month_names[tightest]),
      in_lakhs(lifted[tightest]), in_lakhs(needs[tightest]));
}

std::string served_words(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  return fmt::format("It can {} {} of the {}.", answer.input.site.area_m2() > 0 ? "water" : "lift",
                     design.served_share < 1 ? share_words(design.served_share) : "all",
                     answer.input.site.area_m2() > 0 ? "farm's area" : "water");
}

}  // namespace

std::string share_words(double share) { return fmt::format("{:g}%", std::floor(share * 1000 + 1e-5) / 10); }

std::string_view sizing_name(const Answer& answer) {
  return answer.sizing.by_reliability ? "reliable" : answer.input.site.by_month ? "monthly" : "manual";
}

Rows supply_rows(const Answer& answer) {
  const Demand& demand = answer.sizing.demand;
  const std::optional<Monthly> lifted = monthly_supply_litres(answer.sizing, answer.input.site, answer.input.tables());
  if (!lifted || !demand.sun) return {};
  Rows rows{{"A day in"}, {"Need, m³"}, {"Pump, m³"}, {"Sun, kWh/m²"}};
  const Monthly needs = daily_needs(demand);
  for (size_t month = 0; month < needs.size(); ++month) {
    rows[0].emplace_back(month_names[month]);
    rows[1].push_back(in_lakhs(needs[month] / 1000));
    rows[2].push_back(in_lakhs((*lifted)[month] / 1000));
    rows[3].push_back(fmt::format("{:.1f}", demand.sun->array_kwh_m2[month]));
  }
  return rows;
}

std::string_view to_string(Status status) { return status == Status::ok ? "ok" : "redesign"; }
std::string_view to_string(Motor motor) { return motor == Motor::ac ? "AC" : "DC"; }
std::string_view to_string(PumpType type) { return type == PumpType::surface ? "surface" : "submersible"; }

std::string_view to_string(Application application) {
  return application == Application::drinking ? "drinking" : "irrigation";
}

std::string_view to_string(SourceType type) {
  static const Key& key = key_named("source.type");
  return key.choices[static_cast<size_t>(type)].front();
}

std::string source_words(SourceType type) { return spaced(std::string(to_string(type))); }

std::string pump_words(const Pump& pump) {
  return fmt::format("{}{:g} HP {}", pump.stages > 1 ? fmt::format("{} × ", pump.stages) : "", pump.hp / pump.stages,
                     to_string(pump.type));
}

std::string design_words(const Design& design) {
  if (!design.pump) return design.status == Status::ok ? "none needed" : "redesign";
  return pump_words(design.pump) +
         (design.pump.model == theoretical_model ? "" : fmt::format(", {}", design.pump.model)) +
         (design.served_share < 1 ? fmt::format(" ({})", share_words(design.served_share)) : "");
}

std::string energy_words(const YearlyEnergy& energy) {
  return fmt::format(
      "The array makes about {} kWh a year. Lifting the water takes {} kWh, so with its losses pumping uses about {}, "
      "which leaves {} for other uses. The manual assumes that pumping uses {:g}% of what is made, or {} kWh.",
      in_lakhs(energy.made_kwh), in_lakhs(energy.hydraulic_kwh), in_lakhs(energy.used_kwh),
      in_lakhs(energy.surplus_kwh), 100 * energy.manual_share, in_lakhs(energy.manual_used_kwh));
}

Rows crop_need_rows(const Answer& answer) {
  const std::vector<CropNeed> crops = need_by_crop(answer.input.site, answer.sizing.demand, answer.table);
  if (crops.size() < 2) return {};
  Rows rows{{"By crop, m³"}};
  rows[0].insert(rows[0].end(), month_names.begin(), month_names.end());
  const auto add = [&](const std::string& name, const Monthly& litres) {
    rows.push_back({name});
    for (const double month : litres) rows.back().push_back(in_lakhs(month / 1000));
  };
  for (const CropNeed& need : crops) add(answer.input.country->agronomy.crops[need.crop].id, need.gross_litres);
  add("All", answer.sizing.demand.gross_litres);
  return rows;
}

bool is_from_sample(const Answer& answer) {
  return answer.sizing.demand.cell && answer.table != nullptr && answer.table->study().is_sample;
}

std::string status_message(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  if (design.pump) return design.served_share < 1 ? served_words(answer) : "";
  if (design.status == Status::ok) return "No water needs to be pumped, so no pump is chosen.";
  if (answer.sizing.by_reliability) {
    return "No pump gives enough good years. Water less land or on more days a month, or lower the head.";
  }

  const Site& site = answer.input.site;
  const Shortfall shortfall = explain_redesign(design.duty, site, answer.input.tables(), answer.sizing.demand);
  std::string message = reason_words(shortfall, design.duty, site, answer.input.tables());
  if (shortfall.best) {
    message += fmt::format(" One {} ({}) could serve {} of the {}.", pump_words(shortfall.best), shortfall.best.model,
                           share_words(shortfall.served_share), needs_weather(site) ? "area" : "water");
  }
  const std::string remedies = remedy_words(shortfall);
  if (!remedies.empty()) return message + " All of it would fit with " + remedies + ".";
  if (site.has_fixed_size()) return message + " Choose a larger size, or lower the head.";
  if (shortfall.best) return message + " Ask for less, or share it among several pumps.";
  return message + " Lower the head, or choose another source or type of pump.";
}

std::string choice_words(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  if (!design.pump) return status_message(answer);
  if (answer.sizing.by_reliability) return "It is the smallest eligible pump that gives enough good years.";
  const SizingTables& tables = answer.input.tables();
  const Pump& pump = design.pump;
  const Duty& duty = design.duty;
  const std::optional<Monthly> lifted = monthly_supply_litres(answer.sizing, answer.input.site, tables);
  const std::string months = lifted ? " " + tightest_month_words(answer, *lifted) : "";
  if (answer.input.site.has_fixed_size())
    return fmt::format("It is the best eligible pump of {:g} HP. {}{}", pump.hp, served_words(answer), months);
  if (lifted) {
    const bool is_rated = tables.selection == SizingTables::Selection::rated_models;
    return fmt::format(
        "It is the cheapest eligible pump that meets every month's need at this head.{} {}", months,
        is_rated ? fmt::format("Its rating is {} l/day at {:g} m.", in_lakhs(pump.litres_per_day), pump.head_m)
        : pump.curve != nullptr
            ? "It follows the catalogue's curve."
            : fmt::format("It is sized by power, and made for {:.0f} m at full speed, so that it runs in weak sun.",
                          pump.head_m));
  }
  if (tables.selection == SizingTables::Selection::rated_models) {
    std::string words =
        fmt::format("It gives {} l/day at {:g} m, and is the smallest eligible {} model that meets both needs.",
                    in_lakhs(pump.litres_per_day), pump.head_m, to_string(answer.input.site.motor));
    Pump runner_up;
    for (const Pump& other : candidate_pumps(answer.input.site, tables, duty.head.total_m)) {
      if (other.hp < pump.hp && other.litres_per_day > runner_up.litres_per_day) runner_up = other;
    }
    if (!runner_up) return words;
    return words + fmt::format(" The best of less HP, {} ({}), gives only {} l/day.", runner_up.model,
                               pump_words(runner_up), in_lakhs(runner_up.litres_per_day));
  }
  const std::string staging =
      pump.stages == 1 ? ""
                       : fmt::format(" One stage is limited to {:g} HP and {:g} m, so {} share the head.",
                                     tables.curves.sizes_hp.back(), tables.curves.max_stage_head_m, pump.stages);
  if (pump.model != theoretical_model) {
    return fmt::format(
        "It is the smallest in the catalogue that meets the duty: its curve gives {} l/day at {:.0f}% efficiency.{}",
        in_lakhs(pump.litres_per_day), pump.efficiency * 100, staging);
  }
  const double hydraulic_w = watts_per_l_s_m * duty.flow_l_s * duty.head.total_m;
  return fmt::format(
      "{}Lifting {:.2f} l/s by {:.1f} m takes {:.2f} kW, or {:.2f} HP at {:.0f}% efficiency, rounded up to a usual "
      "size.{}",
      tables.curves.catalogue.empty() ? ""
                                      : fmt::format("No pump in the catalogue meets the duty at {:.0f}% efficiency. ",
                                                    tables.curves.min_efficiency * 100),
      duty.flow_l_s, duty.head.total_m, hydraulic_w / 1000, hydraulic_w / pump.efficiency / watts_per_hp,
      pump.efficiency * 100, staging);
}

Cost in_whole_rupees(const Cost& cost) {
  const double total = std::round(cost.total);
  const double subsidy = std::round(cost.subsidy);
  const double centre = std::round(cost.centre);
  return {total, subsidy, centre, subsidy - centre, total - subsidy};
}

std::vector<ScenarioRow> scenario_rows(const Answer& answer) {
  const Outlook& outlook = answer.input.site.outlook;
  const auto& [more, deeper, target] = answer.sizing.scenarios;
  std::vector<ScenarioRow> rows{{"I", "baseline", "Baseline", answer.sizing.baseline}};
  if (more)
    rows.push_back(
        {"II", "more_water", fmt::format("{:g}% more water", outlook.more_water_percent.value_or(0)), *more});
  if (deeper) {
    rows.push_back(
        {"III", "deeper_water", fmt::format("{:g}% deeper water", outlook.deeper_water_percent.value_or(0)), *deeper});
  }
  if (target) rows.push_back({"IV", "target", "Target volume", *target});
  return rows;
}

std::array<HeadPart, 8> head_parts(const Head& head) {
  return {{{"geodetic_m", "Depth to water", head.geodetic_m},
           {"lift_m", "Lift", head.lift_m},
           {"elevation_m", "Rise to the field", head.elevation_m},
           {"operating_m", "Operating head", head.operating_m},
           {"system_loss_m", "Loss in the system", head.system_loss_m},
           {"suction_loss_m", "Suction pipe loss", head.suction_loss_m},
           {"delivery_loss_m", "Delivery pipe loss", head.delivery_loss_m},
           {"fittings_loss_m", "Loss in fittings", head.fittings_loss_m}}};
}

}  // namespace sunlift
