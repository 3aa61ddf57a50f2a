// The table of countries: configs/countries.csv, and then any that the environment's SUNLIFT_COUNTRIES names.
#pragma once

#include "engine/land/regions.hpp"
#include "engine/simulation/agronomy.hpp"
#include "io/text/quantities.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct ConfigFile {
  std::string name;  // for messages
  std::string text;

  /// configs/`file`, which is compiled in.
  static ConfigFile builtin(const std::string& file);
  [[nodiscard]] Settings toml() const { return Settings::from_toml(text, name); }
};

struct CountryEntry : Named {
  Settings row;                       // the cells that are not empty
  std::optional<std::string> folder;  // of its files, unless they are compiled in
  std::optional<Bigha> bigha;

  /// The file that a column names. Throws InputError if it names none.
  [[nodiscard]] ConfigFile file(std::string_view column) const;
};

const std::vector<CountryEntry>& all_countries();
/// Throws InputError, suggesting the nearest, if there is none.
const CountryEntry& find_country(std::string_view name);
const CountryEntry& find_country(const Settings& name);

struct Outline {
  Region region;
  std::string state;  // that it lies in, if the file says
};
/// From GeoJSON polygons with the properties `name` and, for districts, `state`.
std::vector<Outline> parse_outlines(const ConfigFile& file);

/// A country's states or provinces, read on first use and without GDAL. They are no authority on any boundary.
const RegionFinder& builtin_regions(std::string_view country);

}  // namespace sunlift
