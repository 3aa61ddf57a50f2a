// The tables of a country's districts, with a user's files over them row by row.
#pragma once

#include "engine/places/gazetteer.hpp"
#include "io/config/rule_table.hpp"

namespace sunlift {

inline constexpr std::array<std::string_view, 7> district_tables{"districts", "farmland",    "farms", "holdings",
                                                                 "water",     "groundwater", "pins"};

/// One of `district_tables`. `files` is a site's [tables]. A user's row may spell its place in any way that
/// `names` knows, and one for an old district is shared among its successors. Adds what was so read to `remarks`.
RuleTable read_district_table(const CountryEntry& country, std::string_view name, const Settings& files,
                              const Gazetteer& names, Remarks& remarks);

/// The districts, in the order of their table.
Gazetteer read_district_names(const CountryEntry& country, const Settings& files, Remarks& remarks);

/// A state's districts, or one district, which may be written "Nalanda, Bihar" or "Bihar/Nalanda". Throws InputError,
/// with the nearest names, if there is none.
struct NamedDistricts : Gazetteer::Match {
  bool is_parent = false;
};
NamedDistricts districts_named(const Settings& name, const Gazetteer& names);

/// "no district is named 'Nalnda'. The nearest names are ...", for a name that `match` did not settle.
std::string no_such_place(const Gazetteer& names, const Gazetteer::Match& match, std::string_view name,
                          Gazetteer::Level level, std::string_view parent = {});

}  // namespace sunlift
