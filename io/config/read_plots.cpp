// The plots of a site.
#include <fmt/core.h>

#include "io/config/read_site.hpp"

namespace sunlift {
namespace {

double read_area_m2(const Settings& area, const Settings& site, const Country& country, Spelling spelling) {
  constexpr double largest_m2 = 1e10;
  const std::optional<Bigha> bigha =
      site["bigha_m2"] ? Bigha{Keyed(site["bigha_m2"], "bigha_m2").number()} : country.bigha;
  if (area.is_number()) spelling.decimal_comma = false;
  const double m2 = area.parse([&](const std::string& text) { return parse_area_m2(text, bigha, spelling); });
  if (!(m2 > 0 && m2 <= largest_m2)) {
    area.fail(fmt::format("'{}' is out of range. Give an area above 0 and at most 10,00,000 ha.", area.text()));
  }
  return m2;
}

Plot read_plot(const Keyed& keys, const Settings& site, const Country& country, Spelling spelling) {
  const Settings& values = *keys;
  const Agronomy& agronomy = country.agronomy;
  Plot plot;
  plot.crop = values.required("crop").parse([&](const std::string& name) { return agronomy.crop_index(name); });
  plot.area_m2 = read_area_m2(values.required("area"), site, country, spelling);
  if (!values["method"]) values.fail("'method' is missing. Give surface, sprinkler, micro_sprinkler or drip.");
  plot.method = values["method"].parse([&](const std::string& name) { return agronomy.method_index(name); });
  const Crop& crop = agronomy.crops[plot.crop];
  const Method& method = agronomy.methods[plot.method];

  const std::optional<double> efficiency = method.efficiency_for(crop.traits);
  if (!efficiency) values["method"].fail(fmt::format("{} cannot keep {} ponded. Use surface.", method.id, crop.id));
  plot.efficiency = *efficiency;
  plot.operating_head_m = method.operating_head_m;

  Calendar& calendar = plot.calendar;
  calendar.crop = crop.traits;
  calendar.crop.bund_mm =
      values["bund_mm"].number_or(crop.traits.bund_mm, {crop.traits.pond_mm, keys["bund_mm"].key().range.high});
  calendar.planting =
      values.required("planting").parse([&](const std::string& text) { return parse_month_day(text, spelling); });
  calendar.depth_mm = method.depth_mm;
  calendar.management = agronomy.management;
  keys.read({{"efficiency", &plot.efficiency},
             {"operating_head_m", &plot.operating_head_m},
             {"irrigation_depth_mm", &calendar.depth_mm},
             {"mad", &calendar.management.allowed_depletion},
             {"initial_moisture", &calendar.management.initial_moisture}});
  if (const Settings& soil = values["soil"] ? values["soil"] : site["soil"]) {
    calendar.soil =
        agronomy.soils[soil.parse([&](const std::string& name) { return agronomy.soil_index(name); })].traits;
  }
  return plot;
}

}  // namespace

std::vector<Plot> read_plots(const Settings& site, const Country& country, Spelling spelling) {
  static const Key& key = key_named("plots");
  std::vector<Plot> plots;
  for (const Keyed& values : Keyed(site["plots"], key).items())
    plots.push_back(read_plot(values, site, country, spelling));
  return plots;
}

}  // namespace sunlift
