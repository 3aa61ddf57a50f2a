cmake_minimum_required(VERSION 3.22)
project(sunlift VERSION 0.1.0 DESCRIPTION "Solar irrigation planning for a whole country" LANGUAGES C CXX)

option(SUNLIFT_TESTS "Build the tests" OFF)
option(SUNLIFT_BENCHMARKS "Build the benchmarks" OFF)
option(SUNLIFT_FUZZ "Build the fuzzers among the tests; needs Clang" OFF)
option(SUNLIFT_MPI "Share a run among MPI ranks, if MPI is installed" ON)
option(SUNLIFT_LAZY "Load GDAL and the other large libraries only in the jobs that use them" ON)
option(SUNLIFT_UNITY "Compile each folder as one file: faster from scratch, slower after a small edit" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(GNUInstallDirs)
include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
sunlift_find(cpp-httplib httplib.h)
if(SUNLIFT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
include(cmake/Embed.cmake)
include(cmake/Lazy.cmake)

# A layer is every source file under its folder. It can link only to the layers below it.
function(sunlift_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(sunlift_${name} STATIC ${sources})
  add_library(sunlift::${name} ALIAS sunlift_${name})
  set_target_properties(sunlift_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(sunlift_${name} PUBLIC cxx_std_20)
  target_include_directories(sunlift_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sunlift>)
endfunction()

sunlift_layer(kernels)
target_link_libraries(sunlift_kernels PRIVATE PkgConfig::hwy)

sunlift_layer(engine)
sunlift_group_by_folder(sunlift_engine)
target_link_libraries(sunlift_engine PUBLIC sunlift::kernels fmt::fmt TBB::tbb PRIVATE Eigen3::Eigen)
set_source_files_properties(engine/core/version.cpp PROPERTIES COMPILE_DEFINITIONS SUNLIFT_VERSION="${PROJECT_VERSION}")

sunlift_layer(io)
sunlift_group_by_folder(sunlift_io)
target_link_libraries(sunlift_io PUBLIC sunlift::engine nlohmann_json::nlohmann_json PRIVATE ${SUNLIFT_IO_LIBRARIES})
sunlift_embed(sunlift_io embedded_configs configs)

# Adapters for released names, which nothing else here may use.
file(GLOB adapters CONFIGURE_DEPENDS released/*.cpp)
set_source_files_properties(${adapters} PROPERTIES COMPILE_OPTIONS -Wno-deprecated-declarations)
list(FILTER adapters EXCLUDE REGEX "engine.cpp$")
target_sources(sunlift_engine PRIVATE released/engine.cpp)
target_sources(sunlift_io PRIVATE ${adapters})

add_subdirectory(app)
include(cmake/Package.cmake)

if(SUNLIFT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SUNLIFT_BENCHMARKS)
  add_subdirectory(bench)
endif()
