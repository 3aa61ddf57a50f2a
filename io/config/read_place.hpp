// A site that is given by its district or its PIN, and what the district supplies that the site leaves out.
#pragma once

#include "io/config/country.hpp"

namespace sunlift {

struct SitePlace {
  struct Supplied {
    std::string key;
    std::string value;
    std::string basis;    // in words for the user
    std::string subject;  // the key in one plain word
  };

  std::string district;  // empty if the site leaves nothing to it
  std::string state;
  LatLon location;
  std::string centre;  // what the site is assessed at the centre of; empty if it has coordinates of its own
  std::vector<Supplied> supplied;
};

/// Whether the site has one of the keys place, district and pin.
bool names_place(const Settings& site);
/// Whether it also leaves something to that place.
bool needs_named_place(const Settings& site);
bool is_place_key(std::string_view key);

/// The site with its place's coordinates, state, source, soil and dates where it has none. Throws InputError, with the
/// nearest names, if the place is unknown or could be either of two.
Settings at_named_place(Settings site, const Country& country, SitePlace& place, std::vector<std::string>& warnings);

}  // namespace sunlift
