// Maps, comparisons and allocations as they are printed in a terminal.
#include <fmt/format.h>

#include <algorithm>

#include "io/report/programme/figures.hpp"
#include "io/report/programme/sheets.hpp"
#include "io/report/programme/tables.hpp"

namespace sunlift {
namespace {

constexpr size_t most_rows = 130;

std::string sheet_text(Sheet sheet) {
  if (sheet.ends_with_total && sheet.rows.size() > most_rows) {
    sheet.footnote += fmt::format(" The {} regions are in regions.csv.", sheet.rows.size() - 1);
    sheet.rows.erase(sheet.rows.begin(), sheet.rows.end() - 1);
  }
  sheet.rows.insert(sheet.rows.begin(), {sheet.headings, sheet.units});
  const std::string text = "\n" + aligned(sheet.rows, 1, 0);
  return sheet.footnote.empty() ? text : text + sheet.footnote + "\n";
}

std::string titled_text(const Sheet& sheet) { return "\n" + sheet.title + sheet_text(sheet); }

// Hundreds of districts are printed as their states.
template <class Result>
std::string regions_text(const Result& result, const ScenarioMap& map) {
  const size_t regions = listed_regions(map).size();
  std::optional<Sheet> states = regions > most_rows ? sheet_by_parent(result) : std::nullopt;
  if (!states) return sheet_text(sheet_of(result));
  states->footnote +=
      fmt::format("{}The {} {}s are in regions.csv.", states->footnote.empty() ? "" : " ", regions, region_word(map));
  return sheet_text(*states);
}

std::string report_text(const ScenarioMap& map, const std::string& body, const Remarks& remarks) {
  std::string text = map.title.empty() ? "" : map.title + "\n";
  if (map.study().is_sample) text += "Sample data, not for planning.\n";
  text += farm_words(map) + "\n" + body + "\n";
  for (const std::string& note : remarks.notes) text += "Note: " + note + "\n";
  return text;
}

}  // namespace

std::string to_text(const ScenarioMap& map) {
  const CellCounts cells = count_cells(map);
  std::string body =
      fmt::format("{}\n{}\nCells: {} ok, {} to redesign, {} without data{}.\n", regions_text(map, map), headline(map),
                  in_lakhs(cells.ok), in_lakhs(cells.redesign), in_lakhs(cells.no_data - cells.not_grown),
                  cells.not_grown > 0 ? fmt::format(", {} where a crop does not grow", in_lakhs(cells.not_grown)) : "");
  if (!map.members.empty()) body += titled_text(spread_sheet_of(map));
  for (size_t i = 0; i < map.extra_layers.size(); ++i) {
    const LayerSpec& spec = map.extra_layers[i];
    if (spec.total == LayerSpec::Total::none) continue;
    const double value = map.nation.extra(i, spec.total);
    body += fmt::format("{}, {}: {} {}\n", spec.title, spec.total == LayerSpec::Total::sum ? "in all" : "on average",
                        grouped(value, value < 1000 ? 2 : 0), spec.unit);
  }
  if (std::ranges::any_of(map.extra_layers, &LayerSpec::paired)) {
    body += fmt::format("The sized pump and the reliable one are compared over the {} pumps that have both.\n",
                        grouped(pumps_compared(map.nation, map.extra_layers)));
  }
  return report_text(map, body, map.remarks);
}

std::string to_text(const Comparison& comparison) {
  std::string body = sheet_text(sheet_of(comparison)) + titled_text(payers_sheet_of(comparison));
  if (!comparison.baseline().members.empty()) body += titled_text(spread_sheet_of(comparison));
  return report_text(comparison.baseline(), body, comparison.remarks);
}

std::string to_text(const Allocation& allocation) {
  return report_text(allocation.map, regions_text(allocation, allocation.map) + "\n" + headline(allocation) + "\n",
                     allocation.remarks);
}

}  // namespace sunlift
