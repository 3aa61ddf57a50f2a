#include "io/config/read_site.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/core/index_by_name.hpp"

namespace sunlift {
namespace {

constexpr std::array<std::string_view, 35> keys_of_site{"id",
                                                        "lat",
                                                        "lon",
                                                        "state",
                                                        "application",
                                                        "plots",
                                                        "soil",
                                                        "bigha_m2",
                                                        "demand",
                                                        "percentile",
                                                        "population",
                                                        "connection",
                                                        "litres_per_person",
                                                        "margin_percent",
                                                        "growth_percent",
                                                        "design_years",
                                                        "litres_per_day",
                                                        "days_per_month",
                                                        "hours_per_day",
                                                        "source",
                                                        "pipe",
                                                        "lift_m",
                                                        "elevation_m",
                                                        "operating_head_m",
                                                        "system_loss_m",
                                                        "head_m",
                                                        "cable_m",
                                                        "motor",
                                                        "pump_type",
                                                        "printed_rules",
                                                        "scenarios",
                                                        "subsidy",
                                                        "price_factor",
                                                        "applicant",
                                                        "designer"};

constexpr Range height_m{0, 9000};
constexpr Range run_m{0, 1e5};
constexpr Range bore_mm{5, 5000};
constexpr Range daily_litres{0, 1e12};

std::optional<double> optional_number(const Settings& value, Range range) {
  return value ? std::optional(value.number(range)) : std::nullopt;
}

std::optional<LatLon> read_location(const Settings& settings, Spelling spelling, SiteKind kind) {
  const Settings& given = settings["lat"] ? settings["lat"] : settings["lon"];
  if (!given) return std::nullopt;
  if (kind == SiteKind::scenario) given.fail("a scenario is for every cell. Remove lat and lon.");
  const auto degrees = [&](std::string_view key, auto parser) {
    const Settings& value = settings.required(key);
    return value.parse(
        [&](const std::string& text) { return parser(text, value.is_number() ? Spelling{} : spelling); });
  };
  return LatLon{degrees("lat", parse_latitude), degrees("lon", parse_longitude)};
}

Community read_community(const Settings& settings, const Country& country) {
  Community people = country.defaults.community;
  people.population = settings["population"].number_or(0, {1, 1e8});
  people.margin = settings["margin_percent"].number_or(people.margin * 100, {0, 1000}) / 100;
  people.yearly_growth = settings["growth_percent"].number_or(people.yearly_growth * 100, {0, 20}) / 100;
  people.years = settings["design_years"].number_or(people.years, {0, 100});
  if (const Settings& connection = settings["connection"]) {
    static const std::vector<Named> connections{{"plumbed", "Fully plumbed connection", {"fully plumbed", "house"}},
                                                {"yard", "Yard connection", {"yard tap"}},
                                                {"public_tap", "Public taps", {"public", "tap"}}};
    const int index =
        connection.parse([](const std::string& name) { return index_by_name(connections, "connection", name); });
    people.litres_per_person = country.rules[connections[index].id + "_lpcd"].number({1, 1e4});
  }
  people.litres_per_person = settings["litres_per_person"].number_or(people.litres_per_person, {1, 1e4});
  return people;
}

void read_demand(Site& site, const Settings& settings, const Country& country, Spelling spelling, SiteKind kind) {
  if (const Settings& application = settings["application"]) {
    const bool irrigation = application.choice({"irrigation", "drinking", "drinking_water"}) == 0;
    site.application = irrigation ? Application::irrigation : Application::drinking;
  } else if (settings["population"]) {
    site.application = Application::drinking;
  }
  site.litres_per_day = optional_number(settings["litres_per_day"], daily_litres);
  site.days_per_month = settings["days_per_month"].number_or(site.days_per_month, {1, 31});
  site.hours_per_day = settings["hours_per_day"].number_or(site.hours_per_day, {0.1, 24});
  if (settings["demand"]) site.need = settings["demand"].choice({"rzwb", "etir"}) == 0 ? Need::rzwb : Need::etir;
  site.percentile = optional_number(settings["percentile"], {0, 100});

  if (site.application == Application::drinking) {
    if (!settings["plots"].items().empty()) {
      settings["plots"].fail("a drinking-water scheme has no plots. Remove them, or set application = \"irrigation\".");
    }
    site.community = read_community(settings, country);
    if (!site.litres_per_day && site.community.population * site.community.litres_per_person == 0) {
      settings.fail(
          "the need for drinking water is not known. Give population and connection (plumbed, yard or "
          "public_tap), or litres_per_day.");
    }
    return;
  }
  site.plots = read_plots(settings, country, spelling);
  if (site.litres_per_day || kind == SiteKind::scenario) return;
  if (site.plots.empty()) {
    settings.fail("the need for water is not known. Give a plot (crop, area, planting and method), or litres_per_day.");
  }
  if (!site.location) settings.fail("plots need a place. Give lat and lon.");
}

void read_source(SiteInput& input, const Settings& settings, SiteKind kind) {
  static const std::vector<Named> types{{"tube_well", "", {"borewell", "borehole"}},
                                        {"open_well", "", {"dug well"}},
                                        {"stream", "", {"canal", "spring"}},
                                        {"river"},
                                        {"pond", "", {"pond/lake"}},
                                        {"lake", "", {"tank/lake", "reservoir"}},
                                        {"tank"}};
  static const Settings nothing;
  const Settings& source = settings["source"].is_text() ? nothing : settings["source"];
  source.allow_only({"type", "depth_m", "name"});
  const Settings& type = settings["source"].is_text() ? settings["source"] : source["type"];
  Site& site = input.site;
  if (type) {
    site.source.type = static_cast<SourceType>(
        type.parse([](const std::string& name) { return index_by_name(types, "source", name); }));
  }
  site.source.depth_m = source["depth_m"].number_or(0, {0, 3000});
  input.details.source_name = source["name"].text_or("");

  const bool is_well = type && (site.source.type == SourceType::tube_well || site.source.type == SourceType::open_well);
  const bool has_head = site.head_m || (settings["lift_m"] && !is_well);
  if (!source["depth_m"] && !has_head && kind == SiteKind::located) {
    (source ? source : settings).fail("the depth to water is not known. Give the source's depth_m, or a total head_m.");
  }
}

void read_pipe(SiteInput& input, const Settings& values) {
  values.allow_only({"length_m", "diameter_mm", "suction_diameter_mm", "material", "roughness_mm"});
  const Country& country = *input.country;
  Pipe& pipe = input.site.pipe;
  pipe.length_m =
      values["length_m"].number_or(std::max(pipe.length_m, input.site.lift_m + input.site.elevation_m), run_m);
  pipe.diameter_mm = values["diameter_mm"].number_or(pipe.diameter_mm, bore_mm);
  pipe.suction_diameter_mm = optional_number(values["suction_diameter_mm"], bore_mm);
  const Settings& name = values["material"] ? values["material"] : country.rules["pipe_material"];
  const PipeMaterial& material = country.materials[name.parse(
      [&](const std::string& text) { return index_by_name(country.materials, "pipe material", text); })];
  pipe.roughness_mm = values["roughness_mm"].number_or(material.roughness_mm, {0, 5});
  input.details.pipe_material = material.name;
  input.details.pipe_assumed = !values["length_m"] || !values["diameter_mm"];
}

Outlook read_outlook(const Settings& values, const Site& site, SiteKind kind) {
  values.allow_only({"more_water_percent", "deeper_water_percent", "target_litres_per_day"});
  const Settings& deeper = values["deeper_water_percent"];
  if (deeper && site.head_m && site.source.depth_m == 0 && kind == SiteKind::located) {
    deeper.fail("head_m does not say how deep the water is. Give the source's depth_m as well.");
  }
  return {optional_number(values["more_water_percent"], {0, 1e4}), optional_number(deeper, {0, 1e4}),
          optional_number(values["target_litres_per_day"], daily_litres)};
}

// "40" and "40%" are percentages. Any other text names a rule.
std::optional<double> as_percent(const Settings& value) {
  if (value.is_number()) return value.number({0, 100});
  std::string text = value.text();
  if (text.ends_with('%')) text.pop_back();
  if (!try_parse_number(text)) return std::nullopt;
  return Settings::of_text(text, value.place()).number({0, 100});
}

struct NamedSubsidy {
  Subsidy subsidy;
  std::string name;
};

NamedSubsidy read_named_subsidy(const Settings& given, Application application, const Country& country) {
  const Settings& value = given ? given : country.rules["subsidy"];
  if (!value.is_table()) {
    if (const std::optional<double> percent = as_percent(value)) {
      return {{*percent / 100}, fmt::format("{:g}% of the cost", *percent)};
    }
    const SubsidyRule& rule = country.subsidies[value.parse(
        [&](const std::string& name) { return index_by_name(country.subsidies, "subsidy", name); })];
    return {application == Application::drinking ? rule.drinking : rule.irrigation, rule.name};
  }
  value.allow_only({"rule", "percent", "centre_percent", "state_percent", "cap", "max_hp"});
  const Settings& base = value["rule"] ? value["rule"] : value["percent"];
  if (base.is_table()) base.fail("this must be the name of a rule, or a percentage.");
  if (!base && &value == &country.rules["subsidy"]) value.fail("name a rule or a percent.");
  NamedSubsidy named = read_named_subsidy(base, application, country);
  Subsidy& subsidy = named.subsidy;
  if (value["percent"]) {
    subsidy.centre_share = value["percent"].number({0, 100}) / 100;
    subsidy.state_share = 0;
  }
  if (value["centre_percent"]) subsidy.centre_share = value["centre_percent"].number({0, 100}) / 100;
  if (value["state_percent"]) subsidy.state_share = value["state_percent"].number({0, 100}) / 100;
  if (subsidy.centre_share.value_or(0) + subsidy.state_share.value_or(0) > 1 + 1e-9) {
    value.fail("the shares add up to over 100%. Lower one.");
  }
  if (value["cap"]) subsidy.cap = value["cap"].number({0, 1e12});
  if (value["max_hp"]) subsidy.max_hp = value["max_hp"].number({0.01, 1e3});
  if (value.items().size() > (base ? 1U : 0U)) named.name += ", changed";
  return named;
}

SiteDetails::Fields read_fields(const Settings& values, std::initializer_list<std::string_view> keys) {
  constexpr size_t longest = 500;
  const auto text_of = [&](const Settings& value) {
    std::string text = value.text();
    if (text.size() > longest) value.fail(fmt::format("it is over {} bytes long. Shorten it.", longest));
    return text;
  };
  if (values.is_text()) return {{"name", text_of(values)}};
  values.allow_only(keys);
  SiteDetails::Fields fields;
  for (const std::string_view key : keys) {
    if (values[key]) fields.emplace_back(key, text_of(values[key]));
  }
  return fields;
}

}  // namespace

std::span<const std::string_view> site_keys() { return keys_of_site; }

Subsidy read_subsidy(const Settings& subsidy, Application application, const Country& country) {
  return read_named_subsidy(subsidy, application, country).subsidy;
}

SiteInput read_site(const Settings& settings, const Study* study, SiteKind kind) {
  return read_site(settings, read_country(settings, study), {}, kind);
}

SiteInput read_site(const Settings& settings, std::shared_ptr<const Country> country, Spelling spelling,
                    SiteKind kind) {
  static const std::vector<std::string_view> allowed = [] {
    std::vector<std::string_view> keys(keys_of_site.begin(), keys_of_site.end());
    keys.insert(keys.end(), country_keys().begin(), country_keys().end());
    return keys;
  }();
  settings.allow_only(allowed);
  SiteInput input{country->defaults, std::move(country)};
  Site& site = input.site;
  const std::vector<State>& states = input.tables().states;

  site.location = read_location(settings, spelling, kind);
  if (settings["state"] && states.size() > 1) {
    site.state = settings["state"].parse([&](const std::string& name) { return index_by_name(states, "state", name); });
  }
  read_demand(site, settings, *input.country, spelling, kind);

  site.lift_m = settings["lift_m"].number_or(0, height_m);
  site.elevation_m = settings["elevation_m"].number_or(0, height_m);
  site.operating_head_m = optional_number(settings["operating_head_m"], {0, 200});
  site.system_loss_m = optional_number(settings["system_loss_m"], {0, 200});
  site.head_m = optional_number(settings["head_m"], {above_zero.low, height_m.high});
  site.cable_m = settings["cable_m"].number_or(site.cable_m, run_m);
  read_source(input, settings, kind);
  read_pipe(input, settings["pipe"]);

  if (settings["motor"]) site.motor = static_cast<Motor>(settings["motor"].choice({"AC", "DC"}));
  if (const Settings& type = settings["pump_type"]; type && fold_name(type.text()) != "any") {
    site.pump_type = static_cast<PumpType>(type.choice({"submersible", "surface"}));
  }
  site.printed_rules = settings["printed_rules"].boolean_or(false);
  site.outlook = read_outlook(settings["scenarios"], site, kind);
  site.price_factor = settings["price_factor"].number_or(1, {0.01, 100});

  NamedSubsidy subsidy = read_named_subsidy(settings["subsidy"], site.application, *input.country);
  site.subsidy = subsidy.subsidy;
  input.details.subsidy_name = std::move(subsidy.name);
  input.details.id = settings["id"].text_or("");
  input.details.applicant = read_fields(
      settings["applicant"], {"name", "phone", "province", "district", "municipality", "ward", "tole", "ownership"});
  input.details.designer = read_fields(settings["designer"], {"name", "designation", "office", "date"});
  return input;
}

}  // namespace sunlift
