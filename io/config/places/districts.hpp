// A country's districts and what is usual in each, read from its tables when they are first needed.
#pragma once

#include <memory>

#include "engine/core/lazy.hpp"
#include "engine/core/remarks.hpp"
#include "engine/places/district.hpp"
#include "engine/places/gazetteer.hpp"
#include "io/config/countries.hpp"

namespace sunlift {

/// Safe to share among threads.
class Districts {
 public:
  /// A crop with its date, as the table of farms has it.
  struct Cropping {
    Settings crop;
    Settings season;
    Settings planting;  // absent if it is left to the season
    bool is_users = false;
  };
  struct Facts {
    std::vector<District> districts;        // in the order of names().places()
    std::vector<std::string> water_filled;  // for each, the marks of its row of water
    std::vector<Cropping> croppings;
    Remarks remarks;  // on the user's files
  };
  struct Pin {
    int district = 0;
    LatLon location;
    bool is_filled = false;  // it has no place of its own, and this is the district's
  };

  /// `files` is a site's [tables]. Those that it names are read at once, so that their faults are found once.
  Districts(const CountryEntry& country, Settings files, std::string cache_key);

  [[nodiscard]] const CountryEntry& country() const { return country_; }
  /// Differs if the tables do.
  [[nodiscard]] const std::string& cache_key() const { return cache_key_; }
  /// Differs if the table of names does.
  [[nodiscard]] std::string names_key() const;
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

  [[nodiscard]] const Gazetteer& names() const;
  [[nodiscard]] const Facts& facts() const;
  /// By postal code. Empty for a country with none.
  [[nodiscard]] const std::map<int, Pin>& pins() const;
  /// In the order of names().places().
  [[nodiscard]] const std::vector<Region>& outlines() const;

 private:
  const CountryEntry& country_;
  Settings files_;
  std::string cache_key_;
  Remarks remarks_;
  Lazy<Gazetteer> names_;
  Lazy<Facts> facts_;
  Lazy<std::map<int, Pin>> pins_;
  Lazy<std::vector<Region>> outlines_;
};

/// Null for a country without a table of districts. `files` is a site's [tables].
std::shared_ptr<const Districts> read_districts(const CountryEntry& country, const Settings& files);

}  // namespace sunlift
