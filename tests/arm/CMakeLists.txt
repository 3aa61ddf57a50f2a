# The kernels' tests and the lazy stubs, cross-compiled for aarch64. `./dev arm` builds this, and runs it under QEMU.
# ARM_ROOT holds Debian's arm64 packages of Highway, GoogleTest and RapidCheck.
cmake_minimum_required(VERSION 3.22)
project(sunlift_arm LANGUAGES CXX ASM)
enable_testing()

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/Toolchain.cmake)
include_directories(${root})
add_compile_options(-idirafter ${ARM_ROOT}/usr/include)
set(libraries ${ARM_ROOT}/usr/lib/aarch64-linux-gnu)

file(GLOB kernels CONFIGURE_DEPENDS ${root}/kernels/*.cpp)
add_library(kernels STATIC ${kernels})

file(GLOB tests CONFIGURE_DEPENDS ${root}/tests/kernels/*_test.cpp)
add_executable(test_kernels ${tests} targets_test.cpp)
set_target_properties(test_kernels PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(test_kernels PRIVATE -O1)
set(gtest ${libraries}/libgtest_main.a ${libraries}/libgtest.a)
target_link_libraries(test_kernels kernels ${gtest} ${libraries}/librapidcheck.a ${libraries}/libhwy.so)

add_executable(test_stubs stubs_test.cpp stubs.S)
target_compile_options(test_stubs PRIVATE -O0 -fno-builtin)
target_link_libraries(test_stubs ${gtest})

# `best` is the vector target that Highway must choose on that processor.
function(test_on name cpu program best)
  add_test(NAME ${name} WORKING_DIRECTORY ${root}
    COMMAND qemu-aarch64 -L /usr/aarch64-linux-gnu -cpu ${cpu} $<TARGET_FILE:${program}>)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1;SUNLIFT_BEST_TARGET=${best}")
endfunction()
test_on(neon neoverse-n1 test_kernels NEON)
test_on(sve_256_bits max,sve256=on test_kernels SVE_256)
test_on(sve_512_bits a64fx test_kernels SVE)
test_on(sve2_128_bits max,sve128=on test_kernels SVE2_128)
test_on(lazy_stubs neoverse-n1 test_stubs "")
