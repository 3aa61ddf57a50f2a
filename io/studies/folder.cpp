#include "io/studies/folder.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>
#include <list>
#include <type_traits>

#include "engine/core/names.hpp"
#include "engine/programme/columns.hpp"
#include "io/report/maps/pictures.hpp"
#include "io/report/programme/gis_files.hpp"
#include "io/report/programme/tables.hpp"
#include "io/studies/replace_folder.hpp"
#include "io/text/files.hpp"
#include "io/text/json.hpp"

namespace sunlift {
namespace {

// The files whose names do not depend on the layers.
constexpr std::array files_of_any_result{"summary.json", "regions.csv", "briefing.pdf"};
constexpr std::array files_of_a_map{"cells.csv",   "layers.gpkg", "layers.nc",
                                    "regions.png", "regions.svg", "regions.pdf"};
constexpr std::array files_of_a_comparison{"comparison.csv"};

void check_formats(const FolderOptions& options) {
  const std::vector<std::string> known{"csv", "json", "tif", "nc", "gpkg", "png", "svg", "pdf"};
  for (const std::string& format : options.formats) {
    if (std::ranges::count(known, format) == 0) throw InputError(unknown_name_message("format", format, known));
  }
}

bool is_wanted_format(const std::string& name, const FolderOptions& options) {
  return options.formats.empty() || std::ranges::count(options.formats, name.substr(name.rfind('.') + 1)) > 0;
}

// What may be results, in a folder with no record. Once one file has a name that is known, any raster or picture may
// be one, as that run may have had other layers.
std::vector<std::string> guess_results(const std::filesystem::path& folder, std::vector<std::string> layer_ids) {
  for (const AppraisalColumn& column : appraisal_figures()) layer_ids.push_back(column.spec.id);
  std::vector<std::string> names;
  bool is_any_known = false;
  const auto consider = [&](const std::filesystem::path& name) {
    std::string own = name.filename();
    const bool is_change = own.starts_with("change_");
    if (is_change) own.erase(0, own.find('_') + 1);
    const auto is_among = [](const auto& all, const std::string& one) { return std::ranges::count(all, one) > 0; };
    const bool is_drawn = is_among(std::array{".tif", ".png", ".svg", ".pdf"}, name.extension());
    const bool is_known = is_among(files_of_any_result, own) || is_among(files_of_a_map, own) ||
                          is_among(files_of_a_comparison, own) ||
                          (is_drawn && is_among(layer_ids, own.substr(0, own.rfind('.'))));
    if (!is_known && !is_drawn) return;
    // Only a comparison has subfolders.
    if (name.has_parent_path() && !is_change && own != "cells.csv" && !own.starts_with("planting.")) return;
    names.push_back(name);
    is_any_known = is_any_known || is_known;
  };
  std::error_code not_a_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, not_a_folder)) {
    const std::filesystem::path name = entry.path().filename();
    consider(name);
    if (std::filesystem::exists(entry.path() / "summary.json", not_a_folder)) continue;  // a folder of its own
    for (const auto& inner : std::filesystem::directory_iterator(entry, not_a_folder))
      consider(name / inner.path().filename());
  }
  return is_any_known ? names : std::vector<std::string>();
}

// Files are listed first, and then checked, and only then written.
class FolderPlan {
 public:
  using Drawing = std::function<std::string(const Layer&, draw::Format)>;

  FolderPlan(const std::string& folder, const FolderOptions& options) : folder_(folder), options_(options) {
    check_formats(options);
  }

  void add(const std::string& name, std::function<void(const std::string&)> write) {
    if (is_wanted_format(name, options_)) files_.push_back({name, std::move(write)});
  }

  void add_table(const std::string& name, std::function<TableWriter()> make) {
    add(name, [make = std::move(make)](const std::string& path) { make().save(path); });
  }

  void add_bytes(const std::string& name, std::function<std::string()> make) {
    add(name, [make = std::move(make)](const std::string& path) { write_file(path, make()); });
  }

  void add_picture(const std::string& stem, const std::function<std::string(draw::Format)>& make, bool is_main = true) {
    for (const draw::Format format : {draw::Format::png, draw::Format::svg, draw::Format::pdf}) {
      if (!is_main && format != draw::Format::png && options_.formats.empty() && options_.layers.empty()) continue;
      add_bytes(stem + "." + std::string(draw::extension(format)), [make, format] { return make(format); });
    }
  }

  template <class Result>
  void add_summary(const Result& result) {
    add_bytes("summary.json", [&] { return json_text(to_json(result), 2) + "\n"; });
    add_table("regions.csv", [&] { return regions_table(result); });
    add_bytes("briefing.pdf", [&] { return draw_briefing(result); });
  }

  /// Returns them all, kept until the files are written.
  const std::vector<Layer>& add_layers(const std::string& prefix, const ScenarioMap& map, std::vector<Layer> given,
                                       std::vector<RegionFigures::Row> regions, const Drawing& drawing) {
    const std::vector<Layer>& all = kept_.emplace_back(std::move(given));
    add(prefix + "layers.gpkg",
        [&, regions = std::move(regions)](const std::string& path) { write_geopackage(path, map, all, regions); });
    add(prefix + "layers.nc", [&](const std::string& path) { write_netcdf(path, map, all); });
    for (const Layer& layer : all) {
      layer_ids_.push_back(layer.spec.id);
      if (!options_.layers.empty() && std::ranges::count(options_.layers, layer.spec.id) == 0) continue;
      add(prefix + layer.spec.id + ".tif", [&](const std::string& path) { write_geotiff(path, map, layer); });
      if (layer.spec.kind == LayerSpec::Kind::bits) continue;
      const bool is_main = &layer == &all.front() || layer.spec.id == "cost" || layer.spec.id == "hp";
      add_picture(
          prefix + layer.spec.id, [&layer, drawing](draw::Format format) { return drawing(layer, format); }, is_main);
    }
    return all;
  }

  size_t write() {
    std::ranges::sort(layer_ids_);
    layer_ids_.erase(std::unique(layer_ids_.begin(), layer_ids_.end()), layer_ids_.end());
    for (const std::string& id : options_.layers) {
      if (std::ranges::count(layer_ids_, id) == 0) throw InputError(unknown_name_message("layer", id, layer_ids_));
    }
    replace_folder(folder_, files_, InputFiles(options_.inputs), [&] { return guess_results(folder_, layer_ids_); });
    return files_.size();
  }

 private:
  std::filesystem::path folder_;
  const FolderOptions& options_;
  std::vector<FolderFile> files_;
  std::list<std::vector<Layer>> kept_;
  std::vector<std::string> layer_ids_;
};

FolderPlan::Drawing drawing_on(const ScenarioMap& map) {
  return [&map](const Layer& layer, draw::Format format) { return draw_layer(map, layer, format); };
}

}  // namespace

template <class Result>
void check_folder(const std::string& folder, const FolderOptions& options) {
  check_formats(options);
  if (std::error_code absent; std::filesystem::exists(folder, absent) && !std::filesystem::is_directory(folder, absent))
    throw InputError(folder, "this is a file, and the results need a folder. Name another.");
  const InputFiles inputs(options.inputs);
  const auto check = [&](const auto& names) {
    for (const char* name : names) {
      if (is_wanted_format(name, options)) inputs.refuse_to_replace(std::filesystem::path(folder) / name);
    }
  };
  check(files_of_any_result);
  std::is_same_v<Result, Comparison> ? check(files_of_a_comparison) : check(files_of_a_map);
}
template void check_folder<ScenarioMap>(const std::string& folder, const FolderOptions& options);
template void check_folder<Comparison>(const std::string& folder, const FolderOptions& options);
template void check_folder<Allocation>(const std::string& folder, const FolderOptions& options);

size_t write_folder(const ScenarioMap& map, const std::string& folder, const FolderOptions& options) {
  FolderPlan plan(folder, options);
  plan.add_summary(map);
  plan.add_table("cells.csv", [&] { return cells_table(map); });
  if (!map.members.empty()) plan.add_table("members.csv", [&] { return members_table(map); });
  plan.add_picture("regions", [&](draw::Format format) { return draw_regions(map, format); });
  plan.add_layers("", map, layers_of(map), figures_of(map).rows, drawing_on(map));
  return plan.write();
}

size_t write_folder(const Comparison& comparison, const std::string& folder, const FolderOptions& options) {
  FolderPlan plan(folder, options);
  plan.add_summary(comparison);
  plan.add_table("comparison.csv", [&] { return comparison_table(comparison); });
  if (!comparison.baseline().members.empty()) plan.add_table("members.csv", [&] { return members_table(comparison); });
  if (!comparison.cases.back().sweep_key.empty()) {
    plan.add_picture("sweep", [&](draw::Format format) { return draw_sweep(comparison, format); });
  }
  const std::vector<std::string> names = folder_names(comparison);
  for (size_t i = 0; i < comparison.cases.size(); ++i) {
    const ComparedCase& each = comparison.cases[i];
    if (!each.map) continue;
    const ScenarioMap& map = *each.map;
    plan.add_table(names[i] + "/cells.csv", [&] { return cells_table(map); });
    if (each.baseline == i) continue;
    std::vector<RegionFigures::Row> regions;
    for (const int region : listed_regions(comparison))
      regions.push_back({region, figures_of(comparison, each, region)});
    const std::vector<Layer>& layers = plan.add_layers(
        names[i] + "/change_", map, difference_layers(comparison, each), std::move(regions),
        [&](const Layer& layer, draw::Format format) { return draw_difference(comparison, each, layer, format); });
    plan.add_table(names[i] + "/change_cells.csv", [&] { return layers_table(map, layers); });
    if (map.search) {
      plan.add_picture(names[i] + "/planting", [&](draw::Format format) {
        return draw_layer(map, find_layer(layers_of(map), "planting"), format);
      });
    }
  }
  return plan.write();
}

size_t write_folder(const Allocation& allocation, const std::string& folder, const FolderOptions& options) {
  FolderPlan plan(folder, options);
  plan.add_summary(allocation);
  plan.add_picture("regions", [&](draw::Format format) { return draw_regions(allocation, format); });
  const std::vector<Layer>& layers = plan.add_layers("", allocation.map, layers_of(allocation),
                                                     figures_of(allocation).rows, drawing_on(allocation.map));
  plan.add_table("cells.csv", [&] { return layers_table(allocation.map, layers); });
  return plan.write();
}

}  // namespace sunlift
