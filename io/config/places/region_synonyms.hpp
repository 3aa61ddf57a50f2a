// The other names of states, provinces and renamed cities: configs/region_names.csv and the tables of states.
#pragma once

#include "engine/places/gazetteer.hpp"

namespace sunlift {

/// The form in which they are compared. "J&K" and "Jammu and Kashmir" have one, as do "Province No. 1" and "Koshi".
std::string region_key(std::string_view name);

/// All the names that mean the same, if any are known.
std::vector<std::string> synonyms_of(std::string_view name);

/// Its parents have their synonyms.
Gazetteer gazetteer_of(std::vector<Place> places);

}  // namespace sunlift
