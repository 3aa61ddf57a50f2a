#include "io/studies/folder.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <list>

#include "engine/core/names.hpp"
#include "io/report/maps/pictures.hpp"
#include "io/report/programme/gis_files.hpp"
#include "io/report/programme/tables.hpp"
#include "io/text/files.hpp"
#include "io/text/json.hpp"
#include "io/text/stamps.hpp"

namespace sunlift {
namespace {

// Files are listed first, and then checked, and only then written.
class FolderPlan {
 public:
  using Drawing = std::function<std::string(const Layer&, draw::Format)>;

  FolderPlan(const std::string& folder, const FolderOptions& options) : folder_(folder), options_(options) {
    const std::vector<std::string> known{"csv", "json", "tif", "nc", "gpkg", "png", "svg", "pdf"};
    for (const std::string& format : options.formats) {
      if (std::ranges::count(known, format) == 0) throw InputError(unknown_name_message("format", format, known));
    }
  }

  void add(const std::string& name, std::function<void(const std::string&)> write) {
    const std::string format = name.substr(name.rfind('.') + 1);
    if (options_.formats.empty() || std::ranges::count(options_.formats, format) > 0) {
      files_.emplace_back(folder_ / name, std::move(write));
    }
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
    add_bytes("regions.csv", [&] { return regions_table(result).csv(); });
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
    for (const auto& [path, write] : files_) {
      for (const std::string& input : options_.inputs) {
        if (std::error_code absent; std::filesystem::equivalent(path, input, absent)) {
          throw InputError(path,
                           "this is an input, and a result would replace it. Name another folder for the results.");
        }
      }
    }
    for (const auto& [path, write] : files_) prepare_target(path);
    tbb::parallel_for(
        size_t{0}, files_.size(), [&](size_t i) { files_[i].second(files_[i].first); }, tbb::simple_partitioner{});
    return files_.size();
  }

 private:
  std::filesystem::path folder_;
  const FolderOptions& options_;
  std::vector<std::pair<std::string, std::function<void(const std::string&)>>> files_;
  std::list<std::vector<Layer>> kept_;
  std::vector<std::string> layer_ids_;
};

FolderPlan::Drawing drawing_on(const ScenarioMap& map) {
  return [&map](const Layer& layer, draw::Format format) { return draw_layer(map, layer, format); };
}

}  // namespace

std::vector<std::string> files_named_in(const Settings& scenario) {
  if (names_file(scenario) && scenario.key() != "key") return {scenario.path()};  // a sweep's key has dots too
  std::vector<std::string> files;
  if (!scenario.is_table() && !scenario.is_list()) return files;
  for (const Settings& item : scenario.items()) std::ranges::move(files_named_in(item), std::back_inserter(files));
  return files;
}

size_t write_folder(const ScenarioMap& map, const std::string& folder, const FolderOptions& options) {
  FolderPlan plan(folder, options);
  plan.add_summary(map);
  plan.add_bytes("cells.csv", [&] { return cells_table(map).csv(); });
  plan.add_picture("regions", [&](draw::Format format) { return draw_regions(map, format); });
  plan.add_layers("", map, layers_of(map), figures_of(map).rows, drawing_on(map));
  return plan.write();
}

size_t write_folder(const Comparison& comparison, const std::string& folder, const FolderOptions& options) {
  FolderPlan plan(folder, options);
  plan.add_summary(comparison);
  plan.add_bytes("comparison.csv", [&] { return comparison_table(comparison).csv(); });
  if (!comparison.cases.back().sweep_key.empty()) {
    plan.add_picture("sweep", [&](draw::Format format) { return draw_sweep(comparison, format); });
  }
  const std::vector<std::string> names = folder_names(comparison);
  for (size_t i = 0; i < comparison.cases.size(); ++i) {
    const ComparedCase& each = comparison.cases[i];
    if (!each.map) continue;
    const ScenarioMap& map = *each.map;
    plan.add_bytes(names[i] + "/cells.csv", [&] { return cells_table(map).csv(); });
    if (each.baseline == i) continue;
    std::vector<RegionFigures::Row> regions;
    for (const int region : listed_regions(comparison))
      regions.push_back({region, figures_of(comparison, each, region)});
    const std::vector<Layer>& layers = plan.add_layers(
        names[i] + "/change_", map, difference_layers(comparison, each), std::move(regions),
        [&](const Layer& layer, draw::Format format) { return draw_difference(comparison, each, layer, format); });
    plan.add_bytes(names[i] + "/change_cells.csv", [&] { return layers_table(map, layers).csv(); });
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
  plan.add_bytes("cells.csv", [&] { return layers_table(allocation.map, layers).csv(); });
  return plan.write();
}

}  // namespace sunlift
