cmake_minimum_required(VERSION 3.22)
project(beltrace VERSION 0.2.0 DESCRIPTION "A ray tracer for deformed implicit surfaces" LANGUAGES C CXX)

option(BELTRACE_TESTS "Offer the tests and benchmarks as targets, if GoogleTest is there" ON)
option(BELTRACE_WERROR "Make the compiler's warnings errors" OFF)
set(BELTRACE_SANITIZE "" CACHE STRING "What to pass to -fsanitize, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/Dependencies.cmake)
include(cmake/Unity.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# What every target of the project is compiled with.
add_library(beltrace_internal INTERFACE)
target_include_directories(beltrace_internal INTERFACE include renderer)
target_compile_definitions(beltrace_internal INTERFACE BELTRACE_EMBREE=${embree_VERSION_MAJOR})
target_compile_options(beltrace_internal INTERFACE -Wall -Wextra -Wpedantic -fno-semantic-interposition -fno-math-errno
                                                   $<$<BOOL:${BELTRACE_WERROR}>:-Werror>)
if(BELTRACE_SANITIZE)
  add_compile_options(-fsanitize=${BELTRACE_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${BELTRACE_SANITIZE})
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS renderer/*.cpp)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS renderer/*.simd.cpp)
file(GLOB cli_sources CONFIGURE_DEPENDS renderer/cli/*.cpp)
file(GLOB python_sources CONFIGURE_DEPENDS renderer/python/*.cpp)
file(GLOB_RECURSE glue_sources CONFIGURE_DEPENDS renderer/batch/*.cpp renderer/scene/*.cpp renderer/view/*.cpp)
list(REMOVE_ITEM sources ${kernel_sources} ${cli_sources} ${python_sources} ${glue_sources})

include(cmake/SimdKernels.cmake)
beltrace_simd_kernels(kernels ${kernel_sources})

include(cmake/Embed.cmake)
beltrace_embed_examples(examples)
file(GLOB page_files CONFIGURE_DEPENDS renderer/view/page/*)
beltrace_embed(page view/viewer.h page_files NAME ${page_files})

# These layers have no inner loops, and compile in two thirds of the time at -O1.
set(glue_options $<$<CONFIG:Release>:-O1>)
add_library(beltrace_glue OBJECT ${glue_sources})
beltrace_compile_by_layer(beltrace_glue)
target_link_libraries(beltrace_glue PRIVATE beltrace_internal ${BELTRACE_DEPENDENCIES})
target_compile_options(beltrace_glue PRIVATE ${glue_options})

add_library(beltrace STATIC ${sources})
beltrace_compile_by_layer(beltrace)
target_sources(beltrace PRIVATE $<TARGET_OBJECTS:beltrace_glue> ${kernels} ${examples} ${page})
add_library(beltrace::beltrace ALIAS beltrace)
target_include_directories(beltrace PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(beltrace PUBLIC cxx_std_20)
target_link_libraries(beltrace PRIVATE $<BUILD_INTERFACE:beltrace_internal> ${BELTRACE_DEPENDENCIES})
set_source_files_properties(renderer/api/version.cpp PROPERTIES COMPILE_DEFINITIONS
                                                                  BELTRACE_VERSION="${PROJECT_VERSION}")

add_executable(beltrace_cli ${cli_sources})
beltrace_compile_by_layer(beltrace_cli)
target_compile_options(beltrace_cli PRIVATE ${glue_options})
set_target_properties(beltrace_cli PROPERTIES OUTPUT_NAME beltrace)
target_link_libraries(beltrace_cli PRIVATE beltrace beltrace_internal CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)

include(cmake/Python.cmake)
include(cmake/Install.cmake)

if(BELTRACE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
