// A country's built-in tables and rules with a user's changes: all that sites are read against and sized with.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/assess/assess_site.hpp"
#include "io/config/assumptions.hpp"
#include "io/config/calendars.hpp"
#include "io/config/places/districts.hpp"
#include "io/text/quantities.hpp"

namespace sunlift {

struct SubsidyRule : Named {
  Subsidy irrigation;
  Subsidy drinking;
};

struct PipeMaterial : Named {
  double roughness_mm = 0;
};

struct Country : CountryRules {
  Agronomy agronomy;
  std::vector<SubsidyRule> subsidies;
  std::vector<PipeMaterial> materials;
  Settings rules;          // configs/COUNTRY/rules.toml, after the user's [rules]
  Site defaults;           // what a site has where it says nothing
  std::string price_date;  // in words for the user, as "2021-22"
  std::optional<Bigha> bigha;
  std::shared_ptr<const economics::Assumptions> assumptions;  // `terms`, with how they were given
  std::vector<std::string> warnings;                          // doubts about the user's changes

  std::string preset;
  bool has_station_maps = false;  // in a run under that preset
  std::string store_doubt;        // if the store's ET0 is not that of the preset
  std::string pump_doubt;         // if some models cannot follow head and sun
  std::vector<std::string> borrowed_crops;

  Calendars calendars;
  int puddling_days = 0;
  bool seasons_by_state = false;  // a season's name means the day in `calendars`

  std::shared_ptr<const Districts> districts;  // null if it has none
};

/// Whether a usual crop is planted on its season's day in the calendars, and not on the day in the table of farms.
inline bool follows_calendar(const Districts::Cropping& cropping, const Country& country) {
  return !cropping.planting || (!cropping.is_users && country.calendars.has_users_rows());
}

/// The part of them that a table of rules gives, without the array and the sun.
PumpingRules read_pumping_rules(const Settings& given);

/// Whether a pipe's diameter is the word "auto".
bool is_auto(const Settings& diameter);
/// A number or "auto". It leaves the pipe as it is if the diameter is absent.
void read_diameter(Pipe& pipe, const Keyed& diameter);

/// The keys of a site that read_country() reads: country, tables, prices, crops, solar, economics and the like.
std::span<const std::string_view> country_keys();

/// Ignores all other keys. `study` is the store's, or null; it gives the default country, and the crops, soils and
/// methods to start from. Takes under a millisecond, and much less if the site changes no table.
std::shared_ptr<const Country> read_country(const Settings& site, const Study* study);
/// The same, with those of `further_crops` that its own table lacks. It names them in `borrowed_crops`.
std::shared_ptr<const Country> read_country(const Settings& site, const Study* study,
                                            std::span<const Crop> further_crops);

/// For many sites that may name their own country or prices. Safe to share among threads.
class CountryCache {
 public:
  /// `study` may be null, and must outlive the cache.
  explicit CountryCache(const Study* study) : study_(study) {}
  /// What read_country() gives.
  [[nodiscard]] std::shared_ptr<const Country> get(const Settings& site) const;

 private:
  const Study* study_;
  Recent<std::string, Country> countries_{64};
};

}  // namespace sunlift
