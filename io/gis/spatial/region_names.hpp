// The names of a scenario's regions, with the user's own aliases.
#pragma once

#include <string>
#include <string_view>

#include "engine/programme/territory.hpp"
#include "io/config/places/region_synonyms.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

class RegionNames : public Gazetteer {
 public:
  /// `aliases` is the user's table from their spelling to that of the outlines.
  RegionNames(const Territory& territory, const Settings& aliases);
  /// For regions of which more is known than their names.
  RegionNames(Gazetteer known, const Settings& aliases);

  [[nodiscard]] Match find(std::string_view name, Level level, std::string_view parent = {}) const;

  /// A region, or failing that a parent.
  [[nodiscard]] Match find(std::string_view name) const;

  /// "'Behar' (did you mean 'Bihar'?)"
  [[nodiscard]] std::string with_suggestion(std::string_view name, Level level, std::string_view parent = {}) const;

 private:
  [[nodiscard]] std::string_view meant_by(std::string_view name) const;

  std::unordered_map<std::string, std::string> aliases_;
};

}  // namespace sunlift
