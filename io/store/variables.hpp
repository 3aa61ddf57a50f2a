// Laying a store out as NetCDF-4 with the CF conventions.
#pragma once

#include <map>

#include "io/store/description.hpp"
#include "io/store/layout.hpp"

namespace sunlift {

/// Callers hold lock_hdf5().
class StoreVariables {
 public:
  /// Writes the coordinates and the table of methods.
  StoreVariables(hid_t file, const Study& study);

  /// An array with no chunks yet. `origin` says whether it is measured or estimated.
  [[nodiscard]] h5::Handle create(StoreArray array, const Study& study, const std::string& origin) const;

  void write_cells(const Study& study) const;

 private:
  hid_t add_axis(const std::string& name, hid_t type, const void* values, hsize_t length);
  void add_text_axis(const std::string& name, const std::string& long_name, const std::vector<std::string>& labels);
  void write_methods(const Study& study) const;
  [[nodiscard]] h5::Handle create(const ArrayMeaning& meaning, hid_t type, const std::vector<std::string>& axes,
                                  const h5::Layout& layout) const;

  hid_t file_;
  std::map<std::string, h5::Handle> axes_;
};

}  // namespace sunlift
