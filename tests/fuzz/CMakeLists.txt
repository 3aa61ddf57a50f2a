# libFuzzer targets, which `./dev fuzz` builds with Clang. In other builds they are only listed, for the linter.
file(GLOB targets CONFIGURE_DEPENDS *_fuzz.cpp)
if(NOT SUNLIFT_FUZZ)
  add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL ${targets})
  target_link_libraries(fuzz_targets PRIVATE sunlift::io)
  return()
endif()

# The parsers alone, as instrumenting all three layers takes several times as long.
set(root ${PROJECT_SOURCE_DIR})
file(GLOB parsers CONFIGURE_DEPENDS ${root}/engine/core/date.cpp ${root}/engine/core/names.cpp ${root}/io/gis/gdal.cpp
  ${root}/io/store/hdf5.cpp ${root}/io/config/settings*.cpp
  ${root}/io/text/*.cpp ${root}/io/weather/*.cpp ${root}/io/weather/formats/*.cpp)
list(FILTER parsers EXCLUDE REGEX "(_weather|monthly_field)\\.cpp$")
add_library(fuzzed_parsers STATIC ${parsers})
sunlift_group_by_folder(fuzzed_parsers)
target_include_directories(fuzzed_parsers PUBLIC ${root})
target_compile_options(fuzzed_parsers PUBLIC -O1 -fsanitize=fuzzer-no-link)
target_link_libraries(fuzzed_parsers PUBLIC fmt::fmt TBB::tbb nlohmann_json::nlohmann_json ${SUNLIFT_IO_LIBRARIES})

add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzzed_parsers)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
