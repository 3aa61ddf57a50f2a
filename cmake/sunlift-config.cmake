# find_package(sunlift) gives the static libraries sunlift::kernels, sunlift::engine and sunlift::io.
if(NOT TARGET sunlift::io)
  include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/sunlift-targets.cmake)
endif()
