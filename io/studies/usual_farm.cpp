#include "io/studies/usual_farm.hpp"

#include <fmt/format.h>

#include <set>

#include "engine/core/index_by_name.hpp"
#include "io/config/agronomy_tables.hpp"

namespace sunlift {
namespace {

std::vector<Keyed> plots_in(const Settings& site) {
  static const Key& key = key_named("plots");
  return Keyed(site["plots"], key).items();
}

bool has_other_need(const Settings& site) {
  const Keyed application(site["application"], "application");
  return site["litres_per_day"] || site["economics"]["base_period"] ||
         (application ? application.choice<Application>() == Application::drinking
                      : static_cast<bool>(site["population"]));
}

// A plot on one square metre, which each farm then scales.
Settings whole_plot(Settings plot, const Country& country) {
  plot.set("area", Settings::of_text("1 m2", plot.place()));
  if (!plot["method"]) plot.add("method", country.rules["usual_method"]);
  return plot;
}

// One plot for each crop and date that the districts have. What the scenario says of its plots holds for all.
Settings usual_plots(const Settings& shared, const Country& country, std::span<const int> districts,
                     UsualParts& usual) {
  if (shared["planting"]) shared["planting"].fail("a day of planting is for one crop. Give the crop as well.");
  const Districts::Facts& facts = country.districts->facts();
  Settings plots = Settings::of_list(shared.place());
  usual.cropping_plots.assign(facts.croppings.size(), -1);
  for (const int district : districts) {
    for (const District::CropShare& each : facts.districts[district].crops) {
      if (usual.cropping_plots[each.cropping] >= 0) continue;
      usual.cropping_plots[each.cropping] = static_cast<int>(plots.items().size());
      const Districts::Cropping& cropping = facts.croppings[each.cropping];
      Settings plot = whole_plot(shared, country);
      plot.add("crop", cropping.crop);
      const bool by_season = follows_calendar(cropping, country) && (country.seasons_by_state || !cropping.planting);
      plot.add("planting", by_season ? cropping.season : cropping.planting);
      plots.add("", std::move(plot));
    }
  }
  return plots;
}

// Whether the scenario names no crop and no other need for water.
bool wants_usual_crops(const Settings& site) {
  const std::vector<Keyed> plots = plots_in(site);
  return !has_other_need(site) && (plots.empty() || (plots.size() == 1 && !plots.front()["crop"]));
}

// The usual crops' plots, or the scenario's own with what they leave out.
Settings plots_to_read(const Settings& site, const Country& country, UsualParts& usual,
                       const std::function<std::vector<int>()>& districts) {
  const std::vector<Keyed> given = plots_in(site);
  const auto sized = std::ranges::count_if(given, [](const Keyed& plot) { return static_cast<bool>(plot["area"]); });
  if (wants_usual_crops(site)) {
    const Settings shared = given.empty() ? Settings::of_table(site.place()) : *given.front();
    const Settings& area = shared["area"] ? shared["area"] : site["holding"];
    usual.holdings = !area;
    if (area) usual.holding_m2 = read_area_m2(area, site, country, {});
    return usual_plots(shared, country, districts(), usual);
  }
  const bool lacks_areas = sized == 0 && !given.empty() && !has_other_need(site);
  usual.holdings = lacks_areas && !site["holding"];
  if (lacks_areas && site["holding"]) usual.holding_m2 = read_area_m2(site["holding"], site, country, {});
  Settings plots = Settings::of_list(site["plots"].place());
  for (const Keyed& each : given) {
    Settings plot = lacks_areas ? whole_plot(*each, country) : *each;
    const auto supply = [&](const char* key, const Settings& value) {
      if (plot[key]) return;
      plot.add(key, value);
      usual.has_assumed_plots = true;
    };
    supply("method", country.rules["usual_method"]);
    supply("planting", Settings::of_text("usual", plot.place()));
    plots.add("", std::move(plot));
  }
  return plots;
}

void choose_source(const Settings& site, UsualParts& usual) {
  const Keyed source(site["source"], "source");
  const bool has_depth = source["depth_m"] || site["head_m"];
  // On the usual farms, a lift is beside the district's water and not in place of it.
  usual.depth = !knows_depth(site) || (usual.crops() && !has_depth && !source["type"]);
  if (source["type"] && !is_well(source["type"].choice<SourceType>())) usual.depth = false;
  usual.source = (usual.depth || (usual.crops() && !site["head_m"])) && !source["type"];
  usual.lift = usual.source && !site["lift_m"];
  usual.pipe = usual.lift && !site["pipe"]["length_m"];
}

}  // namespace

std::shared_ptr<const Country> with_usual_crops(std::shared_ptr<const Country> country, const Settings& site,
                                                const Study& study) {
  if (!country->districts || !wants_usual_crops(site)) return country;
  std::set<std::string> lacking;
  for (const Districts::Cropping& each : country->districts->facts().croppings) {
    if (std::ranges::count(country->agronomy.crops, each.crop.text(), &Named::id) == 0)
      lacking.insert(each.crop.text());
  }
  std::vector<Crop> further;
  for (const std::vector<std::string>& preset : key_named("preset").choices) {
    for (const Crop& crop : lacking.empty() ? std::span<const Crop>()
                                            : preset_agronomy(Preset(Settings::of_text(preset.front(), ""))).crops) {
      if (lacking.erase(crop.id) > 0) further.push_back(crop);
    }
  }
  return further.empty() ? country : read_country(site, &study, further);
}

SiteInput read_farm(const Settings& site, std::shared_ptr<const Country> country, UsualParts& usual,
                    const std::function<std::vector<int>()>& districts) {
  if (!country->districts) return read_site(site, std::move(country), {}, SiteKind::scenario);
  Settings whole = site;
  Settings plots = plots_to_read(site, *country, usual, districts);
  whole.erase("plots");
  if (!plots.items().empty()) whole.add("plots", std::move(plots));
  choose_source(site, usual);
  SiteInput input = read_site(whole, std::move(country), {}, SiteKind::scenario);
  if (usual.crops() || usual.holdings || usual.holding_m2 > 0) usual.plots = std::exchange(input.site.plots, {});
  if (!usual.any()) return input;
  std::vector<int> states;
  std::map<std::string, int> known;
  for (const District& district : input.country->districts->facts().districts) {
    const auto [state, is_new] = known.emplace(district.state, 0);
    if (is_new) state->second = find_by_name(input.tables().states, district.state).value_or(-1);
    states.push_back(state->second);
  }
  usual.district_states = std::make_shared<const std::vector<int>>(std::move(states));
  return input;
}

}  // namespace sunlift
