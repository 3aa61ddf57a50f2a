#include "io/studies/compare.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "io/studies/scenario.hpp"

namespace sunlift {
namespace {

struct PlannedCase {
  ComparedCase result;
  std::vector<Change> changes;
  bool keeps_map = true;
};

std::vector<Settings> sweep_values(const Settings& sweep) {
  const auto too_many = [&] {
    sweep.fail(fmt::format("a sweep may have {} values. Take a longer step.", max_sweep_values));
  };
  if (const Settings& values = sweep["values"]) {
    if (sweep["from"] || sweep["to"] || sweep["step"]) values.fail("give values, or from, to and step, but not both.");
    if (values.items().empty()) values.fail("the list is empty. Give the values to try.");
    if (values.items().size() > max_sweep_values) too_many();
    return {values.items().begin(), values.items().end()};
  }
  const double from = sweep.required("from").number(any_number);
  const double to = sweep.required("to").number(any_number);
  const double step = std::copysign(sweep.required("step").number(above_zero), to - from);
  const double steps = std::floor((to - from) / step + 1e-9);
  if (!(steps < max_sweep_values)) too_many();
  std::vector<Settings> values;
  for (int i = 0; i <= steps; ++i) {
    // Through text, so that three steps of 0.1 are 0.3.
    const double value = std::abs(from + i * step) < 1e-9 * std::abs(step) ? 0 : from + i * step;
    values.push_back(Settings::of_number(parse_number(fmt::format("{:.12g}", value)), sweep.place()));
  }
  return values;
}

std::vector<PlannedCase> read_cases(const Settings& scenario) {
  std::vector<PlannedCase> cases;
  const Settings& what_ifs = scenario["what_if"];
  if (what_ifs && !what_ifs.is_table()) what_ifs.fail("write [what_if.NAME], and under it the keys that change.");
  if (what_ifs.items().size() > max_what_ifs) {
    what_ifs.fail(fmt::format("there may be {} what-ifs. Use a sweep for more.", max_what_ifs));
  }
  for (const Settings& what_if : what_ifs.items()) cases.push_back({{{}, what_if.key()}, read_changes(what_if)});

  if (const Settings& sweep = scenario["sweep"]) {
    const std::string key = Keyed(sweep, "sweep")["key"].text();
    const std::vector<Settings> values = sweep_values(sweep);
    for (const Settings& value : values) {
      Settings named = Settings::of_table("");
      named.add(key, value);
      const std::vector<Change> changes{make_change(key, named[key])};
      const std::string text = value.is_table() || value.is_list() ? value.to_json() : value.text();
      cases.push_back({{{}, fmt::format("{} = {}", key, text), "", 0, key, text},
                       changes,
                       &value == &values.front() || &value == &values.back()});
    }
  }
  if (cases.empty())
    scenario.fail(
        "there is nothing to compare. Give --what-if \"drip: method=drip\", or add a [what_if.NAME] table or a "
        "[sweep].");
  return cases;
}

bool is_compared_by_etir(const PlannedCase& planned) {
  if (std::ranges::count(planned.changes, "demand", &Change::key) > 0) return false;
  return planned.result.sweep_key.ends_with("planting") ||
         std::ranges::any_of(planned.changes, calls_for_etir, top_key);
}

void add_baseline(Comparison& comparison, std::string name, std::span<const Change> changes, ScenarioMap map) {
  ComparedCase result{compare_totals(map, map), std::move(name), describe(changes), comparison.cases.size()};
  result.map = std::make_shared<const ScenarioMap>(std::move(map));
  comparison.cases.push_back(std::move(result));
}

// What a what-if says that its baseline does not. Its shares unsized or unwatered are in the tables already.
void add_own_remarks(Comparison& comparison, const ComparedCase& what_if) {
  Remarks own = what_if.map->remarks;
  std::erase_if(own.warnings, [](const std::string& text) { return text.ends_with("left out of the costs."); });
  for (std::vector<std::string>* remarks : {&own.notes, &own.warnings})
    std::erase_if(*remarks, [](const std::string& text) { return text.ends_with("waters a part of each."); });
  comparison.remarks.add(own);
}

}  // namespace

Comparison compare(const Planner& planner, const Settings& scenario) {
  std::vector<PlannedCase> planned = read_cases(scenario);
  Settings base = scenario;
  base.erase("what_if");
  base.erase("sweep");
  Comparison comparison;
  add_baseline(comparison, "baseline", {}, planner.map(base));
  comparison.remarks = comparison.baseline().remarks;
  constexpr size_t most_rows = 2'000'000;
  if (planned.size() * comparison.baseline().regions.size() > most_rows) {
    scenario["sweep"].fail(fmt::format("values times regions may be {} at most. Use fewer of either.", most_rows));
  }

  const Change etir{"demand", Settings::of_text("etir", "")};
  const bool may_switch = !base["demand"] && !comparison.baseline().etir_by_default;
  for (PlannedCase& each : planned) {
    each.result.changes = describe(each.changes);
    if (!may_switch || !is_compared_by_etir(each)) continue;
    if (comparison.cases.size() == 1) {
      add_baseline(comparison, "baseline (ETIR)", {&etir, 1}, planner.map(base, {&etir, 1}));
      comparison.remarks.notes.emplace_back(etir_note);
    }
    each.changes.push_back(etir);
    each.result.baseline = 1;
  }

  const auto run = [&](PlannedCase& each) {
    ScenarioMap map = planner.map(base, each.changes);
    static_cast<ComparedMap&>(each.result) = compare_totals(map, *comparison.cases[each.result.baseline].map);
    if (each.keeps_map) each.result.map = std::make_shared<const ScenarioMap>(std::move(map));
  };
  // A changed climate holds a country's daily weather, so those take turns; each is parallel within.
  const auto runs_alone = [](const PlannedCase& each) {
    return each.keeps_map || std::ranges::count(each.changes, "climate", top_key) > 0;
  };
  for (PlannedCase& each : planned) {
    if (runs_alone(each)) run(each);
  }
  tbb::parallel_for(size_t{0}, planned.size(), [&](size_t i) {
    if (!runs_alone(planned[i])) run(planned[i]);
  });
  for (PlannedCase& each : planned) {
    if (each.result.map) add_own_remarks(comparison, each.result);
    comparison.cases.push_back(std::move(each.result));
  }
  for (const ComparedCase& each : comparison.cases) {
    for (const LayerSpec& spec : each.extra_layers) {
      if (std::ranges::count(comparison.extra_layers, spec.id, &LayerSpec::id) == 0)
        comparison.extra_layers.push_back(spec);
    }
  }
  return comparison;
}

}  // namespace sunlift
