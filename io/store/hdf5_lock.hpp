// The lock around HDF5 and netCDF-C.
#pragma once

#include <mutex>

namespace sunlift {

/// netCDF-C is not thread-safe, and HDF5 is only in some builds. Hold this during every call to either, and during
/// GDAL's, whose drivers use both. Start no parallel work while holding it.
inline std::unique_lock<std::recursive_mutex> lock_hdf5() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

}  // namespace sunlift
