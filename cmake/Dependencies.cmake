# The libraries that the three layers link to. ./dev lists the Debian packages that hold them.

find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt 8.1 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(Iconv REQUIRED)

# Makes the target PkgConfig::<module>. Where the system has no pkg-config file for it, the header and the library
# are looked for by name. One that works as a header alone has no library here.
macro(sunlift_find module header)
  pkg_check_modules(${module} QUIET IMPORTED_TARGET ${module})
  if(NOT TARGET PkgConfig::${module})
    find_path(${module}_HEADERS ${header} REQUIRED)
    add_library(PkgConfig::${module} INTERFACE IMPORTED)
    target_include_directories(PkgConfig::${module} INTERFACE ${${module}_HEADERS})
    if(NOT "${ARGN}" STREQUAL "")
      find_library(${module}_LIBRARY NAMES ${ARGN} REQUIRED)
      set(${module}_LINK_LIBRARIES ${${module}_LIBRARY})
      target_link_libraries(PkgConfig::${module} INTERFACE ${${module}_LIBRARY})
    endif()
  endif()
endmacro()

pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy>=1.0)

foreach(module hdf5 netcdf gdal expat libpng libisal libxxhash libcurl pangocairo fontconfig)
  pkg_check_modules(${module} REQUIRED IMPORTED_TARGET ${module})
endforeach()
sunlift_find(udunits udunits2.h udunits2)
sunlift_find(tomlplusplus toml++/toml.h)

# Dimension scales are in HDF5's high-level library, which has no pkg-config file of its own.
find_library(HDF5_HL_LIBRARY hdf5_hl HINTS ${hdf5_LIBRARY_DIRS} REQUIRED)

set(SUNLIFT_IO_LIBRARIES hdf5 netcdf gdal udunits expat libpng libisal libxxhash libcurl pangocairo fontconfig tomlplusplus)
list(TRANSFORM SUNLIFT_IO_LIBRARIES PREPEND PkgConfig::)
list(APPEND SUNLIFT_IO_LIBRARIES ${HDF5_HL_LIBRARY} Iconv::Iconv ${CMAKE_DL_LIBS})
