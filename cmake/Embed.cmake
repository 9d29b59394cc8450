# Generates a source file whose `function`, which `header` declares, maps the name of each of the files to its text.
# `part` is what of a file's name is kept, as get_filename_component() has it.
function(beltrace_embed out_source header function part)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(entries "")
  foreach(file IN LISTS ARGN)
    file(READ ${file} text)
    get_filename_component(name ${file} ${part})
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()

  set(source ${PROJECT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "@header@"

const std::map<std::string, std::string_view>& beltrace::@function@() {
  static const std::map<std::string, std::string_view> texts{
@entries@};
  return texts;
}
]])
  set(${out_source} ${source} PARENT_SCOPE)
endfunction()

# For `beltrace new`: the scenes that need no other file.
function(beltrace_embed_examples out_source)
  file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scenes})
  foreach(scene IN LISTS scenes)
    file(READ ${scene} text)
    if(text MATCHES "[ {\n](include|file):")
      list(REMOVE_ITEM scenes ${scene})
    endif()
  endforeach()
  beltrace_embed(source batch/commands.h example_scenes NAME_WE ${scenes})
  set(${out_source} ${source} PARENT_SCOPE)
endfunction()
