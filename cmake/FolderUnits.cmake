# Compiles the target's sources a folder at a time. Most of a file's time goes on parsing and instantiating headers that
# its neighbours have too, so this is several times as quick. No two files of a folder may therefore define one name,
# even in unnamed namespaces. A file with flags of its own is still compiled alone.
option(BELTRACE_UNITY "Compile each folder as one unit" ON)

function(beltrace_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BELTRACE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    get_filename_component(folder ${path} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
