// Finding a table's separator, and its header among the lines above and below it.
#pragma once

#include "io/text/csv.hpp"
#include "io/text/table.hpp"

namespace sunlift {

char find_separator(std::string_view text, const TableOptions& options = {});

struct TableHeader {
  // The records that it takes, counted from 0: two if headings stand over groups of columns.
  size_t first = 0;
  size_t end = 0;
  std::vector<std::string> names;  // empty if there is no text. "Temperature (°C)" over "Max" is "Temperature/Max (°C)"
  bool is_as_expected = false;
};

/// The header has the most expected names, or else is the first line that is more than half full.
TableHeader find_header(std::string_view text, char separator, const TableOptions& options);

/// The name without the group before it, as in "farm/crop". A slash in brackets is part of a unit.
std::string_view without_group(std::string_view heading);

/// As "Depth (ft)", which is that of whatever stands above it: the water, the bore or the pump.
bool is_bare_depth(std::string_view name);

size_t filled_fields(const CsvReader& record);

/// The word in a title that gives a scale or a unit which is not Sunlift's own, as in "Costs (Rs. in lakh)". Empty if
/// there is none, or if a heading gives it too.
std::string unit_in_title(std::string_view title, const std::vector<std::string>& headings);

}  // namespace sunlift
