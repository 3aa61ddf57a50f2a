// Finding places by the names that offices give them: respelled, shortened, translated or out of date.
#pragma once

#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/places/spelling.hpp"

namespace sunlift {

struct Place {
  std::string name;
  std::string parent;  // such as a district's state; may be empty
  std::vector<std::string> aliases;
  std::vector<std::string> former_parents;
  /// The places that it was part of, the latest first. Each is another place's name, or a name that is gone.
  std::vector<std::string> formerly;
  int formed = 0;  // the year in which it was carved out of them
};

class Gazetteer {
 public:
  enum class Level { region, parent };

  struct Match {
    std::vector<int> regions;  // the places; none, if the name is unknown or could be either of two
    std::string name;          // as the gazetteer spells it
    bool exact = true;         // false if it matched by sound, or by a part
    bool ambiguous = false;
    bool is_gone = false;             // it is the name of a place that was divided into `regions`
    std::vector<std::string> rivals;  // if it is ambiguous, as "Aurangabad, Bihar"
    int entry = -1;                   // the same for every name of one thing

    /// Whether the name is that of one thing or of several.
    [[nodiscard]] bool is_known() const { return ambiguous || entry >= 0; }
  };

  /// `parent_aliases` has other names for any of the places' parents.
  Gazetteer(std::vector<Place> places, const std::map<std::string, std::vector<std::string>>& parent_aliases);

  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  /// With its parent, as "Nalanda, Bihar".
  [[nodiscard]] std::string full_name(int place) const;

  /// At the level of parents, gives all the places within one. `parent` tells apart places that share a name. It may
  /// be a former one, and is ignored if it is unknown.
  [[nodiscard]] Match find(std::string_view name, Level level, std::string_view parent = {}) const;

  [[nodiscard]] bool knows_parent(std::string_view parent) const { return parent_entry(parent) >= 0; }

  /// The entries whose names are most like it, the nearest first, each with the number of letters that differ.
  struct Near {
    std::string name;
    std::string parent;
    int distance = 0;
  };
  [[nodiscard]] std::vector<Near> nearest(std::string_view name, Level level, std::string_view parent,
                                          size_t count) const;

  /// For each place, which of a table's `entries` covers it, or -1. One with no row of its own is covered by the place
  /// that it was carved from, if that is gone or if the table's rows for its parent are those of an earlier year.
  [[nodiscard]] std::vector<int> covered_by(std::span<const int> entries) const;

 private:
  struct Entry {
    std::string name;
    int parent = -1;  // an entry
    std::vector<int> former_parents;
    std::vector<int> places;
    bool is_gone = false;
  };
  struct Name {
    int entry = 0;
    bool is_own = false;
    std::string key;
    Sound sound;
  };
  struct Index {
    std::vector<Name> names;
    std::unordered_multimap<std::string, size_t> by_key;
    std::unordered_multimap<std::string, size_t> by_sound;

    void add(int entry, const std::string& name, bool is_own);
  };
  struct Candidate {
    const Name* name;
    int distance = 0;
  };

  [[nodiscard]] const Index& index(Level level) const { return level == Level::region ? regions_ : parents_; }
  [[nodiscard]] int parent_entry(std::string_view parent) const;
  [[nodiscard]] Match choose(std::vector<Candidate> candidates, int parent, bool exact) const;
  [[nodiscard]] Match find_whole(std::string_view name, Level level, int parent) const;
  [[nodiscard]] Match find_by_parts(std::string_view name, Level level, int parent) const;
  void add_ancestors();

  std::vector<Place> places_;
  std::vector<Entry> entries_;               // the places, and then the parents and the names that are gone
  std::vector<std::vector<int>> ancestors_;  // the entries of each place's `formerly`
  Index regions_;
  Index parents_;
};

}  // namespace sunlift
