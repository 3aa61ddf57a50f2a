// Reading a field test: its description, its test sheet, its timed trials and its site log.
#pragma once

#include "engine/economics/fieldtest/evaluate.hpp"
#include "io/text/settings.hpp"

namespace sunlift::economics::fieldtest {

inline constexpr size_t max_sheet_rows = 200'000;

// `source` names a table's file, or is a list of its rows. Columns that were not used are added to `notes`.

std::vector<Reading> read_sheet(const Settings& source, Technology kind, std::vector<std::string>& notes);
std::vector<Trial> read_trials(const Settings& source, std::vector<std::string>& notes);
std::vector<LogEntry> read_log(const Settings& source, std::vector<std::string>& notes);

FieldTest read_field_test(const Settings& given);

}  // namespace sunlift::economics::fieldtest
