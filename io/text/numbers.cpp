// Numbers, coordinates and areas.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/measures.hpp"
#include "io/text/quantities.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

std::optional<double> read_plain(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc{} && end == text.end() && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

// Whether `whole` is digits grouped in thousands or in lakhs by `mark`.
bool is_grouped(std::string_view whole, char mark) {
  take_while(whole, [](char c) { return c == '-' || c == '+'; });
  std::string_view group = take_while(whole, is_digit);
  if (group.empty() || group.size() > 3 || group.front() == '0') return false;
  while (whole.starts_with(mark)) {
    whole.remove_prefix(1);
    group = take_while(whole, is_digit);
    if (group.size() != 2 && group.size() != 3) return false;
  }
  return whole.empty() && group.size() == 3;
}

bool is_number_part(char c) { return is_digit(c) || c == '.' || c == ','; }

bool are_degree_marks(std::string_view marks) { return marks.find_first_not_of(" :'\"°º˚") == std::string_view::npos; }

double parse_degrees(std::string_view text, Spelling spelling, std::string_view hemispheres, double limit) {
  const auto refuse = [&] {
    return InputError(fmt::format("'{}' is not a {}. Give degrees from -{} to {}, as 27.7 or 27°42'{}.", text,
                                  limit > 90 ? "longitude" : "latitude", limit, limit, hemispheres.front()));
  };
  std::optional<double> degrees = try_parse_number(text, spelling);
  if (!degrees) {
    const std::string plain = plain_text(text);
    std::string_view rest = plain;
    std::string letters;
    double divisor = 1;
    bool had_fraction = false;
    while (!rest.empty()) {
      letters += fold_name(take_while(rest, [](char c) { return is_letter(c); }));
      const std::string_view marks = take_while(rest, [](char c) { return !is_number_part(c) && !is_letter(c); });
      const std::string_view digits = take_while(rest, is_number_part);
      if (!are_degree_marks(marks.substr(!degrees && marks.starts_with('-') ? 1 : 0))) throw refuse();
      if (digits.empty()) continue;
      const std::optional<double> part = try_parse_number(digits, spelling);
      if (!part || had_fraction || divisor > 3600 || (divisor > 1 && *part >= 60)) throw refuse();
      had_fraction = *part != std::floor(*part);
      degrees = degrees.value_or(0) + *part / divisor;
      divisor *= 60;
    }
    const size_t side = letters.size() == 1 ? fold_name(hemispheres).find(letters) : 0;
    if (!degrees || letters.size() > 1 || side == std::string::npos) throw refuse();
    const bool has_minus = plain.find('-') != std::string::npos;
    if (has_minus && !letters.empty()) throw refuse();
    if (side == 1 || has_minus) degrees = -*degrees;
  }
  if (std::abs(*degrees) > limit) throw refuse();
  return *degrees;
}

struct AreaUnit {
  std::vector<std::string> names;  // folded, the usual one first
  double m2 = 0;
  double Bigha::*local = nullptr;  // in place of `m2`
  std::string_view part_of;        // the largest unit of its system
};

const std::vector<AreaUnit>& area_units() {
  static const std::vector<AreaUnit> units{
      {{"ha", "hectare", "hectares", "hect", "हेक्टर", "हेक्टेयर"}, 10000},
      {{"acre", "acres", "ac", "एकड"}, 4046.86},
      {{"m2", "m²", "sqm", "squaremetres", "squaremeters", "squaremetre", "squaremeter"}, 1},
      {{"guntha", "gunthas", "gunta", "guntas", "गुंठा"}, 101.17, nullptr, "acre"},
      {{"kanal", "kanals", "कनाल"}, 505.86, nullptr, "acre"},
      {{"cent", "cents"}, 40.47, nullptr, "acre"},
      {{"ropani", "ropanis", "रोपनी"}, 508.74},
      {{"aana", "ana", "anna", "आना"}, 31.80, nullptr, "ropani"},
      {{"bigha", "bighas", "बिघा", "बीघा"}, 0, &Bigha::m2},
      {{"kattha", "katha", "katthas", "कठ्ठा", "कट्ठा"}, 0, &Bigha::kattha_m2, "bigha"},
      {{"dhur", "धुर"}, 0, &Bigha::dhur_m2, "bigha"},
  };
  return units;
}

const AreaUnit* find_area_unit(std::string_view folded) {
  const auto found = std::ranges::find_if(
      area_units(), [&](const AreaUnit& unit) { return std::ranges::find(unit.names, folded) != unit.names.end(); });
  return found == area_units().end() ? nullptr : &*found;
}

double unit_m2(std::string_view name, const std::optional<Bigha>& bigha) {
  if (const AreaUnit* unit = find_area_unit(fold_name(name))) {
    if (unit->local == nullptr) return unit->m2;
    if (bigha) return (*bigha).*unit->local;
    throw InputError(
        fmt::format("the size of a {} differs from place to place. Set bigha_m2, or give the area in acres or ha.",
                    unit->names[0]));
  }
  std::vector<std::string> known;
  for (const AreaUnit& unit : area_units()) known.push_back(unit.names.front());
  throw InputError(unknown_name_message("unit of area", name, known));
}

}  // namespace

std::optional<double> try_parse_number(std::string_view text, Spelling spelling) {
  if (!spelling.decimal_comma) {
    if (const std::optional<double> value = read_plain(text)) return value;
  }
  std::string plain = plain_text(text);
  const char decimal_mark = spelling.decimal_comma ? ',' : '.';
  const std::string whole = plain.substr(0, plain.find(decimal_mark));
  for (const char mark : {spelling.decimal_comma ? '.' : ',', ' ', '\''}) {
    if (plain.find(mark, whole.size()) == std::string::npos && is_grouped(whole, mark)) std::erase(plain, mark);
  }
  if (spelling.decimal_comma) std::ranges::replace(plain, ',', '.');
  return read_plain(plain);
}

double parse_number(std::string_view text, Spelling spelling) {
  if (const std::optional<double> value = try_parse_number(text, spelling)) return *value;
  throw InputError(fmt::format("'{}' is not a finite number. Write it like {}.", text,
                               spelling.decimal_comma ? "1234,5" : "1234.5"));
}

double parse_latitude(std::string_view text, Spelling spelling) { return parse_degrees(text, spelling, "NS", 90); }

double parse_longitude(std::string_view text, Spelling spelling) {
  const double degrees = parse_degrees(text, spelling, "EW", 360);
  return degrees > 180 ? degrees - 360 : degrees < -180 ? degrees + 360 : degrees;
}

double parse_area_m2(std::string_view text, const std::optional<Bigha>& bigha, Spelling spelling) {
  const std::string plain = plain_text(text);
  std::string_view rest = plain;
  double total_m2 = 0;
  double last_unit_m2 = std::numeric_limits<double>::infinity();
  do {
    const std::optional<double> amount = take_amount(rest, spelling);
    std::string unit(take_while(rest, [](char c) { return !is_digit(c) && c != '-'; }));
    if (rest.starts_with('2') && fold_name(unit) == "m") unit += take_while(rest, is_digit);
    take_while(rest, [](char c) { return c == ' '; });
    if (!amount || trimmed(unit).starts_with('/')) {
      throw InputError(fmt::format("'{}' is not an area. Write a number above 0 and a unit, like \"1.5 acre\".", text));
    }
    if (fold_name(unit).empty()) {
      throw InputError(fmt::format("the area '{}' has no unit. Write it like \"1.5 acre\" or \"0.6 ha\".", text));
    }
    const double m2 = unit_m2(trimmed(unit), bigha);
    if (m2 >= last_unit_m2)
      throw InputError(fmt::format("'{}' is more than one area. Give one, its largest unit first.", text));
    total_m2 += *amount * m2;
    last_unit_m2 = m2;
  } while (!rest.empty());
  return total_m2;
}

bool is_area_unit(std::string_view folded) { return find_area_unit(folded) != nullptr; }

std::optional<double> fixed_area_m2(std::string_view folded) {
  const AreaUnit* unit = find_area_unit(folded);
  return unit != nullptr && unit->local == nullptr ? std::optional(unit->m2) : std::nullopt;
}

bool area_units_add_up(std::string_view one, std::string_view other) {
  const AreaUnit* first = find_area_unit(fold_name(one));
  const AreaUnit* second = find_area_unit(fold_name(other));
  const auto system = [](const AreaUnit& unit) {
    return unit.part_of.empty() ? std::string_view(unit.names.front()) : unit.part_of;
  };
  return first != nullptr && second != nullptr && first != second && system(*first) == system(*second);
}

std::string in_lakhs(double amount) {
  std::string digits = fmt::format("{:.0f}", std::abs(std::round(amount)));
  if (!std::isfinite(amount)) return digits;
  for (auto at = static_cast<std::ptrdiff_t>(digits.size()) - 3; at > 0; at -= 2) digits.insert(at, 1, ',');
  return std::round(amount) < 0 ? digits.insert(0, 1, '-') : digits;
}

}  // namespace sunlift
