// A site at other sizes and heads. Each is sized afresh, since pumps and their prices go in steps.
#pragma once

#include "engine/assess/studies.hpp"

namespace sunlift::economics {

/// The site's own line and each of Terms::compare_km, with the smallest size of the site at which the grid wins.
std::vector<GridLine> compare_lines(const StudiedSite& studied, const Site& site);

std::vector<HeadCurve> curves_of(const StudiedSite& studied, double sun_kwh_m2);

}  // namespace sunlift::economics
