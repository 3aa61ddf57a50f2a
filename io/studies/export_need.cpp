#include "io/studies/export_need.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <filesystem>

#include "engine/core/names.hpp"
#include "engine/programme/gross_need.hpp"
#include "io/config/countries.hpp"
#include "io/config/read_site.hpp"
#include "io/report/programme/grid_files.hpp"
#include "io/store/store.hpp"
#include "io/text/files.hpp"
#include "io/text/job.hpp"
#include "io/text/table_writer.hpp"

namespace sunlift {
namespace {

void write_need_csv(const std::string& path, const GridFile& file, const GrossNeed& need) {
  std::vector<std::string> header{"lat", "lon", "month", "gross"};
  if (file.is_sample) header.emplace_back("note");
  TableWriter table(header);
  for (int cell = 0; cell < file.grid.size(); ++cell) {
    for (size_t month = 0; month < need.mm.size() && !std::isnan(need.mm[month][cell]); ++month) {
      table.number(file.grid.centre(cell).lat, 8).number(file.grid.centre(cell).lon, 8);
      table.number(static_cast<double>(month + 1)).number(need.mm[month][cell], 4);
      if (file.is_sample) table.text("sample data, not for planning");
    }
  }
  table.save(path);
}

void write_need_geotiff(const std::string& path, const GridFile& file, const GrossNeed& need) {
  std::vector<Layer> months;
  for (size_t month = 0; month < need.mm.size(); ++month)
    months.push_back({{.title = std::string(month_names[month]), .unit = "mm"}, need.mm[month]});
  write_geotiff(path, file, months);
}

void write_need_netcdf(const std::string& path, const GridFile& file, const GrossNeed& need) {
  Layer gross{{.id = "gross", .title = "Gross irrigation need in the mean year", .unit = "mm"}};
  for (const std::vector<double>& month : need.mm) gross.values.insert(gross.values.end(), month.begin(), month.end());
  write_netcdf(path, file, {&gross, 1});
}

// A store's name ends as an export's does, and it takes far longer to make.
void refuse_to_replace_store(const std::string& path) {
  try {
    const Job looking;
    open_store(path);
  } catch (const InputError&) {
    return;
  }
  throw InputError(path, "this is a store, and the export would replace it. Choose another name.");
}

auto need_writer_for(const std::string& path) {
  const std::string ending = fold_name(std::filesystem::path(path).extension().string());
  if (ending == "nc") return write_need_netcdf;
  if (ending == "tif" || ending == "tiff") return write_need_geotiff;
  if (ending == "csv") return write_need_csv;
  throw InputError(path, "the name's ending chooses the format. End it in .nc, .tif or .csv.");
}

}  // namespace

ExportSummary export_need(Settings site, const DemandTable& table, const std::string& path) {
  const auto write = need_writer_for(path);
  check_target(path);
  refuse_to_replace_store(path);
  const Study& study = table.study();
  for (const Settings& item : site.items()) {
    constexpr std::array<std::string_view, 8> bearing{"plots",   "demand", "preset",     "state",
                                                      "country", "tables", "management", "methods"};
    if (std::ranges::count(bearing, item.key()) == 0)
      item.fail(
          fmt::format("an export takes only {}. Leave this out, or use `sunlift map`.", fmt::join(bearing, ", ")));
  }
  if (site["plots"].items().size() != 1) site.fail("an export is of one crop. Give --crop, --planting and --method.");
  site.set("plots.0.area", Settings::of_text("1 ha", "export"));
  // A need does not depend on any country's pumps or prices.
  if (study.country.empty() && !site["country"]) site.set("country", Settings::of_text(all_countries().front().id, ""));
  const SiteInput input = read_site(site, &study, SiteKind::scenario);
  const GrossNeed need = gross_need_of(input.site, input.tables(), table);

  const Plot& plot = input.site.plots.front();
  const Settings& given = site["plots"].items().front();
  ExportSummary summary{fmt::format("Gross need of {}, planted {}, under {} irrigation", given["crop"].text(),
                                    plot.season ? "in " + given["planting"].text() : in_words(plot.calendar.planting),
                                    given["method"].text()),
                        need.cells, need.not_grown};
  if (need.cells == 0) given["crop"].fail("it is too high or too cold for this crop in every cell. Try another date.");
  for (const std::vector<double>& month : need.mm) {
    for (const double mm : month) summary.mean_mm += std::isnan(mm) ? 0 : mm / need.cells;
  }
  summary.remarks.warnings = input.details.warnings;
  if (!input.country->store_doubt.empty()) summary.remarks.warnings.push_back(input.country->store_doubt);
  if (study.is_sample)
    summary.remarks.warnings.emplace_back("The weather is synthetic: sample data, not for planning.");
  std::string method = fmt::format("The net need is by {}, and the method's efficiency is {:g}.",
                                   input.site.need == Need::etir ? "ETIR" : "RZWB", plot.efficiency);
  if (plot.goes_by_state())
    method += " The crop's variety, and the day of a season that is named, are each state's own.";
  summary.remarks.notes.push_back(method);
  const std::string source = fmt::format("Preset: {}. Weather: {}.", input.country->preset, study.weather_origin);
  write(path, {study.land.grid, summary.title, source, method, study.is_sample}, need);
  return summary;
}

}  // namespace sunlift
