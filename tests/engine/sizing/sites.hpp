// Sites for the tests of sizing, with the built-in tables.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "engine/sizing/size_site.hpp"
#include "io/config/read_site.hpp"

namespace sunlift::testing {

inline SiteInput site_from(const std::string& toml) { return read_site(Settings::from_toml(toml, "test"), nullptr); }

inline Sizing sizing_of(const SiteInput& input) { return size_site(input.site, input.tables()); }

inline Design baseline_of(const SiteInput& input, double litres_per_day, std::optional<double> head_m = std::nullopt) {
  Site site = input.site;
  site.litres_per_day = litres_per_day;
  if (head_m) site.head_m = head_m;
  return size_site(site, input.tables()).baseline;
}

/// A site whose water and head a test then sets.
inline SiteInput bare_site(const std::string& country, const std::string& more = "") {
  return site_from("country = '" + country + "'\nlitres_per_day = 1\nhead_m = 1\n" + more);
}

}  // namespace sunlift::testing
