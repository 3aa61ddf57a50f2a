#include "io/store/info.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "engine/weather/quality.hpp"
#include "io/config/presets.hpp"
#include "io/store/store_reader.hpp"
#include "io/text/layout.hpp"

namespace sunlift {
namespace {

using InfoJson = nlohmann::ordered_json;

std::string with_commas(std::int64_t count) {
  return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", with_commas(count / 1000), count % 1000);
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

// A label, and text that wraps beside it.
std::string info_line(std::string_view label, std::string_view text) {
  constexpr size_t indent = 12;
  return fmt::format("{:<{}}", label, indent) + (text.empty() ? "\n" : paragraph(text, 100, indent).substr(indent));
}

std::string joined(const InfoJson& names) {
  return fmt::format("{}", fmt::join(names.get<std::vector<std::string>>(), ", "));
}

std::string dry_years_text(const InfoJson& dry_years, const std::string& outcome, bool in_full) {
  std::map<std::pair<double, double>, std::vector<std::string>> by_point;
  std::int64_t count = 0;
  for (const InfoJson& dry : dry_years) {
    if (dry["outcome"] != outcome) continue;
    const double mm = dry["total_mm"];
    by_point[{dry["lat"], dry["lon"]}].push_back(
        dry["year"].dump() +
        (mm > 0 ? fmt::format(" ({:.0f} mm of a usual {:.0f})", mm, dry["usual_mm"].get<double>()) : ""));
    ++count;
  }
  if (count == 0) return "";
  const std::string what = outcome == "replaced"
                               ? "of zero or nearly zero rain, taken as missing and replaced from the nearest point"
                               : "with under a quarter of the usual rain, kept as suspect";
  std::string text =
      fmt::format("  {} at {} {}\n", counted(count, "year"), counted(std::ssize(by_point), "source point"), what);
  for (size_t shown = 0; const auto& [point, years] : by_point) {
    if (!in_full && shown++ == 3) return text + "      `sunlift info` lists the rest\n";
    text += fmt::format("      lat {:g}, lon {:g}: {}\n", point.first, point.second, fmt::join(years, ", "));
  }
  return text;
}

std::string quality_report(const InfoJson& quality, bool in_full) {
  std::string text;
  for (const FlagMeaning& flag : flag_meanings) {
    const std::int64_t cells = quality["flagged_cells"][std::string(flag.id)];
    if (cells > 0) text += fmt::format("  {}: {}\n", counted(cells, "cell"), flag.text);
  }
  for (const RepairMeaning& repair : repair_meanings) {
    const std::int64_t days = quality["repaired_cell_days"].value(
        std::string(repair.id), std::int64_t{0});  // an older store counted fewer kinds
    if (days > 0) text += fmt::format("  {}: {}\n", counted(days, "cell-day"), repair.text);
  }
  text += dry_years_text(quality["dry_years"], "replaced", in_full) +
          dry_years_text(quality["dry_years"], "suspect", in_full);
  return "\nData quality\n" + (text.empty() ? "  nothing was repaired or flagged\n" : text);
}

}  // namespace

InfoJson store_info(const std::string& path, bool verify) {
  const StoreReader store(path);
  const Study& study = store.study();
  const Land& land = study.land;
  const Box box = land.grid.box();
  const auto inside = std::ranges::count_if(land.cells, &Cell::inside);
  const auto with_data = std::ranges::count_if(land.cells, &Cell::has_data);
  InfoJson info{{"path", path},
                {"bytes", std::filesystem::file_size(path)},
                {"format_version", store_format_version},
                {"country", study.country},
                {"preset", Preset({}, study.preset).id()},
                {"sample", study.is_sample},
                {"years", {study.record.first_year, study.record.last_year}},
                {"resolution_deg", land.grid.resolution_deg},
                {"bbox", {box.west, box.south, box.east, box.north}},
                {"cells", inside},
                {"cells_with_data", with_data},
                {"cells_without_data", inside - with_data}};
  for (const int crop : study.crops) info["crops"].push_back(study.agronomy.crops[crop].id);
  for (const MonthDay date : study.plantings) info["plantings"].push_back(to_string(date));
  for (const double depth_mm : study.schedules) info["schedules"].push_back(schedule_name(depth_mm));
  for (const Method& method : study.agronomy.methods) info["methods"].push_back(method.id);
  info["land"] = {{"boundary", land.boundary_origin}, {"soil", land.soil_origin}, {"elevation", land.elevation_origin}};
  info["weather"] = InfoJson::parse(store.provenance().weather);
  info["weather"]["origin"] = study.weather_origin;
  info["quality"] = InfoJson::parse(store.provenance().quality);
  for (const FlagMeaning& flag : flag_meanings) {
    info["quality"]["flagged_cells"][std::string(flag.id)] =
        std::ranges::count_if(land.cells, [&](const Cell& cell) { return (cell.flags & flag.flag) != 0; });
  }
  info["inputs"] = InfoJson::parse(store.provenance().inputs);
  info["config"] = InfoJson::parse(store.provenance().config);
  if (verify) info["verified_chunks"] = store.verify();
  return info;
}

std::string info_text(const InfoJson& info, bool in_full) {
  std::string text = info["sample"] ? "SAMPLE DATA, NOT FOR PLANNING: the weather is synthetic.\n\n" : "";
  const std::string country = info["country"];
  text += info_line("Store", fmt::format("{} ({:.1f} MB, format {})", info["path"].get<std::string>(),
                                         info["bytes"].get<double>() / 1e6, info["format_version"].get<int>()));
  text += info_line(
      "Covers", fmt::format("{}{} to {}, {} of {}°: {} with data, {} without", country.empty() ? "" : country + ", ",
                            info["years"][0].get<int>(), info["years"][1].get<int>(), counted(info["cells"], "cell"),
                            info["resolution_deg"].get<double>(), with_commas(info["cells_with_data"]),
                            with_commas(info["cells_without_data"])));
  text += info_line("Preset", info["preset"].get<std::string>());
  text +=
      info_line("Calendars", fmt::format("{} × {} × {} ({})", counted(std::ssize(info["crops"]), "crop"),
                                         counted(std::ssize(info["plantings"]), "planting date"),
                                         counted(std::ssize(info["methods"]), "method"), joined(info["schedules"])));
  if (in_full) {
    text += info_line("Crops", joined(info["crops"])) + info_line("Methods", joined(info["methods"]));
    if (info["plantings"].size() < 365) text += info_line("Planting", joined(info["plantings"]));
  }
  text += info_line("Boundary", info["land"]["boundary"].get<std::string>());
  text += info_line("Soil", info["land"]["soil"].get<std::string>());
  text += info_line("Elevation", info["land"]["elevation"].get<std::string>());
  text += info_line("Weather", info["weather"]["origin"].get<std::string>());
  for (const auto& [variable, origin] : info["weather"]["variables"].items()) {
    if (in_full) text += info_line("", variable + ": " + origin.get<std::string>());
  }
  const InfoJson warnings = info["weather"].value("warnings", InfoJson::array());
  for (const InfoJson& note : info["weather"]["notes"]) {
    // A run prints its warnings apart.
    const bool is_warning = std::ranges::count(warnings, note) > 0;
    if (in_full || !is_warning) text += info_line(is_warning ? "Warning" : "Note", note.get<std::string>());
  }
  text += quality_report(info["quality"], in_full);
  if (info.contains("verified_chunks"))
    text += fmt::format("  all {} match their checksums\n", counted(info["verified_chunks"], "chunk"));
  if (in_full && !info["inputs"].empty()) {
    text += "\nInputs (XXH3 checksums)\n";
    for (const InfoJson& input : info["inputs"]) {
      text += fmt::format("  {}  {}\n", input["xxh3"].get<std::string>(), input["path"].get<std::string>());
    }
  }
  return text;
}

}  // namespace sunlift
