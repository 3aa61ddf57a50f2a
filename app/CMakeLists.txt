find_package(CLI11 REQUIRED)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sunlift ${cli_sources})
sunlift_group_by_folder(sunlift)
target_link_libraries(sunlift PRIVATE sunlift::io CLI11::CLI11)
set_target_properties(sunlift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Parsing the command line takes no time, and optimising CLI11 takes much.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

if(SUNLIFT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(SUNLIFT_MPI AND MPI_CXX_FOUND)
  target_link_libraries(sunlift PRIVATE MPI::MPI_CXX)
  target_compile_definitions(sunlift PRIVATE SUNLIFT_WITH_MPI)
endif()
