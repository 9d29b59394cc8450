# Generates example_scenes(), for `beltrace new`, from the scenes that need no other file.
function(beltrace_embed_examples out_source)
  file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scenes})
  set(entries "")
  foreach(scene IN LISTS scenes)
    file(READ ${scene} text)
    get_filename_component(name ${scene} NAME_WE)
    if(NOT text MATCHES "[ {\n](include|file):")
      string(APPEND entries "{\"${name}\", R\"yaml(${text})yaml\"},\n")
    endif()
  endforeach()

  set(source ${PROJECT_BINARY_DIR}/examples.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "batch/starter.h"

const std::map<std::string, std::string_view>& beltrace::example_scenes() {
  static const std::map<std::string, std::string_view> scenes{
@entries@};
  return scenes;
}
]])
  set(${out_source} ${source} PARENT_SCOPE)
endfunction()
