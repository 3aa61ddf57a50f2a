// What the page needs to know of a store, as the text of JSON.
#pragma once

#include <string>

#include "io/report/programme/results.hpp"

namespace sunlift::web {

/// The study, its grid, and the crops, methods, subsidies and defaults to offer.
std::string describe_store(const Study& study, const Country& country, const Settings& defaults);

/// Each region's name and rings, as [lon, lat] pairs.
std::string describe_outlines(const Territory& territory);

/// The monthly means of one cell's weather.
std::string describe_climate(const DemandTable& table, int cell);

}  // namespace sunlift::web
