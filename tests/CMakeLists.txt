add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE .)
target_link_libraries(test_settings INTERFACE beltrace beltrace_internal fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(test_settings INTERFACE BELTRACE_SOURCE="${PROJECT_SOURCE_DIR}"
                                                   BELTRACE_PROGRAM="${PROJECT_BINARY_DIR}/beltrace")

add_executable(beltrace_bench EXCLUDE_FROM_ALL bench/rays.cpp)
target_link_libraries(beltrace_bench PRIVATE test_settings embree)

file(GLOB soak_sources CONFIGURE_DEPENDS soak/*.cpp)
list(FILTER soak_sources EXCLUDE REGEX "/(main|soak_test).cpp$")
add_library(soak OBJECT EXCLUDE_FROM_ALL ${soak_sources})
beltrace_compile_by_layer(soak)
target_link_libraries(soak PRIVATE test_settings)
add_executable(beltrace_soak EXCLUDE_FROM_ALL soak/main.cpp)
target_link_libraries(beltrace_soak PRIVATE test_settings soak)

if(BELTRACE_SANITIZE MATCHES fuzzer)
  add_executable(beltrace_fuzz fuzz/main.cpp fuzz/parsers.cpp)
  target_link_options(beltrace_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(beltrace_fuzz OBJECT EXCLUDE_FROM_ALL fuzz/main.cpp)  # So that it is linted.
endif()
target_link_libraries(beltrace_fuzz PRIVATE test_settings)

add_library(example OBJECT EXCLUDE_FROM_ALL ../examples/embed/main.cpp release/v1/program.cpp
                                            release/v2/program.cpp)  # Likewise.
target_link_libraries(example PRIVATE test_settings)

find_package(GTest CONFIG QUIET)
if(NOT TARGET GTest::gmock_main)
  return()
endif()
file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(beltrace_tests EXCLUDE_FROM_ALL ${tests} support.cpp fuzz/parsers.cpp)
beltrace_compile_by_layer(beltrace_tests)
target_link_libraries(beltrace_tests PRIVATE test_settings soak GTest::gmock_main TBB::tbb hwy::hwy)
set_source_files_properties(simd/lanes_test.cpp PROPERTIES COMPILE_OPTIONS "${BELTRACE_LEAST_SIMD_FLAGS}"
                            COMPILE_DEFINITIONS "BELTRACE_SIMD=tested;HWY_COMPILE_ONLY_STATIC")
target_compile_options(beltrace_tests PRIVATE -O1)
add_dependencies(beltrace_tests beltrace_cli)
include(GoogleTest)
gtest_discover_tests(beltrace_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

foreach(suite Motion Server Scenes Meshview Faithful Demonstrator Firefox)
  string(TOLOWER ${suite} name)
  add_test(NAME View.${suite} COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/view/${name}_test.js)
  set_tests_properties(View.${suite} PROPERTIES ENVIRONMENT BELTRACE_PROGRAM=${PROJECT_BINARY_DIR}/beltrace TIMEOUT 600)
endforeach()

if(NOT BELTRACE_SANITIZE)
  add_test(NAME Project.Installs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/project/install.sh ${PROJECT_BINARY_DIR})
  add_test(NAME Python.Installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/installed.sh ${PROJECT_BINARY_DIR}/wheels)
  add_test(NAME Project.DocsRun COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/project/docs.sh ${PROJECT_BINARY_DIR})
endif()
