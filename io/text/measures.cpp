#include "io/text/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

enum class Dimension { count, money, share, length, area, volume, flow, daily_volume, power, peak_power, time, other };

struct Unit {
  Dimension dimension = Dimension::count;
  double size = 1;
};

struct UnitSpellings {
  std::string_view spellings;  // as fold_unit() gives them, each between spaces
  Unit unit;
};

// A flow is not a daily volume, since no pump runs all day. The gallon is left out, as it has two sizes.
constexpr auto known_units = std::to_array<UnitSpellings>({
    {" money rs inr npr nrs nrp rupee rupees ₹ ₨ रु रू रुपये रुपए रुपैयां ", {Dimension::money}},
    {" pct ", {Dimension::share, 0.01}},
    {" share fraction ", {Dimension::share}},
    {" m mt mtr mtrs metre metres meter meters मी मि मीटर मिटर ", {Dimension::length}},
    {" mm millimetre millimetres millimeter millimeters मिमी ", {Dimension::length, 0.001}},
    {" cm centimetre centimetres centimeter centimeters सेमी ", {Dimension::length, 0.01}},
    {" km kilometre kilometres kilometer kilometers किमी ", {Dimension::length, 1000}},
    {" ft feet foot fit फुट फीट फिट ", {Dimension::length, 0.3048}},
    {" in inch inches इंच इन्च ", {Dimension::length, 0.0254}},
    {" l lt ltr ltrs litre litres liter liters लीटर लिटर ", {Dimension::volume}},
    {" m3 cum kl kilolitres ", {Dimension::volume, 1000}},
    {" ls lps lsec litress litressecond litressec litersecond literssecond ", {Dimension::flow}},
    {" lpm lmin litresmin litresminute litersmin litersminute ", {Dimension::flow, 1 / 60.0}},
    {" lph lh lhr litresh litreshr litreshour litershour ", {Dimension::flow, 1 / 3600.0}},
    {" m3h m3hr m3hour cumh cumhr cmh ", {Dimension::flow, 1 / 3.6}},
    {" m3s cumec cumecs ", {Dimension::flow, 1000}},
    {" cusec cusecs ", {Dimension::flow, 28.3168}},
    {" lday ld lpd ltrday litreday litresday literday litersday ", {Dimension::daily_volume}},
    {" m3day m3d cumday kld klday ", {Dimension::daily_volume, 1000}},
    {" w watt watts ", {Dimension::power}},
    {" kw kilowatt kilowatts ", {Dimension::power, 1000}},
    {" hp horsepower एचपी ", {Dimension::power, 746}},
    {" wp ", {Dimension::peak_power}},
    {" kwp ", {Dimension::peak_power, 1000}},
    {" min mins minute minutes ", {Dimension::time, 1 / 60.0}},
    {" h hr hrs hour hours ", {Dimension::time}},
    {" v volt volts ", {Dimension::other, 1}},
    {" a amp amps ", {Dimension::other, 2}},
    {" day days ", {Dimension::other, 3}},
    {" yr yrs year years ", {Dimension::other, 4}},
    {" ° deg degree degrees °n °e dd ", {Dimension::other, 5}},
});

constexpr auto multipliers = std::to_array<std::pair<std::string_view, double>>({
    {"thousands", 1e3}, {"thousand", 1e3}, {"hazar", 1e3}, {"हजार", 1e3},    {"lakhs", 1e5},
    {"lakh", 1e5},      {"lacs", 1e5},     {"lac", 1e5},   {"लाख", 1e5},     {"millions", 1e6},
    {"million", 1e6},   {"crores", 1e7},   {"crore", 1e7}, {"करोड", 1e7},    {"arba", 1e9},
    {"arab", 1e9},      {"अर्ब", 1e9},      {"अरब", 1e9},   {"billion", 1e9}, {"cr", 1e7},
});

// "Rs '000", "000 ha" and "000s" have no digits after this, so they can follow a number.
std::string thousands_in_words(std::string_view unit) {
  std::string spelled(unit);
  const size_t at = spelled.find("000");
  if (at == std::string::npos || (at > 0 && is_digit(spelled[at - 1]))) return spelled;
  const std::string_view before = unit.substr(0, at);
  const size_t mark = before.ends_with('\'') ? 1 : before.ends_with("’") || before.ends_with("‘") ? 3 : 0;
  return spelled.replace(at - mark, mark + 3, "thousand");
}

// As fold_name(), but the signs that are units count, and "per" does not.
std::string fold_unit(std::string_view text) {
  constexpr auto signs = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"%", "pct"}, {"³", "3"}, {"²", "2"}, {"''", "in"}, {"\"", "in"}, {"'", "ft"}, {"$", "dollar"}});
  std::string spelled = thousands_in_words(text);
  for (const auto& [sign, word] : signs) {
    for (size_t at = spelled.find(sign); at != std::string::npos; at = spelled.find(sign)) {
      spelled.replace(at, sign.size(), word);
    }
  }
  std::string folded = fold_name(spelled);
  if (folded.starts_with("percent") || folded == "प्रतिशत") return "pct";
  if (const size_t per = folded.find("per"); per != std::string::npos && per > 0) folded.erase(per, 3);
  return folded;
}

std::optional<Unit> plain_unit(std::string_view folded) {
  for (const std::string_view datum : {"bgl", "belowground", "belowgroundlevel"}) {
    if (folded.ends_with(datum)) folded.remove_suffix(datum.size());
  }
  if (folded.empty()) return std::nullopt;
  const std::string word = fmt::format(" {} ", folded);
  for (const UnitSpellings& known : known_units) {
    if (known.spellings.find(word) != std::string_view::npos) return known.unit;
  }
  const std::optional<double> m2 = fixed_area_m2(folded);
  return m2 ? std::optional(Unit{Dimension::area, *m2}) : std::nullopt;
}

// A unit with any words such as lakh beside it: "lakh litres", "Rs. in crore".
std::optional<Unit> find_unit(std::string folded) {
  if (const std::optional<Unit> plain = plain_unit(folded)) return plain;
  double factor = 1;
  for (const auto& [word, size] : multipliers) {
    const size_t at = folded.find(word);
    if (at == std::string::npos || (word == "cr" && at > 0 && folded[at - 1] == 'a')) continue;
    const size_t filler = folded.substr(0, at).ends_with("in") ? 2 : 0;
    folded.erase(at - filler, word.size() + filler);
    factor *= size;
  }
  if (factor == 1) return std::nullopt;
  std::optional<Unit> unit = folded.empty() ? Unit{} : plain_unit(folded);
  if (unit && (unit->dimension == Dimension::other || unit->dimension == Dimension::share)) return std::nullopt;
  if (unit) unit->size *= factor;
  return unit;
}

// How many of `to` make one of `from`.
std::optional<double> conversion_factor(std::string_view from, std::string_view to) {
  const std::string given = fold_unit(from);
  const std::string wanted = fold_unit(to);
  if (given == wanted) return 1;
  if (to == money_unit && (given == "l" || given == "k")) return given == "l" ? 1e5 : 1e3;
  const std::optional<Unit> source = find_unit(given);
  const std::optional<Unit> target = plain_unit(wanted);
  if (!source) return std::nullopt;
  if (source->dimension == Dimension::count) return source->size;
  if (!target) return std::nullopt;
  if (source->dimension == Dimension::other) {
    return target->dimension == Dimension::other && source->size == target->size ? std::optional(1.0) : std::nullopt;
  }
  const bool is_a_days = source->dimension == Dimension::volume && target->dimension == Dimension::daily_volume;
  const bool is_array =
      source->dimension == Dimension::power && target->dimension == Dimension::peak_power && given != "hp";
  if (source->dimension != target->dimension && !is_a_days && !is_array) return std::nullopt;
  return source->size / target->size;
}

constexpr auto fraction_signs =
    std::to_array<std::pair<std::string_view, double>>({{"½", 0.5}, {"¼", 0.25}, {"¾", 0.75}});

// "½" or "3/4". Other denominators are dates and plot numbers more often than fractions.
std::optional<double> take_fraction(std::string_view& text) {
  for (const auto& [sign, value] : fraction_signs) {
    if (!text.starts_with(sign)) continue;
    text.remove_prefix(sign.size());
    return value;
  }
  if (text.size() < 3 || text[0] < '1' || text[0] >= text[2] || text[1] != '/' || (text[2] != '2' && text[2] != '4') ||
      (text.size() > 3 && (is_digit(text[3]) || text[3] == '/'))) {
    return std::nullopt;
  }
  const double value = static_cast<double>(text[0] - '0') / (text[2] - '0');
  text.remove_prefix(3);
  return value;
}

bool starts_amount(std::string_view text) { return is_digit(text.front()) || take_fraction(text).has_value(); }

// Up to the next number. The 3 of m3 is part of the unit.
std::string_view take_unit(std::string_view& text) {
  size_t length = 0;
  while (length < text.size()) {
    const bool is_power =
        length > 0 && (text[length - 1] | 0x20) == 'm' && (text[length] == '2' || text[length] == '3');
    if (!is_power && starts_amount(text.substr(length))) break;
    ++length;
  }
  const std::string_view unit = text.substr(0, length);
  text.remove_prefix(length);
  return trimmed(unit);
}

bool is_heading_unit(std::string_view text, bool in_brackets) {
  const std::string folded = fold_unit(text);
  const std::optional<Unit> unit = find_unit(folded);
  // Without brackets, a last word such as "day" or "share" is part of the name.
  const bool is_word = unit && (unit->dimension >= Dimension::time || folded == "share" || folded == "money");
  return is_area_unit(folded) || (unit && (in_brackets || !is_word));
}

}  // namespace

std::optional<double> take_amount(std::string_view& text, Spelling spelling) {
  if (const std::optional<double> fraction = take_fraction(text)) return fraction;
  std::string_view rest = text;
  std::string_view digits = take_while(rest, [](char c) { return is_digit(c) || c == '.' || c == ',' || c == ' '; });
  if (rest.starts_with('/') && digits.size() > 2 && digits[digits.size() - 2] == ' ') digits.remove_suffix(1);
  if (rest.size() > 2 && (rest[0] | 0x20) == 'e' && (rest[1] == '+' || rest[1] == '-' || is_digit(rest[1]))) {
    rest.remove_prefix(2);
    take_while(rest, is_digit);
    digits = text.substr(0, text.size() - rest.size());
  }
  const std::optional<double> amount = try_parse_number(digits, spelling);
  text.remove_prefix(digits.size());
  return amount ? std::optional(*amount + take_fraction(text).value_or(0)) : std::nullopt;
}

double parse_measure(std::string_view text, std::string_view unit, Spelling spelling) {
  if (const std::optional<double> number = try_parse_number(text, spelling)) return *number;
  constexpr size_t longest = 200;
  const std::string plain = plain_text(text.substr(0, longest));
  std::string_view rest = plain;
  if (const size_t mark = rest.find("/-"); mark != std::string_view::npos && mark + 2 == rest.size()) {
    rest.remove_suffix(2);
  }
  const double sign = rest.starts_with('-') ? -1 : 1;
  if (sign < 0) rest.remove_prefix(1);
  const std::string_view before = rest.starts_with('.') ? "" : take_unit(rest);
  const std::optional<Unit> currency = plain_unit(fold_unit(before));
  const bool is_money = currency && currency->dimension == Dimension::money && !before.ends_with('-');
  if (rest.empty() || text.size() > longest || (!before.empty() && !(is_money && unit == money_unit))) {
    return parse_number(text, spelling);  // which refuses it
  }
  double total = 0;
  double last_factor = std::numeric_limits<double>::infinity();
  while (!rest.empty()) {
    const std::optional<double> amount = take_amount(rest, spelling);
    const std::string_view given = take_unit(rest);
    const bool is_bare = given.empty() && rest.empty() && (total == 0 || unit == money_unit);
    if (!amount || (fold_unit(given).empty() && !is_bare) || given.starts_with('-'))
      return parse_number(text, spelling);
    const std::optional<double> factor = is_bare ? 1 : conversion_factor(given, unit);
    if (!factor) {
      const std::string wanted = unit == money_unit ? "rupees" : std::string(unit);
      throw InputError(unit.empty() || unit == share_unit
                           ? fmt::format("'{}' is not a finite number. Write it without a unit, like 1234.5.", text)
                           : fmt::format("'{}' is not a finite number of {}, and '{}' cannot be turned into that. Give "
                                         "it in {}.",
                                         text, wanted, given, wanted));
    }
    if (*factor >= last_factor) throw InputError(fmt::format("'{}' is more than one value. Give one.", text));
    total += *amount * *factor;
    last_factor = *factor;
  }
  return sign * total;
}

bool converts(std::string_view from, std::string_view to) { return conversion_factor(from, to).has_value(); }

bool has_own_unit(std::string_view cell) {
  const std::string plain = plain_text(cell);
  std::string_view rest = plain;
  take_unit(rest);
  if (rest.empty()) return true;
  return !try_parse_number(cell) && take_amount(rest, {}) && !trimmed(rest).empty() && rest != "/-";
}

Heading split_heading(std::string_view heading) {
  constexpr size_t longest_unit = 24;
  heading = trimmed(heading);
  const auto name_before = [&](size_t end) {
    std::string_view name = heading.substr(0, end);
    name = name.substr(0, name.find_last_not_of(" _,-/\n") + 1);
    const bool has_in = name.size() > 3 && fold_name(name.substr(name.size() - 2)) == "in" &&
                        (name[name.size() - 3] == ' ' || name[name.size() - 3] == '_');
    return std::string(has_in ? name.substr(0, name.size() - 3) : name);
  };
  if (const size_t open = heading.find_last_of("(["); open != std::string_view::npos) {
    std::string_view unit = trimmed(heading.substr(open + 1, heading.find_first_of(")]", open) - open - 1));
    if (unit.size() > 3 && fold_name(unit.substr(0, 2)) == "in" && unit[2] == ' ') unit.remove_prefix(3);
    if (unit.size() <= longest_unit && is_heading_unit(unit, true))
      return {name_before(open), thousands_in_words(unit)};
    return {std::string(heading)};
  }
  for (size_t start = std::max(heading.size(), longest_unit + 1) - longest_unit; start < heading.size(); ++start) {
    const bool starts_word = std::string_view(" _,/\n").find(heading[start - 1]) != std::string_view::npos;
    const std::string_view unit = heading.substr(start);
    if ((starts_word || unit == "%") && is_heading_unit(unit, false))
      return {name_before(start), thousands_in_words(unit)};
  }
  return {std::string(heading)};
}

}  // namespace sunlift
