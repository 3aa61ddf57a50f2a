// Libraries that are loaded at their first use, and the files that a self-contained package carries for them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sunlift {

/// One function of such a library. cmake/LazyStubs.cmake writes these.
struct LazyFunction {
  void* address;
  const char* name;
  const char* soname;
  const char* built_with;  // the library's path on the machine that built the program
};

/// Loads the library, and fills in the address. Throws if the library is not installed.
extern "C" void* sunlift_find_function(LazyFunction* function);

/// Null unless a library that has been loaded so, or one that it needs, has that symbol.
void* loaded_symbol(const char* name);

/// The program may have an HDF5 of its own, beside the one that netCDF and GDAL bring. This stops theirs, once it is
/// loaded, printing its errors on this thread.
void silence_loaded_hdf5();

/// The path of a file or folder that came with this copy of Sunlift. None if it uses the system's libraries.
std::optional<std::string> carried_file(std::string_view name);

}  // namespace sunlift
