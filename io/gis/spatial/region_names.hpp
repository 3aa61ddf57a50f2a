// Matching the names of regions across spellings.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/programme/territory.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

/// The form in which they are compared. "J&K" and "Jammu and Kashmir" have one, as do "Province No. 1" and "Koshi".
std::string region_key(std::string_view name);

class RegionNames {
 public:
  enum class Level { region, parent };

  struct Match {
    std::vector<int> regions;  // none, if the name is unknown or could be either of two
    std::string name;          // as the outlines spell it
    bool exact = true;         // false if it differs by vowels, doubled letters or the like
    bool ambiguous = false;
  };

  /// `aliases` is the user's table from their spelling to that of the outlines.
  RegionNames(const Territory& territory, const Settings& aliases);

  /// At the level of parents, gives all the regions within one. `parent` tells apart regions that share a name.
  [[nodiscard]] Match find(std::string_view name, Level level, std::string_view parent = {}) const;

  /// A region, or failing that a parent.
  [[nodiscard]] Match find(std::string_view name) const;

  /// "'Behar' (did you mean 'Bihar'?)"
  [[nodiscard]] std::string with_suggestion(std::string_view name, Level level, std::string_view parent = {}) const;

 private:
  struct Entry {
    std::string name;
    std::string key;
    std::string parent_key;
    std::vector<int> regions;
  };
  struct Index {
    std::vector<Entry> entries;
    std::unordered_map<std::string, std::vector<size_t>> by_consonants;
  };

  [[nodiscard]] const Index& index(Level level) const { return level == Level::region ? regions_ : parents_; }
  [[nodiscard]] std::string parent_key_of(std::string_view parent) const;
  [[nodiscard]] std::string key_of(std::string_view name) const;

  Index regions_;
  Index parents_;
  std::unordered_map<std::string, std::string> aliases_;
};

}  // namespace sunlift
