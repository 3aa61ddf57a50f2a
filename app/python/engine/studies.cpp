// The commands: simulate, info, size, batch, map, compare and appraise.
#include <tbb/task_arena.h>

#include "app/python/engine/binding.hpp"
#include "io/report/draw/chart.hpp"
#include "io/report/economics/appraisal.hpp"
#include "io/report/maps/pictures.hpp"
#include "io/report/programme/tables.hpp"
#include "io/report/report.hpp"
#include "io/store/info.hpp"
#include "io/store/store.hpp"
#include "io/studies/batch.hpp"
#include "io/studies/folder.hpp"
#include "io/studies/simulate.hpp"
#include "io/studies/size.hpp"
#include "io/text/files.hpp"
#include "io/text/json.hpp"

namespace sunlift::python {
namespace {

struct OpenStore {
  explicit OpenStore(const std::string& path)
      : table(std::make_shared<const DemandTable>(open_store(path))), planner(table) {}

  explicit OpenStore(const std::vector<std::string>& members) : planner(Planner::of_stores(members)) {}

  std::shared_ptr<const DemandTable> table;  // null for several stores, which only maps take
  Planner planner;
};

const DemandTable* table_of(const OpenStore* store) { return store == nullptr ? nullptr : store->table.get(); }

Json table_json(const TableWriter& table) { return {{"csv", table.literal_csv()}, {"numeric", table.numeric()}}; }

Json layers_json(const std::vector<Layer>& layers, const Grid& grid) {
  Json json{{"layers", Json::array()}};
  for (int row = 0; row < grid.rows; ++row) json["lat"].push_back(grid.lat(row));
  for (int column = 0; column < grid.columns; ++column) json["lon"].push_back(grid.lon(column));
  for (const Layer& layer : layers) json["layers"].push_back(to_json(layer, grid));
  return json;
}

// Returns each member's name and store, or nothing for a single run.
std::vector<std::pair<std::string, py::bytes>> simulate(const Settings& config, const std::string& output, int threads,
                                                        bool resume, const py::object& progress, bool is_ensemble) {
  const auto after_tile = [&](int done, int tiles) {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress.is_none()) progress(done, tiles);
  };
  std::vector<std::pair<std::string, std::string>> stores;
  {
    const py::gil_scoped_release no_gil;
    tbb::task_arena(threads > 0 ? threads : tbb::task_arena::automatic).execute([&] {
      const auto note = [&](const MemberRun& member) { stores.emplace_back(member.name, member.store); };
      const RunOptions options{resume, after_tile};
      is_ensemble ? run_ensemble(config, output, options, note)
                  : static_cast<void>(run_simulation(config, output, options));
    });
  }
  return {stores.begin(), stores.end()};
}

std::string size(const Settings& site, const OpenStore* store, const std::string& report) {
  const AssessedSite sized(site, Inquiry::Scope::reliability, table_of(store));
  if (!report.empty()) write_file(report, design_report(sized.answer(), report_format_of(report)));
  return json_text(to_json(sized.answer()));
}

std::string appraise_site(const Settings& site, const OpenStore* store, const std::string& chart,
                          const std::string& curves) {
  const AssessedSite assessed(site, curves.empty() ? Inquiry::Scope::studies : Inquiry::Scope::curves, table_of(store));
  if (!chart.empty()) save_cost_chart(appraisal_report(assessed.answer()), chart);
  if (!curves.empty()) save_curves_chart(appraisal_report(assessed.answer()), curves);
  return json_text(appraisal_json(assessed.answer()));
}

std::string batch(const std::string& sites, bool is_path, const std::string& sheet, const Settings& defaults,
                  const OpenStore* store) {
  TableOptions options = batch_table_options();
  options.sheet = sheet;
  const Table list = is_path ? Table::from_file(sites, options) : Table::from_text(sites, "sites", options);
  std::string account;
  const BatchResult result =
      size_batch(list, defaults, table_of(store), [&](const std::string& text) { account = text; });
  return json_text({{"table", table_json(result.table)}, {"warnings", result.summary.warnings}, {"account", account}});
}

// A map or a comparison, with the files that it came from and that saving it must spare.
template <class Result>
struct Sized {
  Result result;
  std::vector<std::string> inputs;

  void save(const std::string& folder, const std::vector<std::string>& formats) const {
    const FolderOptions options{formats, {}, inputs};
    write_folder(result, folder, options);
  }
};

Sized<ScenarioMap> run_map(const Settings& scenario, const OpenStore& store) {
  return {store.planner.map(scenario), files_named_in(scenario)};
}

Sized<Comparison> run_compare(const Settings& scenario, const OpenStore& store) {
  return {compare(store.planner, scenario), files_named_in(scenario)};
}

std::string map_json(const Sized<ScenarioMap>& sized) {
  const ScenarioMap& map = sized.result;
  return json_text({{"summary", to_json(map)},
                    {"cells", table_json(cells_table(map))},
                    {"regions", table_json(regions_table(map))},
                    {"grid", layers_json(layers_of(map), map.study().land.grid)}});
}

void draw_map(const Sized<ScenarioMap>& map, const std::string& layer, const std::string& path) {
  const std::vector<Layer> layers = layers_of(map.result);
  write_file(path, draw_layer(map.result, find_layer(layers, layer), economics::chart_format(path)));
}

std::string comparison_json(const Sized<Comparison>& sized) {
  const Comparison& comparison = sized.result;
  Json differences = Json::object();
  for (size_t i = 0; i < comparison.cases.size(); ++i) {
    const ComparedCase& what_if = comparison.cases[i];
    if (what_if.baseline == i || !what_if.map) continue;
    differences[what_if.name] = layers_json(difference_layers(comparison, what_if), what_if.map->study().land.grid);
  }
  return json_text({{"summary", to_json(comparison)},
                    {"cases", table_json(comparison_table(comparison))},
                    {"regions", table_json(regions_table(comparison))},
                    {"differences", differences}});
}

}  // namespace

void bind_studies(py::module_& module) {
  py::class_<OpenStore>(module, "Store")
      .def(py::init<std::string>(), WithoutGil())
      .def(py::init<std::vector<std::string>>(), WithoutGil());
  py::class_<Sized<ScenarioMap>>(module, "Map")
      .def("json", map_json, WithoutGil())
      .def("draw", draw_map, WithoutGil())
      .def("save", &Sized<ScenarioMap>::save, WithoutGil());
  py::class_<Sized<Comparison>>(module, "Comparison")
      .def("json", comparison_json, WithoutGil())
      .def("save", &Sized<Comparison>::save, WithoutGil());
  module.def("simulate", simulate);
  module.def(
      "info", [](const std::string& path, bool verify) { return json_text(store_info(path, verify)); }, WithoutGil());
  module.def("size", size, WithoutGil());
  module.def("batch", batch, WithoutGil());
  module.def("map", run_map, WithoutGil());
  module.def("compare", run_compare, WithoutGil());
  module.def("appraise", appraise_site, WithoutGil());
}

}  // namespace sunlift::python
