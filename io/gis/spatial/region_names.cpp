#include "io/gis/spatial/region_names.hpp"

#include <fmt/format.h>

namespace sunlift {
namespace {

std::vector<Place> places_of(const Territory& territory) {
  std::vector<Place> places;
  for (size_t region = 0; region < territory.regions.size(); ++region) {
    const std::string& name = territory.regions[region].name;
    places.push_back({name, territory.parents[region], synonyms_of(name)});
  }
  return places;
}

}  // namespace

RegionNames::RegionNames(const Territory& territory, const Settings& aliases)
    : RegionNames(gazetteer_of(places_of(territory)), aliases) {}

RegionNames::RegionNames(Gazetteer known, const Settings& aliases) : Gazetteer(std::move(known)) {
  if (aliases && !aliases.is_table()) aliases.fail("give a table of names, as { \"Orissa\" = \"Odisha\" }.");
  for (const Settings& alias : aliases.items()) {
    const Match match = find(alias.text());
    if (match.regions.empty() && !match.ambiguous) {
      alias.fail(fmt::format("no region is named {}. Give the name as the outlines have it.",
                             with_suggestion(alias.text(), Level::region)));
    }
    aliases_[region_key(alias.key())] = alias.text();
  }
}

std::string_view RegionNames::meant_by(std::string_view name) const {
  const auto alias = aliases_.empty() ? aliases_.end() : aliases_.find(region_key(name));
  return alias == aliases_.end() ? name : alias->second;
}

RegionNames::Match RegionNames::find(std::string_view name, Level level, std::string_view parent) const {
  return Gazetteer::find(meant_by(name), level, meant_by(parent));
}

RegionNames::Match RegionNames::find(std::string_view name) const {
  Match region = find(name, Level::region);
  Match parent = find(name, Level::parent);
  const bool is_region = region.exact ? !region.regions.empty() : parent.regions.empty();
  const bool is_alias = region.is_gone || written_key(region.name) != written_key(name);
  if ((is_region && !(is_alias && parent.exact)) || parent.regions.empty()) return region;
  return parent;
}

std::string RegionNames::with_suggestion(std::string_view name, Level level, std::string_view parent) const {
  for (const Near& near : nearest(meant_by(name), level, meant_by(parent), 2)) {
    if (near.distance > 0 && near.distance <= std::ssize(written_key(name)) / 3)
      return fmt::format("'{}' (did you mean '{}'?)", name, near.name);
  }
  return fmt::format("'{}'", name);
}

}  // namespace sunlift
