#include "io/weather/units.hpp"

#include <udunits2.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <stdexcept>

#include "engine/core/names.hpp"
#include "io/text/libraries.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

enum class Quantity { temperature, rain, pressure, relative_humidity, mass_ratio, speed, radiation, duration };

Quantity quantity_of(Variable variable) {
  using enum Quantity;
  constexpr std::array<Quantity, variable_names.size()> quantities{
      temperature,       temperature,       rain,       pressure, temperature, relative_humidity,
      relative_humidity, relative_humidity, mass_ratio, speed,    radiation,   duration};
  return quantities[static_cast<size_t>(variable)];
}

struct InformalUnit {
  Quantity quantity;
  std::string_view spellings;  // folded, each between spaces
  Conversion conversion;
};

// UDUNITS takes C for coulombs and "degree C" for a product, and needs some milliseconds to load.
constexpr auto informal_units = std::to_array<InformalUnit>({
    {Quantity::temperature, " c °c ºc ℃ oc degc degreec degreesc celsius degreecelsius degreescelsius degcelsius ", {}},
    {Quantity::temperature, " k °k degk kelvin degreek degreesk degreeskelvin ", {1, -273.15}},
    {Quantity::temperature, " f °f degf degreef degreesf fahrenheit ", {5 / 9.0, -160 / 9.0}},
    {Quantity::temperature, " 01c 01°c 01degc ", {0.1}},
    {Quantity::rain, " mm मिमी मिमि ", {}},
    {Quantity::rain, " 01mm ", {0.1}},
    {Quantity::rain, " cm ", {10}},
    {Quantity::rain, " in inch inches ", {25.4}},
    {Quantity::pressure, " kpa ", {}},
    {Quantity::pressure, " hpa mb mbar ", {0.1}},
    {Quantity::relative_humidity, " percent pct percentage ", {}},
    {Quantity::relative_humidity, " fraction 01 ", {100}},
    {Quantity::mass_ratio, " gkg ", {0.001}},
    {Quantity::speed, " ms ms1 mps ", {}},
    {Quantity::speed, " kmh kmph kmhr kph ", {1 / 3.6}},
    {Quantity::speed, " 01ms ", {0.1}},
    {Quantity::speed, " kmday kmd kmperday ", {1 / 86.4}},
    {Quantity::speed, " mph ", {0.44704}},
    {Quantity::speed, " kn kt kts knot knots ", {1852 / 3600.0}},
    {Quantity::radiation, " mj mjm2 mjm² mjsqm ", {}},
    {Quantity::radiation, " kwh kwhm2 kwhm² kwhrm2 kwhsqm ", {3.6}},
    {Quantity::radiation, " whm2 whm² ", {0.0036}},
    {Quantity::radiation, " calcm2 calcm² ly langley langleys ", {0.04184}},
    {Quantity::radiation, " wm2 wm² ", {0.0864, 0, true}},
    {Quantity::duration, " h hr hrs hour hours ", {}},
});

struct TargetUnit {
  Quantity quantity;
  const char* unit;
  bool is_rate = false;
};

// A kilogram of water on a square metre is a millimetre.
constexpr std::array<TargetUnit, 13> target_units{{
    {Quantity::temperature, "degC"},
    {Quantity::rain, "mm"},
    {Quantity::rain, "kg m-2"},
    {Quantity::rain, "mm/day", true},
    {Quantity::rain, "kg m-2 day-1", true},
    {Quantity::pressure, "kPa"},
    {Quantity::relative_humidity, "percent"},
    {Quantity::mass_ratio, "1"},
    {Quantity::speed, "m/s"},
    {Quantity::radiation, "MJ m-2"},
    {Quantity::radiation, "MJ m-2 day-1", true},
    {Quantity::duration, "hour"},
    {Quantity::duration, "hour/day", true},
}};

std::optional<Conversion> udunits_conversion(Quantity quantity, const std::string& units) {
  using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  static ut_system* const system = [] {
    ut_set_error_message_handler(ut_ignore);
    const std::optional<std::string> carried = carried_file("share/udunits/udunits2.xml");
    return ut_read_xml(carried ? carried->c_str() : nullptr);
  }();
  if (system == nullptr) throw std::runtime_error("UDUNITS cannot find its database. Install libudunits2-data.");
  const Unit from(ut_parse(system, units.c_str(), UT_UTF8), ut_free);
  for (const TargetUnit& target : target_units) {
    if (!from || target.quantity != quantity) continue;
    const Unit to(ut_parse(system, target.unit, UT_UTF8), ut_free);
    const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(ut_get_converter(from.get(), to.get()), cv_free);
    if (!converter) continue;
    const double offset = cv_convert_double(converter.get(), 0);
    const double scale = cv_convert_double(converter.get(), 1) - offset;
    // UDUNITS also converts a unit to its reciprocal, and from logarithms.
    const bool linear = std::abs(cv_convert_double(converter.get(), 2) - offset - 2 * scale) < 1e-6 * scale;
    if (linear && scale > 1e-12 && scale < 1e12) return Conversion{scale, offset, target.is_rate};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conversion> find_informal_conversion(Variable variable, std::string_view units) {
  const std::string folded = fold_name(units);
  // Any amount may be given by the day, as in kWh/m2/d.
  for (const std::string_view ending : {"", "perday", "day", "day1", "d", "d1"}) {
    if (!folded.ends_with(ending) || (!ending.empty() && !is_amount(variable))) continue;
    const std::string word = " " + folded.substr(0, folded.size() - ending.size()) + " ";
    for (const InformalUnit& unit : informal_units) {
      if (unit.quantity != quantity_of(variable) || unit.spellings.find(word) == std::string_view::npos) continue;
      return Conversion{unit.conversion.scale, unit.conversion.offset, unit.conversion.is_rate || !ending.empty()};
    }
  }
  return std::nullopt;
}

std::optional<Conversion> find_conversion(Variable variable, std::string_view units) {
  constexpr size_t longest_units = 64;
  units = trimmed(units);
  if (units.empty() || units.size() > longest_units) return std::nullopt;
  if (units == "%" && is_relative_humidity(variable)) return Conversion{};
  if (const std::optional<Conversion> informal = find_informal_conversion(variable, units)) return informal;
  return udunits_conversion(quantity_of(variable), std::string(units));
}

const VariableLimits& limits_of(Variable variable) {
  // Beyond the records: -89 and 57 °C, and 1,825 mm in a day. Differences of packed totals reach -0.02 mm.
  static constexpr std::array<VariableLimits, 8> limits{{
      {"°C", "K", -95, -95, 65, 65},
      {"mm", "mm/day", -0.05F, -0.05F, 2000, 2000, 900},
      {"kPa", "hPa", 0, 0, 8, 8},
      {"%", "%", 0, 0, 100, 110},
      {"kg/kg", "g/kg", 0, 0, 0.05F, 0.05F},
      {"m/s", "km/h", 0, 0, 75, 75, 15},
      {"MJ/m²", "W/m2", -0.1F, 0, 50, 50},
      {"hours", "minutes", 0, 0, 24, 24},
  }};
  return limits[static_cast<size_t>(quantity_of(variable))];
}

bool is_amount(Variable variable) {
  return variable == Variable::rain || variable == Variable::radiation || variable == Variable::sunshine;
}

bool is_relative_humidity(Variable variable) { return quantity_of(variable) == Quantity::relative_humidity; }

bool is_missing_code(float value, Variable /*variable*/) {
  constexpr std::array<float, 10> codes{99, 99.9F, 99.99F, 999, 999.9F, 999.99F, 9999, 9999.9F, 9999.99F, 99999};
  const auto is_near = [&](float code) { return std::abs(std::abs(value) - code) < 0.004F; };
  if (std::abs(value) >= 1e19F) return std::isfinite(value);
  return std::ranges::any_of(codes, is_near) || value == -32767 || value == -32768;
}

}  // namespace sunlift
