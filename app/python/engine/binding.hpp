// What the parts of the extension module share. Settings and results cross as JSON, tables as CSV, and arrays through
// the buffer protocol, so the module does not depend on the version of NumPy.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>
#include <stdexcept>

#include "io/text/settings.hpp"

namespace sunlift::python {

namespace py = pybind11;

/// For a function that takes and returns no Python object.
using WithoutGil = py::call_guard<py::gil_scoped_release>;

void bind_studies(py::module_& module);
void bind_kernels(py::module_& module);
void bind_weather(py::module_& module);

/// A C-ordered array of float32. It must be made and destroyed with the GIL held.
class Floats {
 public:
  explicit Floats(const py::buffer& array, bool writable = false) : info_(array.request(writable)) {
    if (info_.format != "f" || PyBuffer_IsContiguous(info_.view(), 'C') == 0) {
      throw std::invalid_argument("the array must be contiguous float32");
    }
  }

  /// Throws unless it has `size` values.
  [[nodiscard]] std::span<float> values(size_t size) const {
    if (size != this->size()) throw std::invalid_argument("the arrays do not match in size");
    return {static_cast<float*>(info_.ptr), size};
  }
  [[nodiscard]] size_t size() const { return info_.size; }

 private:
  py::buffer_info info_;
};

}  // namespace sunlift::python
