#include "io/report/maps/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "io/report/maps/page.hpp"
#include "io/report/programme/figures.hpp"

namespace sunlift {
namespace {

constexpr double not_drawn = std::numeric_limits<double>::quiet_NaN();

void mark_redesign(const ScenarioMap& map, std::vector<bool>& redesign) {
  redesign.resize(map.cell_farms.size());
  for (size_t cell = 0; cell < redesign.size(); ++cell) {
    if (status_of_cell(map, cell) == Status::redesign) redesign[cell] = true;
  }
}

// A cell on the border of two districts would show the one's farms in the other.
bool is_drawn_by_district(const ScenarioMap& map, const Layer& layer) {
  return map.division == Division::district && map.is_mixed() && is_amount_of_farms(map, layer.spec);
}

MapContent district_content(const LayerSpec& spec, std::vector<double> values) {
  return {.layer = {spec, std::move(values)}, .by_region = true};
}

Page layer_page(const ScenarioMap& map, const Layer& layer) {
  if (is_drawn_by_district(map, layer)) {
    return map_page(layer.spec.title + ": the district's mean", farm_words(map), map,
                    district_content(layer.spec, region_means(map, layer.spec.id)));
  }
  MapContent content{layer};
  mark_redesign(map, content.redesign);
  if (!map.not_grown.empty()) content.missing_label = "crop not grown, or no data";
  // These two have the same look on every map.
  if (layer.spec.id == "status")
    std::ranges::replace_if(
        content.layer.values, [](double status) { return status > 0; }, not_drawn);
  if (std::ranges::count(map.extra_layers, layer.spec.id, &LayerSpec::id) > 0)
    content.missing_label = "none, or no data";
  return map_page(layer.spec.title, farm_words(map), map, std::move(content));
}

Page difference_page(const Comparison& comparison, const ComparedCase& what_if, const Layer& layer) {
  const ComparedCase& baseline = comparison.cases[what_if.baseline];
  MapContent content{.layer = layer, .is_difference = true};
  mark_redesign(*baseline.map, content.redesign);
  mark_redesign(*what_if.map, content.redesign);
  if (layer.spec.id == "status") std::ranges::replace(content.layer.values, layer.spec.classes.size() - 1.0, not_drawn);
  content.redesign_words = "Redesign: in one case or both, no one pump serves the farm.";
  if (is_drawn_by_district(*what_if.map, layer)) {
    std::vector<double> change = region_means(*what_if.map, layer.spec.id);
    std::ranges::transform(change, region_means(*baseline.map, layer.spec.id), change.begin(), std::minus{});
    content = district_content(layer.spec, std::move(change));
    content.is_difference = true;
  }
  const std::string changes = what_if.changes.empty() ? "Nothing changed" : "With " + what_if.changes;
  return map_page(layer.spec.title + " with " + what_if.name,
                  fmt::format("{}. The {}: {}", changes, baseline.name, farm_words(*baseline.map)), *what_if.map,
                  std::move(content));
}

// A region in which nothing could be sized has no total, rather than one of 0.
template <class Value>
MapContent totals_content(const ScenarioMap& map, const char* subject, Value value) {
  MapContent content{.layer = {{.title = fmt::format("{} by {}", subject, region_word(map)),
                                .unit = map.currency(),
                                .kind = LayerSpec::Kind::money}},
                     .by_region = true};
  for (size_t region = 0; region < map.territory->regions.size(); ++region) {
    const Totals& totals = map.regions[region];
    content.layer.values.push_back(totals.has_sums() ? value(region) : not_drawn);
    content.redesign.push_back(totals.redesign > 0);
  }
  return content;
}

MapContent totals_content(const ScenarioMap& map) {
  return totals_content(map, "Subsidy", [&](size_t region) { return map.regions[region].cost.subsidy; });
}

MapContent totals_content(const Allocation& allocation) {
  return totals_content(allocation.map, "Budget", [&](size_t region) { return allocation.regions[region].spent; });
}

// One region alone would be one colour.
template <class Result>
MapContent inset_content(const Result& result, const ScenarioMap& map) {
  return listed_regions(map).size() > 1 ? totals_content(result) : MapContent{find_layer(layers_of(map), "subsidy")};
}

template <class Result>
Page regions_page(const Result& result, const ScenarioMap& map) {
  const MapContent content = totals_content(result);
  return map_page(content.layer.spec.title, headline(result), map, content);
}

std::string render_page(const Page& page, const ScenarioMap& map, draw::Format format) {
  return render_pages({&page, 1}, map, format);
}

void add_sheet(std::vector<Page>& pages, const Sheet& sheet, const std::string& subtitle) {
  std::ranges::move(sheet_pages(sheet, subtitle), std::back_inserter(pages));
}

std::string finish_briefing(std::vector<Page> pages, const ScenarioMap& map, const Remarks& remarks) {
  pages.push_back(remarks_page(remarks, farm_words(map)));
  return render_pages(pages, map, draw::Format::pdf);
}

}  // namespace

std::string draw_layer(const ScenarioMap& map, const Layer& layer, draw::Format format) {
  return render_page(layer_page(map, layer), map, format);
}

std::string draw_difference(const Comparison& comparison, const ComparedCase& what_if, const Layer& layer,
                            draw::Format format) {
  return render_page(difference_page(comparison, what_if, layer), *what_if.map, format);
}

std::string draw_regions(const ScenarioMap& map, draw::Format format) {
  return render_page(regions_page(map, map), map, format);
}

std::string draw_regions(const Allocation& allocation, draw::Format format) {
  return render_page(regions_page(allocation, allocation.map), allocation.map, format);
}

std::string draw_sweep(const Comparison& comparison, draw::Format format) {
  return render_page(sweep_page(comparison), *comparison.cases.back().map, format);
}

std::string draw_briefing(const ScenarioMap& map) {
  std::vector<Page> pages{overview_page("The programme at a glance", farm_words(map) + members_words(map), map,
                                        inset_content(map, map), overview_of(map)),
                          regions_page(map, map)};
  if (const std::optional<Sheet> states = sheet_by_parent(map)) add_sheet(pages, *states, headline(map));
  add_sheet(pages, sheet_of(map), headline(map));
  if (!map.members.empty()) add_sheet(pages, spread_sheet_of(map), "The spread among the stores.");
  pages.push_back(layer_page(map, find_layer(layers_of(map), "subsidy")));
  return finish_briefing(std::move(pages), map, map.remarks);
}

std::string draw_briefing(const Comparison& comparison) {
  const ScenarioMap& map = comparison.baseline();
  const Sheet payers = payers_sheet_of(comparison);
  Sheet first_few = payers;
  constexpr size_t most_cases = 6;
  if (payers.rows.size() > most_cases) {
    first_few.rows.resize(most_cases);
    first_few.footnote =
        fmt::format("These are the first {} of {} cases. {}", most_cases, payers.rows.size(), payers.footnote);
  }
  std::vector<Page> pages{overview_page("The baseline at a glance, and what the changes cost",
                                        farm_words(map) + members_words(map), map, inset_content(map, map),
                                        overview_of(map), {first_few})};
  add_sheet(pages, sheet_of(comparison), "The baseline: " + farm_words(map));
  if (payers.rows.size() > most_cases) add_sheet(pages, payers, "Each case against its baseline.");
  if (!map.members.empty()) add_sheet(pages, spread_sheet_of(comparison), "The spread among the stores.");
  add_sheet(pages, regional_sheet_of(comparison), "For the pumps that are sized in each case.");
  if (!comparison.cases.back().sweep_key.empty()) pages.push_back(sweep_page(comparison));
  for (const ComparedCase& each : comparison.cases) {
    if (!each.map || &each == &comparison.cases[each.baseline]) continue;
    pages.push_back(difference_page(comparison, each, find_layer(difference_layers(comparison, each), "subsidy")));
  }
  return finish_briefing(std::move(pages), map, comparison.remarks);
}

std::string draw_briefing(const Allocation& allocation) {
  std::vector<Page> pages{
      overview_page("The budget at a glance", headline(allocation) + " " + farm_words(allocation.map), allocation.map,
                    inset_content(allocation, allocation.map), overview_of(allocation)),
      regions_page(allocation, allocation.map)};
  if (const std::optional<Sheet> states = sheet_by_parent(allocation)) add_sheet(pages, *states, headline(allocation));
  add_sheet(pages, sheet_of(allocation), headline(allocation));
  pages.push_back(layer_page(allocation.map, layers_of(allocation).front()));
  return finish_briefing(std::move(pages), allocation.map, allocation.remarks);
}

}  // namespace sunlift
