#include "io/weather/field_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/quantities.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/units.hpp"

namespace sunlift {
namespace {

// Folded, the most telling first, in the order of Variable. CF standard names are among them.
// RH1 and RH2 are the morning and afternoon readings of India's agricultural stations.
constexpr std::array<std::string_view, variable_names.size()> usual_names{
    "tmax tasmax tasmaxadjust t2mmax mx2t maxt maxtemp maxtemp2m tempmax maxtemperature temperaturemax "
    "maximumtemperature temperature2mmax temperatureair2mmax temperatureair2mmaxdaytime maximum2mairtemperature "
    "temperaturemaximum tempmaximum airtemperaturemax maxairtemperature maximumtemp tmmx tx अधिकतमतापमान अधिकतमतापक्रम",
    "tmin tasmin tasminadjust t2mmin mn2t mint mintemp mintemp2m tempmin mintemperature temperaturemin "
    "minimumtemperature temperature2mmin temperatureair2mmin temperatureair2mminnighttime minimum2mairtemperature "
    "temperatureminimum tempminimum airtemperaturemin minairtemperature minimumtemp tmmn tn न्यूनतमतापमान न्यूनतमतापक्रम",
    "prectotcorr prectot precipitation precip precipitationsum totalprecipitation totalprecipitationsum "
    "totalprecipitationhourly pr pradjust "
    "tp prcp rain rainfall rainsum rainf rf ppt prec rr precipitationflux precipitationamount lweprecipitationrate "
    "avgtprate mtpr वर्षा",
    "vapourpressure vaporpressure vp vap ea vapourpressuremean watervaporpartialpressureinair",
    "dewpoint tdew t2mdew d2m tdps dewpointtemperature dewpoint2m dewpoint2mmean dewpointtemperature2m "
    "dewpointtemperature2mmean dewpoint2mtemperature",
    "rhmax maxrh hursmax rmax maxhumidity humiditymax relativehumiditymax relativehumidity2mmax "
    "derivedrelativehumidity2mmax rh1 rhi morningrh rhmorning morninghumidity humiditymorning morningrelativehumidity "
    "relativehumiditymorning",
    "rhmin minrh hursmin rmin minhumidity humiditymin relativehumiditymin relativehumidity2mmin "
    "derivedrelativehumidity2mmin rh2 rhii eveningrh rhevening eveninghumidity humidityevening eveningrelativehumidity "
    "relativehumidityevening afternoonrh rhafternoon afternoonhumidity humidityafternoon",
    "rhmean rh2m rh hurs rhs rhum meanrh rhavg relativehumidity relativehumidity2m relativehumidity2mmean humidity",
    "specifichumidity qv2m huss qair shum",
    "ws2m wind2m windspeed2m wind windspeed ws windrun sfcwind ws10m si10 wind10m windspeed10m windspeed10mmean wspd "
    "meanwindspeed avgwindspeed",
    "radiation allskysfcswdwn rsds ssrd swdown solarradiation solarradiationflux srad solar rs ghi "
    "shortwaveradiation shortwaveradiationsum surfacedownwellingshortwavefluxinair surfacesolarradiationdownwardssum "
    "surfacesolarradiationdownwardshourly avgsdswrf msdwswrf",
    "sunshine sunshinehours ssh bss bssh sunhours sund sunshineduration durationofsunshine",
};

constexpr std::string_view plain_temperature_names =
    "t2m tas tair temp temperature temperature2m temp2m airtemperature";

std::string_view take_word(std::string_view& words) {
  const std::string_view word = take_while(words, [](char c) { return c != ' '; });
  take_while(words, [](char c) { return c == ' '; });
  return word;
}

// The number in "WS10M", "wind at 2 m" or "10 metre wind speed".
std::optional<double> height_in(std::string_view text) {
  while (!text.empty()) {
    take_while(text, [](char c) { return !is_digit(c); });
    const std::string_view number = take_while(text, [](char c) { return is_digit(c) || c == '.'; });
    take_while(text, [](char c) { return c == ' ' || c == '-'; });
    const std::string unit = fold_name(take_while(text, is_letter));
    if (unit == "m" || unit.starts_with("meter") || unit.starts_with("metre")) return try_parse_number(number);
  }
  return std::nullopt;
}

Field with_implied_height(Field field, Variable variable) {
  if (variable != Variable::wind) return field;
  const std::string name = fold_name(field.name);
  if (!field.height_m) field.height_m = height_in(field.name);
  if (!field.height_m) field.height_m = height_in(field.description);
  if (!field.height_m && (name == "sfcwind" || name == "si10")) field.height_m = 10;
  if (field.units.empty() && (name == "ws2m" || name == "ws10m")) field.units = "m/s";
  return field;
}

// "Tmax (°C)" is the name "Tmax" with the units "°C".
std::string_view before_brackets(std::string_view name) { return name.substr(0, name.find_first_of("([")); }

// The field, if its name is `usual`, perhaps with a height or units after it.
std::optional<Field> match_name(Field field, std::string_view usual, Variable variable) {
  if (!field.known_as.empty()) return field.known_as == usual ? std::optional(field) : std::nullopt;
  const std::string whole = fold_name(field.name);
  if (!whole.starts_with(usual)) return std::nullopt;
  const std::string stem = fold_name(before_brackets(field.name));
  if (stem == usual) return field;
  if (whole == usual) {
    // The brackets held part of the name, as in "Temperature (max)".
    if (!find_conversion(variable, field.units)) field.units.clear();
    return field;
  }
  const std::string stem_and_more = fold_name(field.name.substr(0, field.name.find_last_of("([")));
  if (stem_and_more == usual) return field;
  if (!stem.starts_with(usual)) return std::nullopt;
  std::string_view ending = std::string_view(stem).substr(usual.size());
  if (ending == "24h") return field;  // as AgERA5's names end
  if (variable == Variable::wind) {
    if (ending.starts_with("at")) ending.remove_prefix(2);
    if (!take_while(ending, is_digit).empty() && ending.starts_with('m')) ending.remove_prefix(1);
    if (ending.empty() && stem.ends_with('m')) return field;
  }
  if (!find_informal_conversion(variable, ending)) return std::nullopt;
  if (field.units.empty()) field.units = ending;
  return field;
}

std::optional<Field> find_by_names(std::span<const Field> fields, std::string_view names, Variable variable) {
  for (std::string_view rest = names; !rest.empty();) {
    const std::string_view usual = take_word(rest);
    std::optional<Field> found;
    for (const Field& field : fields) {
      const std::optional<Field> match = match_name(field, usual, variable);
      if (match && found) {
        throw InputError(fmt::format("both '{}' and '{}' could be {}. Choose one with {} = {{ variable = \"{}\" }}.",
                                     found->name, field.name, name_of(variable), name_of(variable), found->name));
      }
      if (match) found = match;
    }
    if (found) return with_implied_height(*found, variable);
  }
  // CF gives one standard name to the mean, the maximum and the minimum, so it tells only when it is alone.
  for (std::string_view rest = names; !rest.empty();) {
    const auto has_name = [usual = take_word(rest)](const Field& f) { return fold_name(f.standard_name) == usual; };
    if (std::ranges::count_if(fields, has_name) == 1 && fields.size() == 1) {
      return with_implied_height(fields.front(), variable);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Field> find_field(std::span<const Field> fields, Variable variable) {
  return find_by_names(fields, usual_names[static_cast<size_t>(variable)], variable);
}

std::optional<Field> find_plain_temperature(std::span<const Field> fields) {
  return find_by_names(fields, plain_temperature_names, Variable::tmax);
}

std::optional<Field> find_named_field(std::span<const Field> fields, std::string_view name, Variable variable) {
  auto found = std::ranges::find(fields, name, &Field::name);
  if (found == fields.end()) {
    found = std::ranges::find(fields, fold_name(name), [](const Field& field) { return fold_name(field.name); });
  }
  if (found == fields.end()) return find_by_names(fields, fold_name(name), variable);
  return find_field({&*found, 1}, variable).value_or(with_implied_height(*found, variable));
}

}  // namespace sunlift
