// One weather variable as `simulate` reads it, before any regridding or repair.
#include <algorithm>

#include "app/python/engine/binding.hpp"
#include "engine/core/names.hpp"
#include "io/weather/variable_reader.hpp"

namespace sunlift::python {
namespace {

using Edges = std::array<double, 4>;

struct OpenVariable {
  OpenVariable(const Settings& setting, const std::string& name, int first_year, int last_year, const Edges& edges)
      : box{edges[0], edges[1], edges[2], edges[3]} {
    const auto* known = std::ranges::find(variable_names, name);
    if (known == variable_names.end()) {
      throw InputError(unknown_name_message("variable", name,
                                            std::vector<std::string>(variable_names.begin(), variable_names.end())));
    }
    const auto variable = static_cast<Variable>(known - variable_names.begin());
    VariableReader reader({}, {first_year, last_year});
    source = reader.open(variable, setting.required("source"));
    for (const SourcePoint& point : source->points(box)) {
      points.push_back({point.position.lat, point.position.lon, point.elevation_m.value_or(no_value)});
    }
    period = {to_string(source->period().first), to_string(source->period().second)};
    units = limits_of(variable).units;
    notes = reader.notes();
  }

  void read(int year, const py::buffer& out) const {
    const Floats values(out, true);
    const py::gil_scoped_release no_gil;
    source->read(box, year, values.values(points.size() * days_in_year(year)));
  }

  Box box;
  std::shared_ptr<FileSource> source;
  std::vector<std::array<double, 3>> points;
  std::array<std::string, 2> period;
  std::string units;
  std::vector<std::string> notes;
};

}  // namespace

void bind_weather(py::module_& module) {
  py::class_<OpenVariable>(module, "Weather")
      .def(py::init<Settings, std::string, int, int, Edges>(), WithoutGil())
      .def_readonly("points", &OpenVariable::points)
      .def_readonly("period", &OpenVariable::period)
      .def_readonly("units", &OpenVariable::units)
      .def_readonly("notes", &OpenVariable::notes)
      .def_property_readonly("is_grid", [](const OpenVariable& open) { return open.source->spacing().has_value(); })
      .def("read", &OpenVariable::read);
}

}  // namespace sunlift::python
