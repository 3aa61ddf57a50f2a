// Reading and writing xlsx and ods files through GDAL.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace sunlift {

/// By its extension.
bool is_spreadsheet_name(const std::string& path);

/// A sheet as CSV, with one line for each of its rows: the first that `is_wanted`, or else the first that has cells.
std::string spreadsheet_as_csv(const std::string& path, size_t max_bytes,
                               const std::function<bool(std::string_view)>& is_wanted);

/// Writes the records of `csv`, the first as the header. `numeric` marks the columns that hold numbers.
void write_spreadsheet(const std::string& path, std::string_view csv, const std::vector<bool>& numeric);

}  // namespace sunlift
