// The plots of a site.
#include <fmt/format.h>

#include <algorithm>

#include "engine/core/index_by_name.hpp"
#include "engine/core/remarks.hpp"
#include "engine/sizing/plots.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/read_site.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

// A store keeps the names that its tables had, so the built-in ones are tried too. "Wheat (गेहूँ)" names one row twice.
template <class Row>
int row_named(const Settings& name, std::string_view kind, const Agronomy& agronomy,
              std::vector<Row> Agronomy::*table) {
  return name.parse([&](const std::string& text) {
    const std::vector<Row>& rows = agronomy.*table;
    const auto find = [&](std::string_view part) {
      if (const std::optional<int> own = find_by_name(rows, part)) return own;
      const std::optional<int> builtin = find_by_name(builtin_agronomy().*table, part);
      return builtin ? find_by_name(rows, (builtin_agronomy().*table)[*builtin].id) : std::nullopt;
    };
    if (const std::optional<int> whole = find(text)) return *whole;
    std::vector<std::string> parts = split(text, "()/");
    std::erase(parts, "");
    const std::optional<int> first = parts.size() == 2 ? find(parts[0]) : std::nullopt;
    return first && first == find(parts[1]) ? *first : index_by_name(rows, kind, text);
  });
}

}  // namespace

int read_crop(const Settings& name, const Agronomy& agronomy) {
  return row_named(name, "crop", agronomy, &Agronomy::crops);
}

double read_area_m2(const Settings& area, const Settings& site, const Country& country, Spelling spelling) {
  constexpr double largest_m2 = 1e10;
  const std::optional<Bigha> bigha =
      site["bigha_m2"] ? Bigha{Keyed(site["bigha_m2"], "bigha_m2").number()} : country.bigha;
  const double m2 =
      area.parse([&](const std::string& text) { return parse_area_m2(text, bigha, area.spelling(spelling)); });
  if (!(m2 > 0 && m2 <= largest_m2)) {
    area.fail(fmt::format("'{}' is out of range. Give an area above 0 and at most 10,00,000 ha.", area.text()));
  }
  return m2;
}

namespace {

// Whether every plot has this method and some can use it, as after a what-if that turns a whole farm to drip.
bool is_shared(int method, const Settings& site, const Agronomy& agronomy) {
  bool can_use = false;
  for (const Keyed& plot : Keyed(site["plots"], "plots").items()) {
    if (row_named(plot->required("method"), "method", agronomy, &Agronomy::methods) != method) return false;
    can_use = can_use || !agronomy.crops[read_crop(plot->required("crop"), agronomy)].traits.ponded();
  }
  return can_use;
}

// The plot is as it is in the country as a whole, until follow_state() is called.
void read_planting(Plot& plot, const Settings& date, const Country& country, Spelling spelling,
                   std::vector<std::string>& warnings) {
  const bool is_usual = date.is_text() && fold_name(date.text()) == "usual";
  PlantingDay planting =
      is_usual ? PlantingDay{}
               : date.parse([&](const std::string& text) { return parse_planting(text, date.spelling(spelling)); });
  plot.plain_planting = plot.calendar.planting = planting.day;
  if (is_usual || country.seasons_by_state) plot.seasons = country.calendars.of(country.agronomy, plot.crop);
  if (is_usual && (!plot.seasons || plot.seasons->find(0, Season::usual) == nullptr)) {
    date.fail(fmt::format("`sunlift list calendars` has no usual season for {}. Give a day, such as 11-15.",
                          country.agronomy.crops[plot.crop].id));
  }
  if (plot.seasons) {
    if (std::ranges::any_of(plot.seasons->rows, [](const auto& row) { return row.variety.has_value(); }))
      plot.plain_crop = plot.calendar.crop;
    if (is_usual) plot.season = Season::usual;
    if (!planting.season.empty()) plot.season = read_season(Settings::of_text(planting.season, ""));
    follow_state({&plot, 1}, 0);
    if (plot.season && plot.seasons->find(0, *plot.season) != nullptr) return;
  }
  if (!planting.doubt.empty()) add_once(warnings, std::move(planting.doubt));
}

Plot read_plot(const Keyed& keys, const Settings& site, const Country& country, Spelling spelling,
               std::vector<std::string>& warnings) {
  const Settings& values = *keys;
  const Agronomy& agronomy = country.agronomy;
  Plot plot;
  plot.crop = read_crop(values.required("crop"), agronomy);
  plot.area_m2 = read_area_m2(values.required("area"), site, country, spelling);
  if (!values["method"]) values.fail("'method' is missing. Give surface, sprinkler, micro_sprinkler or drip.");
  plot.method = row_named(values["method"], "method", agronomy, &Agronomy::methods);
  const Crop& crop = agronomy.crops[plot.crop];
  if (const Method& given = agronomy.methods[plot.method];
      !given.efficiency_for(crop.traits) && is_shared(plot.method, site, agronomy)) {
    const auto ponds = std::ranges::find_if(agronomy.methods,
                                            [&](const Method& m) { return m.efficiency_for(crop.traits).has_value(); });
    if (ponds != agronomy.methods.end()) {
      plot.method = static_cast<int>(ponds - agronomy.methods.begin());
      add_once(warnings, fmt::format("The {} stays under {} irrigation, since {} cannot keep it ponded.", crop.id,
                                     ponds->id, given.id));
    }
  }
  const Method& method = agronomy.methods[plot.method];

  const std::optional<double> efficiency = method.efficiency_for(crop.traits);
  if (!efficiency)
    values["method"].fail(
        fmt::format("{} cannot keep {} ponded. Use surface, or name a crop that is not flooded.", method.id, crop.id));
  plot.efficiency = *efficiency;
  plot.limits = crop.limits;
  plot.puddling_days = country.puddling_days;
  plot.operating_head_m = method.operating_head_m;

  Calendar& calendar = plot.calendar;
  calendar.crop = crop.traits;
  calendar.crop.bund_mm =
      values["bund_mm"].number_or(crop.traits.bund_mm, {crop.traits.pond_mm, keys["bund_mm"].key().range.high, "mm"});
  read_planting(plot, values.required("planting"), country, spelling, warnings);
  calendar.depth_mm = method.depth_mm;
  calendar.management = agronomy.management;
  keys.read({{"efficiency", &plot.efficiency},
             {"operating_head_m", &plot.operating_head_m},
             {"irrigation_depth_mm", &calendar.depth_mm},
             {"mad", &calendar.management.allowed_depletion},
             {"initial_moisture", &calendar.management.initial_moisture}});
  if (const Settings& soil = values["soil"] ? values["soil"] : site["soil"]) {
    calendar.soil = agronomy.soils[row_named(soil, "soil", agronomy, &Agronomy::soils)].traits;
  }
  return plot;
}

}  // namespace

std::vector<Plot> read_plots(const Settings& site, const Country& country, Spelling spelling,
                             std::vector<std::string>& warnings) {
  static const Key& key = key_named("plots");
  std::vector<Plot> plots;
  for (const Keyed& values : Keyed(site["plots"], key).items())
    plots.push_back(read_plot(values, site, country, spelling, warnings));
  return plots;
}

}  // namespace sunlift
