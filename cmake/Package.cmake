# What `cmake --install` puts in place, and the Debian package of the program.
include(CMakePackageConfigHelpers)

install(TARGETS sunlift RUNTIME COMPONENT program)
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/sunlift COMPONENT program)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT program)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sunlift)
install(TARGETS sunlift_kernels sunlift_engine sunlift_io EXPORT sunlift ARCHIVE COMPONENT library)
install(EXPORT sunlift NAMESPACE sunlift:: FILE sunlift-targets.cmake DESTINATION ${package_folder} COMPONENT library)
include(cmake/Headers.cmake)
write_basic_package_version_file(sunlift-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/sunlift-config.cmake cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/sunlift-config-version.cmake
  DESTINATION ${package_folder} COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};sunlift;program;/")
set(CPACK_PACKAGE_CONTACT "The Sunlift project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Simulates crop water needs across India or Nepal, and sizes, costs and maps solar pumps.")
# dpkg-shlibdeps finds the libraries that are linked. It cannot see those that are loaded at their first use, nor the
# fonts for Devanagari in maps and reports.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(files "")
foreach(library IN LISTS SUNLIFT_LAZY_FILES)
  file(REAL_PATH ${library} file)
  list(APPEND files ${file})
endforeach()
execute_process(COMMAND dpkg-query --search ${files} OUTPUT_VARIABLE owners ERROR_QUIET)
string(REGEX REPLACE ":[^\n]*\n" ", " owners "${owners}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${owners}fonts-noto-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates")
include(CPack)
