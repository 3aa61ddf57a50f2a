#include "engine/places/gazetteer.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "engine/core/names.hpp"

namespace sunlift {
namespace {

// Some offices' software cuts names at 13 characters.
constexpr size_t shortest_cut = 12;

// "Kaimur (Bhabua)" and "Vadodara / Baroda" each give two names.
std::vector<std::string> names_within(std::string_view name) {
  std::vector<std::string> parts;
  for (size_t start = 0; start < name.size();) {
    const size_t end = std::min(name.find_first_of("()[]/", start), name.size());
    if (const std::string_view part = name.substr(start, end - start); !fold_name(part).empty())
      parts.emplace_back(part);
    start = end + 1;
  }
  // The bracket of "Kamrup (Metro)" is part of one name.
  const auto is_qualifier = [](const std::string& part) { return Sound(part).letters.empty(); };
  return parts.size() < 2 || std::ranges::any_of(parts, is_qualifier) ? std::vector<std::string>() : parts;
}

}  // namespace

void Gazetteer::Index::add(int entry, const std::string& name, bool is_own) {
  if (name.size() > longest_place_name && !is_own) return;
  names.push_back({entry, is_own, written_key(name), Sound(name.substr(0, longest_place_name))});
  by_key.emplace(names.back().key, names.size() - 1);
  by_sound.emplace(names.back().sound.key, names.size() - 1);
}

Gazetteer::Gazetteer(std::vector<Place> places, const std::map<std::string, std::vector<std::string>>& parent_aliases)
    : places_(std::move(places)), entries_(places_.size()) {
  std::map<std::string, int> parents;
  for (int i = 0; i < std::ssize(places_); ++i) {
    const Place& place = places_[i];
    entries_[i] = {.name = place.name, .places = {i}};
    regions_.add(i, place.name, true);
    for (const std::string& alias : place.aliases) regions_.add(i, alias, false);
    for (const std::string& part : names_within(place.name)) regions_.add(i, part, false);
    if (place.parent.empty()) continue;
    const auto [parent, is_new] = parents.emplace(written_key(place.parent), entries_.size());
    if (is_new) {
      entries_.push_back({place.parent});
      parents_.add(parent->second, place.parent, true);
      if (const auto others = parent_aliases.find(place.parent); others != parent_aliases.end()) {
        for (const std::string& alias : others->second) parents_.add(parent->second, alias, false);
      }
    }
    entries_[parent->second].places.push_back(i);
    entries_[i].parent = parent->second;
  }
  for (size_t i = 0; i < places_.size(); ++i) {
    for (const std::string& former : places_[i].former_parents)
      entries_[i].former_parents.push_back(parent_entry(former));
  }
  add_ancestors();
}

void Gazetteer::add_ancestors() {
  std::multimap<std::string_view, int> present;
  for (int i = 0; i < std::ssize(places_); ++i) present.emplace(places_[i].name, i);
  std::map<std::string_view, int> gone;
  ancestors_.resize(places_.size());
  for (int i = 0; i < std::ssize(places_); ++i) {
    const int parent = entries_[i].parent;
    for (const std::string& name : places_[i].formerly) {
      const auto [first, end] = present.equal_range(name);
      const auto heir =
          std::find_if(first, end, [&](const auto& each) { return entries_[each.second].parent == parent; });
      if (heir != end) ancestors_[i].push_back(heir->second);
      if (first != end) continue;
      const auto [old, is_new] = gone.try_emplace(name, entries_.size());
      if (is_new) {
        entries_.push_back({name, parent, entries_[i].former_parents, {}, true});
        regions_.add(old->second, name, false);
      }
      entries_[old->second].places.push_back(i);
      entries_[old->second].former_parents.push_back(parent);  // its successors may lie in several
      ancestors_[i].push_back(old->second);
    }
  }
}

std::string Gazetteer::full_name(int place) const {
  const Entry& entry = entries_[place];
  return entry.parent < 0 ? entry.name : entry.name + ", " + entries_[entry.parent].name;
}

int Gazetteer::parent_entry(std::string_view parent) const {
  if (parent.empty()) return -1;
  if (const Match match = find(parent, Level::parent); match.entry >= 0) return match.entry;
  // There are few parents, and their names are far apart, so a slip of any letter can be mended.
  const std::vector<Near> near = nearest(parent, Level::parent, {}, 2);
  const int most = static_cast<int>(std::min<size_t>(written_key(parent).size() / 5, 2));
  const bool is_sure = !near.empty() && near[0].distance <= most && (near.size() < 2 || near[1].distance > most + 1);
  return is_sure ? find(near[0].name, Level::parent).entry : -1;
}

Gazetteer::Match Gazetteer::choose(std::vector<Candidate> candidates, int parent, bool exact) const {
  const auto entry_of = [&](const Candidate& each) -> const Entry& { return entries_[each.name->entry]; };
  const auto keep_if_any = [&](auto test) {
    if (std::ranges::any_of(candidates, test)) std::erase_if(candidates, std::not_fn(test));
  };
  if (parent >= 0) {
    std::erase_if(candidates, [&](const Candidate& each) {
      return entry_of(each).parent != parent && std::ranges::count(entry_of(each).former_parents, parent) == 0;
    });
    keep_if_any([&](const Candidate& each) { return entry_of(each).parent == parent; });
  }
  if (candidates.empty()) return {};
  // Only a name that sounds just the same is clearly nearer than another.
  for (const int most : {0, 1}) keep_if_any([&](const Candidate& each) { return each.distance <= most; });
  // A place's own name goes before its neighbour's alias, but not before one far away: both may be meant.
  const int first_parent = entry_of(candidates.front()).parent;
  if (exact &&
      std::ranges::all_of(candidates, [&](const Candidate& each) { return entry_of(each).parent == first_parent; }))
    keep_if_any([](const Candidate& each) { return each.name->is_own; });
  std::map<std::vector<int>, int> distinct;
  for (const Candidate& each : candidates) {
    int& entry = distinct.emplace(entry_of(each).places, each.name->entry).first->second;
    entry = std::min(entry, each.name->entry);
  }
  if (distinct.size() == 1) {
    const int index = distinct.begin()->second;
    return {entries_[index].places, entries_[index].name, exact, false, entries_[index].is_gone, {}, index};
  }
  Match match{.ambiguous = true};
  for (const auto& [places, entry] : distinct) match.rivals.push_back(full_name(entry));
  return match;
}

Gazetteer::Match Gazetteer::find_whole(std::string_view name, Level level, int parent) const {
  const Index& known = index(level);
  const std::string key = written_key(name);
  if (key.empty()) return {};
  std::vector<Candidate> candidates;
  for (auto [each, end] = known.by_key.equal_range(key); each != end; ++each)
    candidates.push_back({&known.names[each->second]});
  if (Match match = choose(std::exchange(candidates, {}), parent, true); match.is_known()) return match;
  if (name.size() > longest_place_name || key.size() < 2) return {};

  const Sound sound(name);
  for (auto [each, end] = known.by_sound.equal_range(sound.key); each != end; ++each) {
    const Name& other = known.names[each->second];
    const std::optional<int> distance = sound.distance_to(other.sound);
    // Among all the places of a country, some short name is within a vowel of almost any word.
    const bool is_doubtful = parent < 0 && entries_[other.entry].parent >= 0 && sound.letters.size() < 7 &&
                             distance > 1 && !sound.is_transliterated;
    if (distance && !is_doubtful) candidates.push_back({&other, *distance});
  }
  if (Match match = choose(std::exchange(candidates, {}), parent, false); match.is_known()) return match;
  if (name.size() < shortest_cut || key.size() + 3 < shortest_cut || sound.is_transliterated) return {};

  for (const Name& other : known.names) {
    if (other.key.starts_with(key)) candidates.push_back({&other});
  }
  return choose(std::move(candidates), parent, false);
}

Gazetteer::Match Gazetteer::find_by_parts(std::string_view name, Level level, int parent) const {
  std::vector<std::string> parts = names_within(name);
  if (level == Level::region && parent < 0 && parts.size() == 2) {
    parent = find_whole(parts[1], Level::parent, -1).entry;
    if (parent >= 0) parts.pop_back();
  }
  Match found;
  for (const std::string& part : parts) {
    Match match = find_whole(part, level, parent);
    if (match.ambiguous && found.entry < 0) found = match;
    if (match.entry < 0 || (found.is_gone && std::ranges::includes(found.regions, match.regions))) continue;
    if (found.entry >= 0 && !std::ranges::includes(match.regions, found.regions))
      return {.ambiguous = true, .rivals = {full_name(found.entry), full_name(match.entry)}};
    found = std::move(match);
    found.exact = false;
  }
  return found;
}

Gazetteer::Match Gazetteer::find(std::string_view name, Level level, std::string_view parent) const {
  const int within = level == Level::region ? parent_entry(parent) : -1;
  Match match = find_whole(name, level, within);
  const bool is_settled = match.is_known() || name.size() > longest_place_name;
  return is_settled ? match : find_by_parts(name, level, within);
}

std::vector<Gazetteer::Near> Gazetteer::nearest(std::string_view name, Level level, std::string_view parent,
                                                size_t count) const {
  const int within = parent_entry(parent);
  const Sound sound(name.substr(0, longest_place_name));
  const std::string key = sound.is_transliterated ? sound.letters : written_key(name.substr(0, longest_place_name));
  // Anything farther is another word.
  const int most = static_cast<int>(key.size()) / 2;
  std::map<int, int> distances;
  for (const Name& each : index(level).names) {
    if (within >= 0 && entries_[each.entry].parent != within) continue;
    const std::string& other = sound.is_transliterated ? each.sound.letters : each.key;
    const bool is_within = key.size() >= 5 && other != key && other.find(key) != std::string::npos;
    if (!is_within && std::abs(std::ssize(other) - std::ssize(key)) > most) continue;
    const int distance = is_within ? 1 : edit_distance(key, other);
    if (distance > most) continue;
    int& least = distances.emplace(each.entry, distance).first->second;
    least = std::min(least, distance);
  }
  std::vector<Near> near;
  for (const auto& [index, distance] : distances) {
    const Entry& entry = entries_[index];
    near.push_back({entry.name, entry.parent < 0 ? "" : entries_[entry.parent].name, distance});
  }
  std::ranges::stable_sort(near, {}, &Near::distance);
  near.resize(std::min(near.size(), count));
  return near;
}

std::vector<int> Gazetteer::covered_by(std::span<const int> entries) const {
  std::vector<int> rows(entries_.size(), -1);
  for (int i = 0; i < std::ssize(entries); ++i) rows[entries[i]] = i;
  std::vector<int> covers(rows.begin(), rows.begin() + std::ssize(places_));
  for (size_t parent = places_.size(); parent < entries_.size(); ++parent) {
    if (entries_[parent].is_gone) continue;
    const std::vector<int>& family = entries_[parent].places;
    const auto listed = std::ranges::count_if(family, [&](int place) { return rows[place] >= 0; });
    std::vector<std::pair<int, int>> heirs;
    for (const int place : family) {
      const auto ancestor = std::ranges::find_if(ancestors_[place], [&](int entry) { return rows[entry] >= 0; });
      if (rows[parent] >= 0) covers[place] = rows[parent];
      if (covers[place] >= 0 || ancestor == ancestors_[place].end()) continue;
      // A table that has younger places knows of this one, and has left it out.
      const auto younger = std::ranges::count_if(
          family, [&](int other) { return rows[other] >= 0 && places_[other].formed > places_[place].formed; });
      if (entries_[*ancestor].is_gone) covers[place] = rows[*ancestor];
      if (covers[place] < 0 && 10 * younger <= listed) heirs.emplace_back(place, rows[*ancestor]);
    }
    // A table of a few chosen places means those alone.
    const auto covered = std::ranges::count_if(family, [&](int place) { return covers[place] >= 0; });
    if (5 * (covered + std::ssize(heirs)) < 4 * std::ssize(family)) continue;
    for (const auto& [place, row] : heirs) covers[place] = row;
  }
  return covers;
}

}  // namespace sunlift
