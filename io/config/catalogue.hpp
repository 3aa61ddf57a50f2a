// Reading a user's catalogue of pump curves.
#pragma once

#include <vector>

#include "engine/sizing/curves.hpp"
#include "io/text/table.hpp"

namespace sunlift {

TableOptions catalogue_table_options();

/// One row for each point of each pump's curve. Of a pump tested at several voltages, the highest is used.
/// The result is in order of rising HP.
std::vector<PumpCurve> read_catalogue(const Table& table);

}  // namespace sunlift
