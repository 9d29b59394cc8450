# Compiles the target's sources a layer at a time: a folder of renderer/ or tests/, with those within it. Most of a file's
# time goes on headers that its neighbours have too, so this is over twice as quick. No two files of a layer may
# therefore define one name, even in unnamed namespaces. A file with flags of its own is still compiled alone.
option(BELTRACE_UNITY "Compile each layer as one unit" ON)

function(beltrace_compile_by_layer target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BELTRACE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${path})
    string(REGEX MATCH "^[^/]*/([^/]*/)?" folder ${path})
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
