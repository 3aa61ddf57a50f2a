// Finding the district that a site's keys place, district, state and pin name.
#pragma once

#include "io/config/places/districts.hpp"

namespace sunlift {

struct FoundPlace {
  int district = 0;
  LatLon location;
  std::optional<int> pin;  // if the location is its own
  std::vector<std::string> doubts;
};

/// Throws InputError, with the nearest names, if it is unknown or could be either of two.
FoundPlace find_place(const Settings& site, const Districts& districts);

}  // namespace sunlift
