# Loading GDAL and the other large libraries takes longer than most jobs do, so they are loaded at their first use.
# A target gets a stub for each of their functions that it calls. The linker then finds the libraries unneeded, and
# leaves them out. On a processor for which there are no stubs, they are linked as usual.

set(SUNLIFT_LAZY_FILES "")
if(SUNLIFT_LAZY AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|aarch64)$")
  enable_language(ASM)
  foreach(module gdal netcdf udunits libpng libcurl pangocairo fontconfig cpp-httplib MPI_CXX)
    list(APPEND SUNLIFT_LAZY_FILES ${${module}_LINK_LIBRARIES} ${${module}_LIBRARIES})
  endforeach()
  list(FILTER SUNLIFT_LAZY_FILES INCLUDE REGEX
    "/lib(gdal|netcdf|udunits2|png|curl|pango|cairo|glib|gobject|fontconfig|cpp-httplib|mpi|mpich)(cairo)?[-.0-9]*\\.so$")
  list(REMOVE_DUPLICATES SUNLIFT_LAZY_FILES)
endif()
list(JOIN SUNLIFT_LAZY_FILES "\n" lines)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/lazy_libraries.txt CONTENT "${lines}\n")

# The further arguments are the static libraries that make the calls.
function(sunlift_load_lazily target)
  if(NOT SUNLIFT_LAZY_FILES)
    return()
  endif()
  set(stubs ${CMAKE_CURRENT_BINARY_DIR}/${target}_stubs.S)
  set(script ${PROJECT_SOURCE_DIR}/cmake/LazyStubs.cmake)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE callers)
  add_custom_command(OUTPUT ${stubs} DEPENDS ${ARGN} ${script} ${PROJECT_BINARY_DIR}/lazy_libraries.txt VERBATIM
    COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOBJDUMP=${CMAKE_OBJDUMP} "-DCALLERS=${callers}"
            -DLIBRARIES=${PROJECT_BINARY_DIR}/lazy_libraries.txt -DOUTPUT=${stubs} -P ${script})
  target_sources(${target} PRIVATE ${stubs})
  target_compile_definitions(${target} PRIVATE SUNLIFT_LAZY_LIBRARIES)
endfunction()

# Debian's shared HDF5 brings curl and thirty more libraries, for a driver that Sunlift does not use. The static one
# brings only what is called. The further arguments are the static libraries that call it, which must come before it.
function(sunlift_link_static_hdf5 target)
  find_library(HDF5_STATIC libhdf5.a PATHS ${hdf5_LIBRARY_DIRS} NO_DEFAULT_PATH)
  find_library(HDF5_HL_STATIC libhdf5_hl.a PATHS ${hdf5_LIBRARY_DIRS} NO_DEFAULT_PATH)
  if(NOT SUNLIFT_LAZY_FILES OR NOT HDF5_STATIC OR NOT HDF5_HL_STATIC OR NOT HDF5_STATIC MATCHES "/hdf5/serial/")
    return()
  endif()
  # Its symbols stay hidden, so that netCDF and GDAL use the shared copy that they were built with.
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE callers)
  target_link_libraries(${target} PRIVATE ${callers} ${HDF5_HL_STATIC} ${HDF5_STATIC} sz z crypto)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
endfunction()
