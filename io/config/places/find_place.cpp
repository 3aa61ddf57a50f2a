#include "io/config/places/find_place.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/core/index_by_name.hpp"
#include "io/config/places/district_tables.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

using Tier = Gazetteer::Level;

struct Address {
  const Settings* name_from = nullptr;
  std::string name;
  std::string state;
  const Settings* pin_from = nullptr;
  std::string pin;
};

// "803101", "803 101" or a spreadsheet's 803101.0. Empty for anything else.
std::string digits_of(std::string_view text) {
  std::string digits = plain_text(text);
  if (digits.ends_with(".0")) digits.resize(digits.size() - 2);
  std::erase_if(digits, [](char c) { return c == ' ' || c == '-'; });
  return std::ranges::all_of(digits, is_digit) ? digits : "";
}

// "Nalanda, Bihar", "Bihar/Nalanda", "Nalanda Bihar" or "Rajgir, Nalanda, Bihar 803116".
void split_place(Address& address, const Settings& place, const Districts& districts) {
  const Gazetteer& names = districts.names();
  std::string text = place.text();
  if (text.size() > longest_place_name) place.fail("this is too long for a place. Give a district, or a PIN.");
  constexpr size_t pin_length = 6;
  const size_t last_word = digits_of(text).empty() ? text.find_last_of(" ,-") + 1 : 0;
  if (const std::string pin = digits_of(text.substr(last_word)); pin.size() >= (last_word == 0 ? 1 : pin_length)) {
    address.pin_from = &place;
    address.pin = pin;
    text.resize(last_word);
  }
  std::vector<std::string> parts = split(text, ",");
  std::erase_if(parts, [&](const std::string& part) {
    return fold_name(part).empty() || (parts.size() > 1 && fold_name(part) == districts.country().id);
  });
  if (parts.empty()) return;
  const auto is_state = [&](std::string_view part) { return names.find(part, Tier::parent).entry >= 0; };
  if (parts.size() == 1 && !names.find(parts[0], Tier::region).is_known()) {
    const std::string whole = parts[0];
    for (size_t at = whole.find_first_of(" /"); at != std::string::npos && parts.size() == 1;) {
      if (is_state(whole.substr(at + 1))) parts = {whole.substr(0, at), whole.substr(at + 1)};
      at = whole.find_first_of(" /", at + 1);
    }
  }
  if (const size_t slash = parts[0].find('/'); slash != std::string::npos && is_state(parts[0].substr(0, slash)))
    parts = {parts[0].substr(slash + 1), parts[0].substr(0, slash)};
  if (parts.size() == 2 && !is_state(parts[1]) && is_state(parts[0])) std::swap(parts[0], parts[1]);
  address.name_from = &place;
  // What stands before a district is a village or a block.
  const bool ends_in_district =
      parts.size() == 1 || (!is_state(parts.back()) && names.find(parts.back(), Tier::region).is_known());
  address.name = ends_in_district ? parts.back() : parts[parts.size() - 2];
  if (!ends_in_district) address.state = parts.back();
}

Address address_of(const Settings& site, const Districts& districts) {
  Address address{.state = site["state"].text_or("")};
  if (site["place"]) split_place(address, site["place"], districts);
  // Beside a district, a list's `place` is a village.
  if (const Settings& district = site["district"]) {
    address.state = site["state"].text_or("");
    split_place(address, district, districts);
  }
  if (const Settings& pin = site["pin"]) {
    address.pin_from = &pin;
    address.pin = digits_of(pin.text());
  }
  return address;
}

std::string no_such_pin(const Address& address, const Districts& districts) {
  const std::map<int, Districts::Pin>& pins = districts.pins();
  const std::string text = address.pin_from->text().substr(0, longest_place_name);
  if (pins.empty())
    return fmt::format("'{}' is no district, and {} has no table of PINs.", text, districts.country().name);
  if (address.pin.size() != std::to_string(pins.begin()->first).size())
    return fmt::format("'{}' is no PIN, which has {} digits.", text, std::to_string(pins.begin()->first).size());
  std::vector<std::string> near;
  const auto after = pins.lower_bound(std::stoi(address.pin));
  for (const auto each : {after == pins.begin() ? pins.end() : std::prev(after), after}) {
    if (each != pins.end())
      near.push_back(fmt::format("{} ({})", each->first, districts.names().full_name(each->second.district)));
  }
  return fmt::format("the PIN {} is not known. The nearest are {}.", address.pin, fmt::join(near, " and "));
}

FoundPlace district_by_name(const Address& address, const Districts& districts) {
  const Gazetteer& names = districts.names();
  const Gazetteer::Match match = names.find(address.name, Tier::region, address.state);
  const Settings& from = *address.name_from;
  if (!address.state.empty() && address.state != address.name && !names.knows_parent(address.state))
    from.fail(no_such_place(names, {}, address.state, Tier::parent));
  const bool is_own_name = written_key(match.name) == written_key(address.name) && !match.is_gone;
  if (const Gazetteer::Match state = is_own_name ? Gazetteer::Match() : names.find(address.name, Tier::parent);
      state.entry >= 0 && (state.exact || !match.is_known()) && state.regions.size() > 1)
    from.fail(fmt::format("'{}' is a state or a province. Name one of its districts, such as {}.", address.name,
                          names.places()[state.regions.front()].name));
  if (match.regions.size() > 1) {
    std::vector<std::string> heirs;
    for (const int district : match.regions) heirs.push_back(names.places()[district].name);
    from.fail(fmt::format("'{}' has been divided into {}. Name one of those.", match.name, brief_list(heirs)));
  }
  if (match.regions.empty()) from.fail(no_such_place(names, match, address.name, Tier::region, address.state));
  const int district = match.regions.front();
  FoundPlace found{district, districts.facts().districts[district].centre};
  if (!match.exact && !Sound(address.name).is_transliterated)
    found.doubts.push_back(fmt::format("'{}' is read as {}.", address.name, names.full_name(district)));
  return found;
}

// Whether a name or a state that stands beside a PIN is that of its district, now or formerly.
bool agrees_with(int district, const Address& address, const Gazetteer& names) {
  const Place& place = names.places()[district];
  if (!address.state.empty() && names.find(place.name, Tier::region, address.state).regions != std::vector{district})
    return false;
  const Gazetteer::Match named = names.find(address.name, Tier::region, place.parent);
  return address.name.empty() || std::ranges::count(named.regions, district) > 0 ||
         std::ranges::count(place.formerly, named.name) > 0;
}

}  // namespace

FoundPlace find_place(const Settings& site, const Districts& districts) {
  const Address address = address_of(site, districts);
  if (address.pin_from == nullptr) {
    if (address.name_from == nullptr)
      site[site["place"] ? "place" : "district"].fail("this is empty. Name a district.");
    return district_by_name(address, districts);
  }
  constexpr size_t most_digits = 9;
  const bool is_number = !address.pin.empty() && address.pin.size() <= most_digits;
  const auto pin = is_number ? districts.pins().find(std::stoi(address.pin)) : districts.pins().end();
  if (pin == districts.pins().end()) {
    if (address.name_from == nullptr)
      address.pin_from->fail(no_such_pin(address, districts) + " Check it, or name the district.");
    FoundPlace found = district_by_name(address, districts);
    found.doubts.push_back(fmt::format("The PIN '{}' is not known, so the district is used.",
                                       address.pin_from->text().substr(0, longest_place_name)));
    return found;
  }
  const auto& [district, location, is_filled] = pin->second;
  FoundPlace found{district, location, is_filled ? std::nullopt : std::optional(pin->first)};
  if (!agrees_with(district, address, districts.names())) {
    found.doubts.push_back(fmt::format("The PIN {} is in {}, and not in '{}{}{}'. The PIN is used: check both.",
                                       pin->first, districts.names().full_name(district), address.name,
                                       address.name.empty() || address.state.empty() ? "" : ", ", address.state));
  }
  return found;
}

}  // namespace sunlift
