find_package(benchmark REQUIRED)

add_custom_target(benchmarks)

# One program for each *_bench.cpp: kernels_bench.cpp gives bench_kernels.
file(GLOB bench_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_bench.cpp)
foreach(source IN LISTS bench_sources)
  string(REGEX REPLACE "(.*)_bench.cpp" "bench_\\1" program ${source})
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE sunlift::io benchmark::benchmark_main)
  add_dependencies(benchmarks ${program})
endforeach()
