find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
find_package(ZLIB REQUIRED)
include(GoogleTest)

# Tests spend their time in the libraries, so optimising their own code would only slow the build.
add_compile_options(-O0)

# One program for each layer's *_test.cpp files, compiled as one: tests/engine gives test_engine.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(FILTER test_sources EXCLUDE REGEX "^arm/")
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "/.*" "" program "test_${source}")
  if(NOT TARGET ${program})
    add_executable(${program})
    set_target_properties(${program} PROPERTIES UNITY_BUILD ${SUNLIFT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(${program} PRIVATE GTest::gmock GTest::gtest_main ${RAPIDCHECK_LIBRARY})
    if(program STREQUAL test_kernels)
      target_link_libraries(${program} PRIVATE sunlift::kernels)
    else()
      target_link_libraries(${program} PRIVATE sunlift::io ${SUNLIFT_IO_LIBRARIES} ZLIB::ZLIB)
    endif()
    gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
  endif()
  target_sources(${program} PRIVATE ${source})
endforeach()

add_subdirectory(fuzz)

# The packaging test builds the first against an installed copy, and `./dev arm` the others. Here they are only listed,
# for the linter.
add_library(consumer OBJECT EXCLUDE_FROM_ALL packaging/consumer/consumer.cpp arm/stubs_test.cpp arm/targets_test.cpp)
target_link_libraries(consumer PRIVATE sunlift::io)
