// The plots of a site.
#include <fmt/core.h>

#include "io/config/read_site.hpp"

namespace sunlift {
namespace {

constexpr std::array<std::string_view, 11> keys_of_plot{"crop",
                                                        "area",
                                                        "planting",
                                                        "method",
                                                        "soil",
                                                        "efficiency",
                                                        "operating_head_m",
                                                        "irrigation_depth_mm",
                                                        "mad",
                                                        "initial_moisture",
                                                        "bund_mm"};

double read_area_m2(const Settings& area, const Settings& site, const Country& country, Spelling spelling) {
  constexpr double largest_m2 = 1e10;
  std::optional<double> bigha_m2;
  if (const Settings& bigha = site["bigha_m2"]) bigha_m2 = bigha.number({100, 1e5});
  if (area.is_number()) spelling.decimal_comma = false;
  const double m2 = area.parse(
      [&](const std::string& text) { return parse_area_m2(text, country.tables.country, bigha_m2, spelling); });
  if (!(m2 > 0 && m2 <= largest_m2)) {
    area.fail(fmt::format("'{}' is out of range. Give an area above 0 and at most 10,00,000 ha.", area.text()));
  }
  return m2;
}

Plot read_plot(const Settings& values, const Settings& site, const Country& country, Spelling spelling) {
  values.allow_only(keys_of_plot);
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
  plot.efficiency = values["efficiency"].number_or(*efficiency, {0.01, 1});
  plot.operating_head_m = values["operating_head_m"].number_or(method.operating_head_m, {0, 200});

  Calendar& calendar = plot.calendar;
  calendar.crop = crop.traits;
  calendar.crop.bund_mm = values["bund_mm"].number_or(crop.traits.bund_mm, {crop.traits.pond_mm, 1000});
  calendar.planting =
      values.required("planting").parse([&](const std::string& text) { return parse_month_day(text, spelling); });
  calendar.depth_mm = values["irrigation_depth_mm"].number_or(method.depth_mm, {0, 500});
  calendar.management = {values["mad"].number_or(agronomy.management.allowed_depletion, {0.01, 0.99}),
                         values["initial_moisture"].number_or(agronomy.management.initial_moisture, {0, 1})};
  if (const Settings& soil = values["soil"] ? values["soil"] : site["soil"]) {
    calendar.soil =
        agronomy.soils[soil.parse([&](const std::string& name) { return agronomy.soil_index(name); })].traits;
  }
  return plot;
}

}  // namespace

std::span<const std::string_view> plot_keys() { return keys_of_plot; }

std::vector<Plot> read_plots(const Settings& site, const Country& country, Spelling spelling) {
  const Settings& list = site["plots"];
  if (list.is_table()) return {read_plot(list, site, country, spelling)};
  std::vector<Plot> plots;
  plots.reserve(list.items().size());
  for (const Settings& values : list.items()) plots.push_back(read_plot(values, site, country, spelling));
  return plots;
}

}  // namespace sunlift
