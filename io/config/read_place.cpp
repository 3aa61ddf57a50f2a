#include "io/config/read_place.hpp"

#include <fmt/format.h>

#include "engine/core/index_by_name.hpp"
#include "io/config/places/find_place.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {
namespace {

constexpr std::array<std::string_view, 3> place_keys{"place", "district", "pin"};

// Sets the keys that the site leaves out, and lists each.
class Supplier {
 public:
  Supplier(Settings& site, const Country& country, int district, SitePlace& place)
      : site_(site),
        country_(country),
        facts_(country.districts->facts()),
        district_(facts_.districts[district]),
        filled_(facts_.water_filled[district]),
        place_(place) {}

  void source(bool has_point) {
    const Keyed given(site_["source"], "source");
    const bool has_type = static_cast<bool>(given["type"]);
    const SourceType type = has_type ? given["type"].choice<SourceType>() : district_.source;
    const std::optional<double> depth_m = district_.depth_m(type);
    const bool has_depth = knows_depth(site_);
    // A depth alone does not say how high the water of a stream must then be lifted.
    const bool lacks_lift = district_.lift_m > 0 && !site_["lift_m"] && !site_["head_m"];
    if (!depth_m || (has_depth && (has_point || !lacks_lift))) return;
    const std::string type_name = key_named("source.type").choices[static_cast<size_t>(type)].front();
    if (!site_["source"].is_table()) site_.erase("source");
    site_.set("source.type", Settings::of_text(type_name, site_.place()));
    if (!has_type) place_.supplied.push_back({"source.type", type_name, "the usual source", "source"});
    if (!has_depth) set_number("source.depth_m", *depth_m, basis_of(*depth_m), "depth");
    if (lacks_lift) set_number("lift_m", district_.lift_m, "assumed", "lift");
  }

  void plots(bool with_soil) {
    Settings plots = Settings::of_list(site_["plots"].place());
    bool lacks_soil = false;
    for (const Keyed& given : Keyed(site_["plots"], "plots").items()) {
      Settings plot = *given;
      const int crop = read_crop(plot.required("crop"), country_.agronomy);
      const auto supply = [&](const char* key, const std::string& value, const std::string& basis) {
        plot.add(key, Settings::of_text(value, plot.place()));
        place_.supplied.push_back({fmt::format("plots.{}.{}", plots.items().size(), key), value, basis, key});
      };
      const std::string& id = country_.agronomy.crops[crop].id;
      if (!plot["planting"]) supply("planting", planting_of(crop, plot), fmt::format("the usual day for {}", id));
      if (!plot["method"]) supply("method", country_.rules["usual_method"].text(), "assumed");
      lacks_soil = lacks_soil || !plot["soil"];
      plots.add("", std::move(plot));
    }
    if (plots.items().empty()) return;
    site_.erase("plots");
    site_.add("plots", std::move(plots));
    if (!with_soil || !lacks_soil || site_["soil"] || district_.soil.empty()) return;
    site_.add("soil", Settings::of_text(district_.soil, fmt::format("the farmland of {}", district_.name)));
    place_.supplied.push_back({"soil", district_.soil, "the commonest on its farmland", "soil"});
  }

 private:
  [[nodiscard]] std::string basis_of(double depth_m) const {
    std::string basis = fmt::format("water at {:g} m before the monsoon", district_.water_table_m);
    if (!filled_.empty()) basis += fmt::format(" (filled: {})", filled_);
    if (depth_m > district_.water_table_m + district_.drawdown_m) {
      basis += ", but a bore well in hard rock is assumed to draw from this depth";
    } else if (district_.drawdown_m > 0) {
      basis += fmt::format(", and an assumed drawdown of {:g} m", district_.drawdown_m);
    }
    return basis;
  }

  void set_number(const std::string& key, double value, const std::string& basis, const char* subject) {
    site_.set(key, Settings::of_number(value, site_.place()));
    place_.supplied.push_back({key, fmt::format("{:g}", value), basis, subject});
  }

  // The district's day for the season in which it grows most of the crop, or else the state's usual day.
  [[nodiscard]] std::string planting_of(int crop, const Settings& plot) const {
    const std::string& id = country_.agronomy.crops[crop].id;
    const District::CropShare* most = nullptr;
    for (const District::CropShare& each : district_.crops) {
      if (facts_.croppings[each.cropping].crop.text() == id && (most == nullptr || each.share > most->share))
        most = &each;
    }
    const Districts::Cropping* cropping = most != nullptr ? &facts_.croppings[most->cropping] : nullptr;
    if (cropping != nullptr && !follows_calendar(*cropping, country_)) return cropping->planting.text();
    const Season season = cropping != nullptr ? read_season(cropping->season) : Season::usual;
    const std::shared_ptr<const UsualSeasons>& seasons = country_.calendars.of(country_.agronomy, crop);
    const int state = find_by_name(country_.tables.states, district_.state).value_or(0);
    const UsualSeasons::Row* row = seasons ? seasons->find(state, season) : nullptr;
    if (row == nullptr) plot.fail(fmt::format("no usual day is known for {}. Give its planting, such as 11-15.", id));
    return to_string(row->planting);
  }

  Settings& site_;
  const Country& country_;
  const Districts::Facts& facts_;
  const District& district_;
  const std::string& filled_;
  SitePlace& place_;
};

bool leaves_out_anything(const Settings& site) {
  return !knows_depth(site) || std::ranges::any_of(Keyed(site["plots"], "plots").items(), [](const Keyed& plot) {
    return !plot["planting"] || !plot["method"];
  });
}

}  // namespace

bool is_place_key(std::string_view key) { return std::ranges::count(place_keys, key) > 0; }
bool names_place(const Settings& site) { return has_any(site, place_keys); }

// Beside coordinates, a place may be a mere label, such as a village.
bool needs_named_place(const Settings& site) {
  return names_place(site) && (!(site["lat"] || site["lon"]) || leaves_out_anything(site));
}

Settings at_named_place(Settings site, const Country& country, SitePlace& place, std::vector<std::string>& warnings) {
  const bool has_point = site["lat"] || site["lon"];
  if (!country.districts) {
    if (has_point) return site;
    site.fail(fmt::format("{} has no table of districts. Give lat and lon.", country.tables.country));
  }
  FoundPlace found = find_place(site, *country.districts);
  const District& district = country.districts->facts().districts[found.district];
  place = {district.name, district.state, found.location};
  std::ranges::move(found.doubts, std::back_inserter(warnings));
  if (!has_point) {
    place.centre = found.pin ? fmt::format("the PIN {}", *found.pin) : "the district's farmland";
    site.set("lat", Settings::of_number(found.location.lat, site.place()));
    site.set("lon", Settings::of_number(found.location.lon, site.place()));
    site.erase("state");
    if (find_by_name(country.tables.states, district.state))
      site.add("state", Settings::of_text(district.state, site.place()));
  }
  Supplier supplier(site, country, found.district, place);
  supplier.source(has_point);
  supplier.plots(!has_point);
  return site;
}

}  // namespace sunlift
