#include "io/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "engine/core/names.hpp"
#include "engine/core/version.hpp"
#include "engine/sizing/advice.hpp"
#include "io/report/figures.hpp"
#include "io/report/site/beside.hpp"
#include "io/report/site/words.hpp"

namespace sunlift {
namespace report {
namespace {

std::string with_paisa(double amount) {
  const double paisa = std::round(amount * 100);
  return fmt::format("{}.{:02.0f}", in_lakhs(std::floor(paisa / 100)), std::fmod(paisa, 100));
}

// The form keeps a line for each name, so that it can be filled in by hand.
Facts people_facts(const SiteDetails& details) {
  Facts facts;
  const auto add = [&](const std::string& role, const SiteDetails::Fields& fields) {
    if (fields.empty() || fields.front().first != "name") facts.emplace_back(role, "–");
    for (const auto& [key, text] : fields)
      facts.emplace_back(key == "name" ? role : capitalised(std::string(key)), text);
  };
  if (!details.id.empty()) facts.emplace_back("Reference", details.id);
  add("Applicant", details.applicant);
  add("Designer", details.designer);
  return facts;
}

Facts requirement_facts(const Answer& answer) {
  const Site& site = answer.input.site;
  const Duty& duty = answer.sizing.baseline.duty;
  const std::string& source_name = answer.input.details.source_name;
  Facts facts{{"Application", site.application == Application::drinking ? "Drinking water" : "Irrigation"},
              {"Source", fmt::format("{}{}, {:g} m deep", capitalised(source_words(site.source.type)),
                                     source_name.empty() ? "" : " (" + source_name + ")", site.source.depth_m)},
              {"Water", fmt::format("{} litres a day", in_lakhs(duty.litres_per_day))},
              {"Total dynamic head", fmt::format("{:.1f} m", duty.head.total_m)},
              {"Flow", fmt::format("{:.2f} l/s for {:g} hours", duty.flow_l_s, site.hours_per_day)}};
  if (const SitePlace& place = answer.input.details.place; !place.centre.empty())
    facts.emplace_back("Place", fmt::format("{}, {}, at the centre of {}", place.district, place.state, place.centre));
  std::vector<std::string> supplied;
  for (const SitePlace::Supplied& each : answer.input.details.place.supplied) add_once(supplied, each.subject);
  if (!supplied.empty()) facts.emplace_back("Assumed from the district", brief_list(supplied));
  if (site.location)
    facts.emplace_back("Location", fmt::format("lat {:g}, lon {:g}", site.location->lat, site.location->lon));
  if (site.altitude_m) facts.emplace_back("Altitude", fmt::format("{:g} m", *site.altitude_m));
  if (site.community.population > 0) facts.emplace_back("Population", in_lakhs(site.community.population));
  if (site.plots.empty()) return facts;
  std::vector<int> seen;
  std::string crops;
  for (const Plot& plot : site.plots) {
    if (std::ranges::count(seen, plot.crop) > 0) continue;
    crops += (seen.empty() ? "" : ", ") + answer.input.country->agronomy.crops[plot.crop].name;
    seen.push_back(plot.crop);
  }
  facts.emplace_back("Crops", crops);
  facts.emplace_back("Area of all plots", fmt::format("{:.4g} ha", site.area_m2() / 1e4));
  facts.emplace_back("Days of pumping", fmt::format("{:g} a month", site.days_per_month));
  return facts;
}

Facts system_facts(const Answer& answer, const Bill& bill) {
  const Pump& pump = answer.sizing.baseline.pump;
  const Site& site = answer.input.site;
  Facts facts{{"Pump", pump_words(pump)},
              {"Solar array", fmt::format("{:g} kWp", pump.pv_wp / 1000)},
              {"Model", pump.model == theoretical_model ? "Sized by power" : std::string(pump.model)},
              {"Stages", pump.stages == 1 ? "Single stage" : "Two stages"},
              {"Pipe", fmt::format("{:g} mm, {}", answer.sizing.baseline.duty.head.pipe_mm,
                                   answer.input.details.pipe_material)}};
  if (answer.beside != nullptr && answer.beside->refusal.empty()) {
    const Design& theirs = answer.beside->difference.other;
    facts.emplace_back("By the manual", (theirs.pump ? pump_words(theirs.pump) : design_words(theirs)) + " (page 2)");
  }
  if (site.has_fixed_size()) facts.emplace_back("Share served", share_words(answer.sizing.baseline.served_share));
  if (bill.lines.empty()) {
    facts.emplace_back("Motor", to_string(site.motor));
  } else {
    facts.emplace_back("Inverter", fmt::format("{:g} kW", pump.hp));
  }
  for (const BillLine& line : bill.lines) {
    if (line.item->id != "transmission_pipe" && !line.item->id.ends_with("_reservoir")) continue;
    facts.emplace_back(line.item->name.substr(0, line.item->name.find(" (")),
                       fmt::format("{:g} {}", line.quantity, line.item->unit));
  }
  return facts;
}

Facts cost_facts(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  const Cost cost = in_whole_rupees(design.cost);
  Facts facts;
  const auto add = [&](const char* label, std::optional<double> amount) {
    if (amount) facts.emplace_back(label, answer.input.tables().currency + " " + in_lakhs(*amount));
  };
  add("System cost", cost.total);
  facts.emplace_back("Subsidy scheme", answer.input.details.subsidy_name);
  add("Subsidy", cost.subsidy);
  add("Applicant pays", cost.beneficiary);
  const UnitCosts unit = unit_costs(design, answer.input.site);
  add("Cost for each acre", unit.per_acre);
  add("Cost for each person", unit.per_person);
  add("Cost for each Wp", unit.per_wp);
  return facts;
}

// `rows` start with a heading, which is replaced.
Grid month_grid(const std::string& title, const Rows& rows, bool ends_with_total) {
  Grid grid{{{title, 0.16, false}}};
  for (const std::string_view month : month_names) grid.columns.push_back({std::string(month), 0.07});
  for (const auto& row : std::span(rows).subspan(1))
    grid.rows.push_back({row, ends_with_total && &row == &rows.back()});
  return grid;
}

Page summary_page(const Answer& answer, const Bill& bill) {
  const Design& design = answer.sizing.baseline;
  Page page{"Design summary"};
  std::vector<Block>& blocks = page.blocks;
  for (std::string& warning : warnings_of(answer)) blocks.emplace_back(Paragraph{std::move(warning), true});
  blocks.insert(blocks.end(), {Heading{"Applicant and designer"}, people_facts(answer.input.details),
                               Heading{"Requirement"}, requirement_facts(answer)});
  if (needs_weather(answer.input.site)) {
    blocks.insert(blocks.end(),
                  {Heading{"Water needed in the mean year, m³"}, monthly_demand_figure(answer.sizing.demand)});
  }
  if (const Rows crops = crop_need_rows(answer); !crops.empty()) {
    blocks.emplace_back(month_grid("Crop", crops, true));
  }
  blocks.emplace_back(Heading{design.status == Status::ok ? "System" : "System: redesign"});
  if (design.pump) blocks.emplace_back(system_facts(answer, bill));
  blocks.emplace_back(Paragraph{choice_words(answer), design.status != Status::ok});
  if (design.pump) blocks.insert(blocks.end(), {Heading{"Cost"}, cost_facts(answer)});
  if (const std::optional<YearlyEnergy> energy = yearly_energy(answer.sizing, answer.input.tables())) {
    blocks.insert(blocks.end(), {Heading{"Energy"}, Paragraph{energy_words(*energy)}});
  }
  return page;
}

Grid design_grid(const std::string& first_title, const std::string& currency) {
  return {{{first_title, 0.27, false},
           {"Litres a day", 0.14},
           {"Head, m", 0.11},
           {"Pump", 0.33},
           {"Cost, " + currency, 0.15}}};
}

Grid::Row design_row(std::string label, const Design& design, bool strong = false) {
  return {{std::move(label), in_lakhs(design.duty.litres_per_day), fmt::format("{:.1f}", design.duty.head.total_m),
           design_words(design), design.pump ? in_lakhs(design.cost.total) : "–"},
          strong};
}

void add_beside(std::vector<Block>& blocks, const Answer& answer) {
  blocks.insert(blocks.end(), {Heading{"Beside the official manual"}, Paragraph{beside_words(answer)}});
  const Rows rows = beside_rows(answer);
  const bool is_page_full = answer.sizing.baseline.pump.stages > 1 && scenario_rows(answer).size() > 1;
  if (rows.empty() || is_page_full) return;
  Grid grid{{{"One change at a time", 0.32, false},
             {"Pump", 0.34, false},
             {"Litres a day", 0.13},
             {"Head, m", 0.09},
             {"Cost, " + answer.input.tables().currency, 0.12}}};
  for (const auto& row : std::span(rows).subspan(1))
    grid.rows.push_back({row, &row == &rows[1] || &row == &rows.back()});
  blocks.emplace_back(grid);
}

Page layout_page(const Answer& answer) {
  const SiteInput& input = answer.input;
  const Design& design = answer.sizing.baseline;
  Page page{"Layout and alternatives"};
  std::vector<Block>& blocks = page.blocks;
  if (design.pump) {
    blocks.insert(
        blocks.end(),
        {Heading{design.pump.stages == 1 ? "Single-line diagram: one stage" : "Single-line diagram: two stages"},
         system_figure(answer),
         Paragraph{"A general arrangement, not to scale. MCB: circuit breaker. SPD: surge protector."}});
  }
  Facts parts;
  for (const HeadPart& part : head_parts(design.duty.head)) {
    if (part.metres > 0) parts.emplace_back(part.label, fmt::format("{:.2f} m", part.metres));
  }
  if (!parts.empty()) blocks.insert(blocks.end(), {Heading{"Parts of the head"}, parts});

  Grid less = design_grid("Share of the water", input.tables().currency);
  for (const WhatIf& row : what_if_rows(answer.sizing, input.site, input.tables())) {
    less.rows.push_back(design_row(fmt::format("{}%", row.percent), row.design));
  }
  blocks.insert(blocks.end(), {Heading{"What if less water is enough?"}, less});
  if (const std::vector<ScenarioRow> rows = scenario_rows(answer); rows.size() > 1) {
    Grid grid = design_grid("Scenario", input.tables().currency);
    for (const ScenarioRow& row : rows)
      grid.rows.push_back(design_row(fmt::format("{}. {}", row.numeral, row.label), row.design));
    grid.rows.push_back(design_row("Recommended, to meet all", answer.sizing.recommended, true));
    blocks.insert(blocks.end(), {Heading{"Scenarios"}, grid});
  }
  if (answer.beside != nullptr) add_beside(blocks, answer);
  return page;
}

Grid bill_grid(const Answer& answer, const Bill& bill) {
  const SizingTables& tables = answer.input.tables();
  const Design& design = answer.sizing.baseline;
  Grid grid{{{"No.", 0.06},
             {"Item", 0.42, false},
             {"Quantity", 0.11},
             {"Unit", 0.08, false},
             {"Rate", 0.15},
             {"Amount, " + tables.currency, 0.18}}};
  const auto add_sum = [&](const std::string& label, double amount, bool strong = false) {
    grid.rows.push_back({{"", label, "", "", "", with_paisa(amount)}, strong});
  };
  for (const BillLine& line : bill.lines) {
    grid.rows.push_back({{std::to_string(grid.rows.size() + 1), line.item->name + (line.item->taxed ? "" : " (no VAT)"),
                          fmt::format("{}", std::round(line.quantity * 100) / 100), line.item->unit,
                          with_paisa(line.rate), with_paisa(line.amount())}});
  }
  if (bill.lines.empty()) {
    const std::string total = with_paisa(design.cost.total);
    grid.rows.push_back(
        {{"1",
          fmt::format("{} pump and {:g} kWp array, installed, at the prices of {}", pump_words(design.pump),
                      design.pump.pv_wp / 1000, answer.input.country->price_date),
          "1", "system", total, total}});
  } else {
    add_sum("Sub-total", bill.totals.untaxed + bill.totals.taxed, true);
    add_sum(fmt::format("Contingency at {:g}%", tables.contingency_share * 100), bill.totals.contingency);
    add_sum(fmt::format("VAT at {:g}%", tables.vat_share * 100), bill.totals.vat);
  }
  add_sum("Total", design.cost.total, true);
  if (design.cost.state > 0) {
    add_sum("Subsidy from the centre", design.cost.centre);
    add_sum("Subsidy from the state", design.cost.state);
  } else {
    add_sum("Subsidy", design.cost.subsidy);
  }
  add_sum("Applicant pays", design.cost.beneficiary, true);
  return grid;
}

Page bill_page(const Answer& answer, const Bill& bill) {
  Page page{"Bill of quantities"};
  if (answer.sizing.baseline.pump) {
    page.blocks.emplace_back(bill_grid(answer, bill));
  } else {
    page.blocks.emplace_back(Paragraph{"No pump is chosen, so there is no bill."});
  }
  // A bill of many items leaves no room for this.
  if (const Rows rows = bill.lines.empty() ? supply_rows(answer) : Rows(); !rows.empty())
    page.blocks.insert(page.blocks.end(), {Heading{"The pump, month by month"}, month_grid("A day in", rows, false)});
  page.blocks.emplace_back(Heading{"Notes"});
  for (std::string& note : notes_of(answer)) page.blocks.emplace_back(Paragraph{std::move(note)});
  return page;
}

Document document_of(const Answer& answer) {
  const Design& design = answer.sizing.baseline;
  const Bill bill = bill_of(design.pump, design.served_duty(), answer.input.site, answer.input.tables());
  return {"Solar water pumping system: pre-feasibility design report",
          fmt::format("A pre-feasibility estimate: a detailed design needs a site survey. {}Made with Sunlift {}.",
                      is_from_sample(answer) ? "Sample data, not for planning. " : "", version()),
          {summary_page(answer, bill), layout_page(answer), bill_page(answer, bill)}};
}

}  // namespace
}  // namespace report

ReportFormat report_format_of(const std::string& path) {
  const std::string extension = fold_name(std::filesystem::path(path).extension().string());
  if (extension == "pdf") return ReportFormat::pdf;
  if (extension == "html" || extension == "htm") return ReportFormat::html;
  throw InputError(path, "a report is PDF or HTML. End its name in .pdf or .html.");
}

std::string design_report(const Answer& answer, ReportFormat format) {
  const report::Document document = report::document_of(answer);
  return format == ReportFormat::pdf ? to_pdf(document) : to_html(document);
}

}  // namespace sunlift
