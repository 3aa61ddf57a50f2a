// From the keys of a site file, a request or a row of a list to a Site.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/config/read_place.hpp"
#include "io/text/quantities.hpp"

namespace sunlift {

/// What a site says that changes no number.
struct SiteDetails {
  using Fields = std::vector<std::pair<std::string, std::string>>;  // key and text, in the order of a form

  std::string id;
  Fields applicant;  // name, phone, province, district, municipality, ward, tole, ownership
  Fields designer;   // name, designation, office, date
  std::string source_name;
  std::string subsidy_name;
  std::string pipe_material;
  bool pipe_assumed = false;          // its length or its diameter was not given
  std::vector<std::string> warnings;  // doubts about what was given
  SitePlace place;
};

struct SiteInput {
  Site site;
  std::shared_ptr<const Country> country;
  SiteDetails details;
  Inquiry inquiry;  // what its keys ask for

  [[nodiscard]] const SizingTables& tables() const { return country->tables; }
};

/// A map's scenario has no lat and lon, and may leave out the depth: the caller sets them for each cell.
enum class SiteKind { located, scenario };

/// `study` may be null.
SiteInput read_site(const Settings& settings, const Study* study, SiteKind kind = SiteKind::located);

/// For many sites that share their tables: the country_keys() of `given` are allowed, and not read again.
SiteInput read_site(const Settings& given, std::shared_ptr<const Country> country, Spelling spelling,
                    SiteKind kind = SiteKind::located);

// Single parts, for callers that vary them from place to place.
Inquiry read_inquiry(const Settings& site);
/// Whether the site gives the depth to water, or a head that leaves no need for it.
bool knows_depth(const Settings& site);
/// Adds to `warnings` where a day of planting had to be assumed.
std::vector<Plot> read_plots(const Settings& site, const Country& country, Spelling spelling,
                             std::vector<std::string>& warnings);

/// An index into the crops.
int read_crop(const Settings& name, const Agronomy& agronomy);
double read_area_m2(const Settings& area, const Settings& site, const Country& country, Spelling spelling);

struct NamedSubsidy {
  Subsidy subsidy;
  std::string name;
};
/// The country's own if `given` is absent.
NamedSubsidy read_named_subsidy(const Settings& given, Application application, const Country& country);

}  // namespace sunlift
