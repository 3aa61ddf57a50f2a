// A scenario's farm where it leaves some of it to the districts: the crops, the sizes or the water.
#pragma once

#include "engine/programme/farms.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {

/// The country with any usual crops that its preset lacks, from a preset that has them.
std::shared_ptr<const Country> with_usual_crops(std::shared_ptr<const Country> country, const Settings& site,
                                                const Study& study);

/// Reads a scenario's farm, and says in `usual` what each district is to supply. `districts` gives those that the
/// farm may stand in, and is called only if they are needed.
SiteInput read_farm(const Settings& site, std::shared_ptr<const Country> country, UsualParts& usual,
                    const std::function<std::vector<int>()>& districts);

}  // namespace sunlift
