// Finding the files that a pattern such as "tmax_{year}.GRD" or "power/*.csv" stands for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/date.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct NamedFile {
  std::string path;
  std::optional<int> year;  // what {year} stood for
};

/// `patterns` is one pattern or a list. Throws InputError if one matches nothing, or nothing for a year of `record`.
std::vector<NamedFile> find_weather_files(const Settings& patterns, Record record);

}  // namespace sunlift
