find_package(CLI11 REQUIRED)

# The server is a library of its own, so that cpp-httplib and its TLS can be loaded only to serve. Without run-time
# types, the server needs only functions of theirs.
file(GLOB web_sources CONFIGURE_DEPENDS web/*.cpp)
add_library(sunlift_web STATIC ${web_sources})
sunlift_group_by_folder(sunlift_web)
set_source_files_properties(web/server.cpp web/connection.cpp PROPERTIES UNITY_GROUP server)
if(SUNLIFT_LAZY_FILES AND cpp-httplib_LINK_LIBRARIES)
  set_source_files_properties(web/server.cpp web/connection.cpp PROPERTIES COMPILE_OPTIONS -fno-rtti)
endif()
sunlift_embed(sunlift_web embedded_page web/page)
target_link_libraries(sunlift_web PUBLIC sunlift::io PRIVATE PkgConfig::cpp-httplib)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sunlift ${cli_sources})
sunlift_group_by_folder(sunlift)
sunlift_load_lazily(sunlift sunlift_io sunlift_web)
sunlift_link_static_hdf5(sunlift sunlift_web sunlift_io)
target_link_libraries(sunlift PRIVATE sunlift_web CLI11::CLI11)
set_target_properties(sunlift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SUNLIFT_MPI AND MPI_CXX_FOUND)
  target_link_libraries(sunlift PRIVATE MPI::MPI_CXX)
  target_compile_definitions(sunlift PRIVATE SUNLIFT_WITH_MPI)
endif()

add_subdirectory(python)
