// The lock around HDF5 and netCDF-C.
#pragma once

#include <mutex>

namespace sunlift {

/// netCDF-C is not thread-safe, and HDF5 is only in some builds. Hold this during every call to either, and during
/// GDAL's, whose drivers use both. Start no parallel work while holding it.
/// It also stops HDF5 printing its errors on this thread.
std::unique_lock<std::recursive_mutex> lock_hdf5();

}  // namespace sunlift
