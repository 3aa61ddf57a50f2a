#include "io/weather/file_names.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <filesystem>

namespace sunlift {
namespace {

constexpr std::string_view year_mark = "{year}";
constexpr size_t max_weather_files = 100'000;

// Only * and ? are wild: folders have brackets in their names more often than patterns do.
std::vector<std::string> matching_paths(const std::string& pattern) {
  std::error_code unreadable;
  if (std::filesystem::exists(pattern, unreadable)) return {pattern};
  std::string escaped;
  for (const char c : pattern) escaped.append(c == '[' || c == '\\' ? 1 : 0, '\\').append(1, c);
  glob_t found{};
  std::vector<std::string> paths;
  if (glob(escaped.c_str(), 0, nullptr, &found) == 0) paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

std::string with_year(std::string pattern, int year) {
  for (size_t at = pattern.find(year_mark); at != std::string::npos; at = pattern.find(year_mark)) {
    pattern.replace(at, year_mark.size(), std::to_string(year));
  }
  return pattern;
}

}  // namespace

std::vector<NamedFile> find_weather_files(const Settings& patterns, Record record) {
  std::vector<NamedFile> files;
  for (const Settings& item : patterns.items()) {
    const std::string pattern = item.path();
    const bool yearly = pattern.find(year_mark) != std::string::npos;
    for (int year = record.first_year; year <= (yearly ? record.last_year : record.first_year); ++year) {
      const std::string name = with_year(pattern, year);
      const std::vector<std::string> paths = matching_paths(name);
      if (paths.empty() && yearly) {
        item.fail(fmt::format("the year {} is missing: there is no file {}. Add it, or change `years`.", year, name));
      }
      if (paths.empty()) item.fail(fmt::format("there is no file {}. Check the name and the folder.", name));
      for (const std::string& path : paths) files.push_back({path, yearly ? std::optional(year) : std::nullopt});
    }
  }
  if (files.empty()) patterns.fail("no file is named. Name one.");
  if (files.size() > max_weather_files) {
    patterns.fail(fmt::format("{} files are over the limit of {}. Join them first.", files.size(), max_weather_files));
  }
  return files;
}

}  // namespace sunlift
