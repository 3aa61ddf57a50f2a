#include "io/config/read_site.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/index_by_name.hpp"
#include "engine/sizing/advice.hpp"
#include "engine/sizing/plots.hpp"
#include "io/config/doubtful_values.hpp"
#include "io/text/scanner.hpp"
#include "io/text/stamps.hpp"

namespace sunlift {
namespace {

std::optional<LatLon> read_location(const Keyed& site, Spelling spelling) {
  if (!site["lat"] && !site["lon"]) return std::nullopt;
  const auto degrees = [&](const Settings& value, auto parser) {
    return value.parse([&](const std::string& text) { return parser(text, value.spelling(spelling)); });
  };
  return LatLon{degrees(site["lat"].given(), parse_latitude), degrees(site["lon"].given(), parse_longitude)};
}

void read_community(Community& people, const Keyed& site, const Country& country) {
  if (const Keyed connection = site["connection"]) {
    const std::string rule = connection.key().choices[connection.choice()].front() + "_lpcd";
    people.litres_per_person = Keyed(country.rules[rule], "rules." + rule).number();
  }
  site.read({{"population", &people.population},
             {"litres_per_person", &people.litres_per_person},
             {"margin_percent", &people.margin},
             {"growth_percent", &people.yearly_growth},
             {"design_years", &people.years}});
}

void read_demand(SiteInput& input, const Keyed& keys, Spelling spelling, SiteKind kind) {
  Site& site = input.site;
  const Country& country = *input.country;
  if (keys["population"]) site.application = Application::drinking;
  if (const Keyed application = keys["application"]) site.application = application.choice<Application>();
  site.need = keys["demand"].choice() == 0 ? Need::rzwb : Need::etir;
  if (country.assumptions && country.assumptions->base_period) {
    if (keys["plots"] || site.litres_per_day || site.application == Application::drinking) {
      throw InputError(keys->place() + ": economics.base_period",
                       "the site gives its demand twice. Remove this, or its plots, population or litres_per_day.");
    }
    water_by_base_period(site, *country.assumptions->base_period);
  }

  if (site.application == Application::drinking) {
    if (!keys["plots"]->items().empty()) {
      keys["plots"]->fail("a drinking-water scheme has no plots. Remove them, or set application = \"irrigation\".");
    }
    read_community(site.community, keys, country);
    if (!site.litres_per_day && site.community.population * site.community.litres_per_person == 0) {
      keys->fail(
          "the need for drinking water is not known. Give population and connection (plumbed, yard or public_tap), or "
          "litres_per_day.");
    }
    return;
  }
  site.plots = read_plots(*keys, country, spelling, input.details.warnings);
  if (site.litres_per_day || kind == SiteKind::scenario) return;
  if (site.plots.empty()) {
    keys->fail("the need for water is not known. Give a plot (crop, area, planting and method), or litres_per_day.");
  }
  if (!site.location) keys->fail("plots need a place. Give lat and lon, or a district or a PIN as place.");
}

void read_source(SiteInput& input, const Keyed& keys, SiteKind kind) {
  const Keyed source = keys["source"];
  const Keyed depth = source["depth_m"];
  const bool is_mapped = kind == SiteKind::scenario && (depth->is_table() || names_file(*depth));
  input.site.source = {source["type"].choice<SourceType>(), is_mapped ? 0 : depth.number_or(0)};
  input.details.source_name = source["name"]->text_or("");
  if (kind == SiteKind::located && !depth && !knows_depth(*keys)) {
    (source ? source : keys)->fail("the depth to water is not known. Give the source's depth_m, or a total head_m.");
  }
}

void read_pipe(SiteInput& input, const Keyed& values) {
  const Country& country = *input.country;
  const Settings& name = values["material"] ? *values["material"] : country.rules.required("pipe_material");
  const PipeMaterial& material = country.materials[name.parse(
      [&](const std::string& text) { return index_by_name(country.materials, "pipe material", text); })];
  Pipe& pipe = input.site.pipe;
  pipe.length_m = std::max(pipe.length_m, input.site.lift_m + input.site.elevation_m);
  pipe.roughness_mm = material.roughness_mm;
  values.read({{"length_m", &pipe.length_m},
               {"suction_diameter_mm", &pipe.suction_diameter_mm},
               {"roughness_mm", &pipe.roughness_mm}});
  read_diameter(pipe, values["diameter_mm"]);
  input.details.pipe_material = material.name;
  input.details.pipe_assumed = !values["length_m"] || !values["diameter_mm"];
}

void read_size(SiteInput& input, const Keyed& keys, Spelling spelling) {
  Site& site = input.site;
  if (const Keyed sizing = keys["sizing"]; sizing && !input.inquiry.by_reliability)
    site.by_month = sizing.choice() == 2;
  if (const Keyed holding = keys["holding"]) site.holding_m2 = read_area_m2(*holding, *keys, *input.country, spelling);
  const Keyed hp = keys["hp"];
  const std::string word = hp->is_text() ? fold_name(hp.text()) : "";
  if (!hp || word == "any") return;
  if (input.inquiry.by_reliability)
    hp->fail("a fixed size leaves nothing for sizing = \"reliable\" to choose. Remove one.");
  site.hp_by_holding = word == "byholding";
  if (!site.hp_by_holding) {
    if (!word.empty() && std::ranges::none_of(word, is_digit))
      hp->fail(fmt::format("'{}' is no size. Give a number of HP, by_holding or any.", hp.text()));
    site.hp = hp.number();
  } else if (holding_m2(site) <= 0) {
    hp->fail("the holding is not known. Give plots, or its area as holding = \"4 acre\".");
  }
  hp->parse([&](const std::string& /*text*/) { return fixed_hp(site, input.tables()); });
}

Outlook read_outlook(const Keyed& values, const Site& site, SiteKind kind) {
  if (!values) return {};
  const Keyed deeper = values["deeper_water_percent"];
  if (deeper && site.head_m && site.source.depth_m == 0 && kind == SiteKind::located) {
    deeper->fail("head_m does not say how deep the water is. Give the source's depth_m as well.");
  }
  return {values["more_water_percent"].optional(), deeper.optional(), values["target_litres_per_day"].optional()};
}

// "40" and "40%" are percentages. Any other text names a rule.
std::optional<double> as_percent(const Settings& value) {
  if (value.is_number()) return value.number({0, 100});
  std::string text = value.text();
  if (text.ends_with('%')) text.pop_back();
  if (!try_parse_number(text, value.spelling())) return std::nullopt;
  return value.number({0, 100, "%"});
}

SiteDetails::Fields read_person(const Keyed& person) {
  constexpr size_t longest = 500;
  SiteDetails::Fields fields;
  if (!person) return fields;
  for (const Key* key : person.key().children) {
    const Keyed value = person[key->leaf];
    if (value && fields.emplace_back(key->leaf, value.text()).second.size() > longest) {
      value->fail(fmt::format("it is over {} bytes long. Shorten it.", longest));
    }
  }
  return fields;
}

void add_doubts(SiteInput& input, const Settings& settings) {
  static const std::vector<const Key*> with_percentages = [] {
    std::vector<const Key*> keys;
    for (const Key& key : all_keys()) {
      const Key* top = key.doubt_up_to > 0 ? &key_named(split_key(key.name).front()) : nullptr;
      if (top != nullptr && top->part.empty() && std::ranges::count(keys, top) == 0) keys.push_back(top);
    }
    return keys;
  }();
  std::vector<std::string>& warnings = input.details.warnings;
  for (const Key* key : with_percentages) doubt_fractions(settings[key->name], *key, warnings);
  const Site& site = input.site;
  if (const std::optional<int> state = contrary_state(site, input.tables())) {
    const std::vector<State>& states = input.tables().states;
    warnings.push_back(fmt::format(
        "The state is given as {0}, but the coordinates are in {1}. The prices and shares of {0} are used{2}.",
        states[site.state.value_or(0)].name, states[*state].name,
        std::ranges::any_of(site.plots, &Plot::is_from_calendars) ? ", and so is its calendar" : ""));
  }
  if (!input.details.place.supplied.empty() && input.details.place.centre.empty() && site.location) {
    const SitePlace& place = input.details.place;
    constexpr double farthest_km = 150;
    if (const double km = distance_km(*site.location, place.location); km > farthest_km) {
      warnings.push_back(
          fmt::format("The coordinates are {:.0f} km from the farmland of {}, whose figures are used. Check both.", km,
                      place.district));
    }
  }
  if (rise_may_be_altitude(site)) {
    warnings.push_back(
        fmt::format("elevation_m adds {:g} m to the head, as the rise from the well to the field. If that is the "
                    "height above the sea, name it altitude_m.",
                    site.elevation_m));
  }
}

}  // namespace

NamedSubsidy read_named_subsidy(const Settings& given, Application application, const Country& country) {
  const Settings& value = given ? given : country.rules.required("subsidy");
  if (!value.is_table()) {
    if (const std::optional<double> percent = as_percent(value)) {
      return {{*percent / 100}, fmt::format("{:g}% of the cost", *percent)};
    }
    const SubsidyRule& rule = country.subsidies[value.parse(
        [&](const std::string& name) { return index_by_name(country.subsidies, "subsidy", name); })];
    return {application == Application::drinking ? rule.drinking : rule.irrigation, rule.name};
  }
  const Keyed keys(value, "subsidy");
  const Settings& base = value["rule"] ? value["rule"] : value["percent"];
  if (base.is_table()) base.fail("this must be the name of a rule, or a percentage.");
  if (!base && &value == &country.rules["subsidy"]) value.fail("name a rule or a percent.");
  NamedSubsidy named = read_named_subsidy(base, application, country);
  Subsidy& subsidy = named.subsidy;
  if (keys["percent"]) subsidy = {keys["percent"].share(), 0, subsidy.cap, subsidy.max_hp};
  keys.read({{"centre_percent", &subsidy.centre_share},
             {"state_percent", &subsidy.state_share},
             {"cap", &subsidy.cap},
             {"max_hp", &subsidy.max_hp}});
  if (keys["max_hp"]) subsidy.has_state_max_hp = false;
  if (is_over_whole(subsidy.centre_share.value_or(0) + subsidy.state_share.value_or(0))) {
    value.fail("the shares add up to over 100%. Lower one.");
  }
  if (value.items().size() > (base ? 1U : 0U)) named.name += ", changed";
  return named;
}

Inquiry read_inquiry(const Settings& site) {
  static const Key& sizing = key_named("sizing");
  static const std::vector<std::string_view> appraisal_keys = keys_of_parts({"appraisal"});
  const bool by_reliability = site["sizing"] && Keyed(site["sizing"], sizing).choice() == 1;
  const bool appraises = site["appraise"].boolean_or(has_any(site, appraisal_keys)) || by_reliability;
  return {appraises ? Inquiry::Scope::appraisal : Inquiry::Scope::sizing, by_reliability};
}

bool knows_depth(const Settings& site) {
  const Keyed source(site["source"], "source");
  const bool has_well = source["type"] && is_well(source["type"].choice<SourceType>());
  return source["depth_m"] || site["head_m"] || (site["lift_m"] && !has_well);
}

SiteInput read_site(const Settings& settings, const Study* study, SiteKind kind) {
  return read_site(settings, read_country(settings, study), {}, kind);
}

SiteInput read_site(const Settings& given, std::shared_ptr<const Country> country, Spelling spelling, SiteKind kind) {
  const Where where = kind == SiteKind::located ? Where::site : Where::scenario;
  SiteInput input{country->defaults, std::move(country), {}, read_inquiry(given)};
  Settings placed;
  if (needs_named_place(given))
    placed = at_named_place(*Keyed(given, where), *input.country, input.details.place, input.details.warnings);
  const Settings& settings = placed ? placed : given;
  const Keyed keys(settings, where);
  Site& site = input.site;
  const std::vector<State>& states = input.tables().states;
  site.location = read_location(keys, spelling);
  if (settings["state"] && states.size() > 1) {
    site.state = settings["state"].parse([&](const std::string& name) { return index_by_name(states, "state", name); });
  }
  keys.read({{"litres_per_day", &site.litres_per_day},
             {"days_per_month", &site.days_per_month},
             {"hours_per_day", &site.hours_per_day},
             {"percentile", &site.percentile},
             {"lift_m", &site.lift_m},
             {"elevation_m", &site.elevation_m},
             {"operating_head_m", &site.operating_head_m},
             {"system_loss_m", &site.system_loss_m},
             {"head_m", &site.head_m},
             {"cable_m", &site.cable_m},
             {"altitude_m", &site.altitude_m},
             {"price_factor", &site.price_factor}});
  std::ignore = keys["bigha_m2"].optional();  // checked even if no area is in bighas
  read_demand(input, keys, spelling, kind);
  if (std::ranges::any_of(site.plots, &Plot::goes_by_state)) follow_state(site.plots, state_of(site, input.tables()));
  read_size(input, keys, spelling);
  read_source(input, keys, kind);
  read_pipe(input, keys["pipe"]);
  site.motor = keys["motor"].choice<Motor>();
  if (const Keyed type = keys["pump_type"]; type && type.choice<PumpType>() <= PumpType::surface)
    site.pump_type = type.choice<PumpType>();
  site.printed_rules = keys["printed_rules"].boolean();
  site.outlook = read_outlook(keys["scenarios"], site, kind);

  NamedSubsidy subsidy = read_named_subsidy(settings["subsidy"], site.application, *input.country);
  site.subsidy = subsidy.subsidy;
  site.subsidy.is_sc_st = keys["sc_st"].boolean();
  input.details.subsidy_name = std::move(subsidy.name);
  input.details.id = settings["id"].text_or("");
  input.details.applicant = read_person(keys["applicant"]);
  input.details.designer = read_person(keys["designer"]);
  add_doubts(input, settings);
  return input;
}

}  // namespace sunlift
