add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE .)
target_link_libraries(test_settings INTERFACE beltrace beltrace_internal fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(test_settings INTERFACE BELTRACE_SOURCE="${PROJECT_SOURCE_DIR}"
                                                   BELTRACE_PROGRAM="${PROJECT_BINARY_DIR}/beltrace")

add_executable(beltrace_bench EXCLUDE_FROM_ALL bench/rays.cpp)
target_link_libraries(beltrace_bench PRIVATE test_settings embree)
