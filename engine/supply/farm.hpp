// Laying a site's plots out over the record, as the coupled run takes them.
#pragma once

#include <span>

#include "engine/sizing/site.hpp"
#include "kernels/coupled.hpp"

namespace sunlift {

/// The record is a ring, as it is for the need: the last season's end competes with the first year's plots.
/// Throws InputError if more than kernels::max_farm_plots differ in their calendar or efficiency.
kernels::Farm lay_out_farm(std::span<const Plot> plots, double days_per_month, const SoilTraits& cell_soil,
                           Record record);

}  // namespace sunlift
