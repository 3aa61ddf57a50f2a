#include "io/config/countries.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/core/index_by_name.hpp"
#include "engine/core/lazy.hpp"
#include "io/text/embedded.hpp"
#include "io/text/files.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

void add_countries(std::vector<CountryEntry>& countries, const Table& table, const std::vector<std::string>& columns,
                   const std::optional<std::string>& folder) {
  for (size_t i = 0; i < table.rows(); ++i) {
    const Settings row = table.row_settings(i, columns);
    row.allow_only(std::vector<std::string_view>(columns.begin(), columns.end()));
    const std::string id = row.required("id").text();
    if (std::ranges::count(countries, id, &Named::id) > 0) {
      row["id"].fail(fmt::format("there is already a country '{}'. Give this one another id.", id));
    }
    CountryEntry& country = countries.emplace_back(CountryEntry{{id, row["name"].text_or(id)}, row, folder});
    if (!row["bigha_m2"]) continue;
    const Bigha even{row["bigha_m2"].number(above_zero)};
    country.bigha = {even.m2, row["kattha_m2"].number_or(even.kattha_m2), row["dhur_m2"].number_or(even.dhur_m2)};
  }
}

}  // namespace

ConfigFile ConfigFile::builtin(const std::string& file) {
  return {"configs/" + file, std::string(embedded_config(file))};
}

ConfigFile CountryEntry::file(std::string_view column) const {
  const std::string file = row.required(column).text();
  if (!folder) return ConfigFile::builtin(file);
  const std::string path = std::filesystem::path(*folder) / file;
  return {path, read_text_file(path, 16 * Settings::max_bytes)};
}

const std::vector<CountryEntry>& all_countries() {
  static const std::vector<CountryEntry> all = [] {
    std::vector<CountryEntry> countries;
    const Table builtin = Table::from_text(std::string(embedded_config("countries.csv")), "configs/countries.csv");
    add_countries(countries, builtin, builtin.header(), std::nullopt);
    if (const char* path = std::getenv("SUNLIFT_COUNTRIES"); path != nullptr && *path != '\0') {
      add_countries(countries, Table::from_file(path, {builtin.header()}), builtin.header(),
                    std::filesystem::path(path).parent_path());
    }
    return countries;
  }();
  return all;
}

const CountryEntry& find_country(std::string_view name) {
  return all_countries()[index_by_name(all_countries(), "country", name)];
}

const CountryEntry& find_country(const Settings& name) {
  return *name.parse([](std::string_view text) { return &find_country(text); });
}

const RegionFinder& builtin_regions(std::string_view country) {
  static const std::vector<Lazy<RegionFinder>> outlines(all_countries().size());
  const CountryEntry& entry = find_country(country);
  return outlines[&entry - all_countries().data()].get([&] {
    std::vector<Region> regions;
    for (Outline& outline : parse_outlines(entry.file("outlines"))) regions.push_back(std::move(outline.region));
    return RegionFinder(std::move(regions));
  });
}

}  // namespace sunlift
