# The Python package's compiled module, if Python's and pybind11's headers are there. cmake/wheel_backend.py builds it.
set(PYBIND11_NOPYTHON ON)
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG QUIET)
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  return()
endif()

Python_add_library(beltrace_python MODULE WITH_SOABI EXCLUDE_FROM_ALL ${python_sources})
beltrace_compile_by_layer(beltrace_python)
set_target_properties(beltrace_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden)
target_link_libraries(beltrace_python PRIVATE beltrace beltrace_internal fmt::fmt pybind11::headers)
target_link_options(beltrace_python PRIVATE LINKER:--exclude-libs,ALL)

install(TARGETS beltrace_python DESTINATION beltrace COMPONENT wheel EXCLUDE_FROM_ALL)
install(DIRECTORY renderer/python/beltrace DESTINATION . COMPONENT wheel EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)
install(PROGRAMS $<TARGET_FILE:beltrace_cli> DESTINATION beltrace-${PROJECT_VERSION}.data/scripts COMPONENT wheel EXCLUDE_FROM_ALL)
