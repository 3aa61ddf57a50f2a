find_package(CLI11 REQUIRED)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sunlift ${cli_sources})
sunlift_group_by_folder(sunlift)
target_link_libraries(sunlift PRIVATE sunlift::io CLI11::CLI11)
set_target_properties(sunlift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Parsing the command line takes no time, and optimising CLI11 takes much.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
