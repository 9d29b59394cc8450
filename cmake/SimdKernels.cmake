# Compiles each *.simd.cpp once for each instruction set, and returns one object file a set.
#
# Inline functions that a kernel shares with other code, such as std::vector's, are compiled with its flags too. If the
# linker kept an AVX-512 copy of one for the whole program, older processors would crash. So each set's objects are
# first linked together, and every symbol outside that set's namespace is made local.
function(beltrace_simd_kernels out_objects)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(targets avx512 avx2 sse4)
    set(flags_avx512 -march=skylake-avx512 -maes -mprefer-vector-width=512)
    set(flags_avx2 -march=haswell -maes -mtune=generic)
    set(flags_sse4 -msse4.2 -mpopcnt -DHWY_DISABLE_PCLMUL_AES)
    # GCC copies a structure of registers in halves or as a string, and the next whole load then waits for the stores.
    set(copy_loop vector_loop:1024:noalign,libcall:-1:noalign)
    set(gcc_flags_avx2 -mmove-max=256 -mstore-max=256 -mmemcpy-strategy=${copy_loop} -mmemset-strategy=${copy_loop})
  elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    set(targets neon)
    set(flags_neon -march=armv8-a+crypto)  # Highway 1.0 inlines nothing without it. No such instruction is used.
  else()
    message(FATAL_ERROR "beltrace, like Embree, needs x86-64 or arm64, and this is ${CMAKE_SYSTEM_PROCESSOR}")
  endif()

  # LLD cannot dissolve section groups. A cross linker has the target's name in front.
  find_program(BELTRACE_GNU_LD NAMES ${CMAKE_LIBRARY_ARCHITECTURE}-ld.bfd ld.bfd ld REQUIRED)
  set(objects)
  foreach(target IN LISTS targets)
    set(name kernels_${target})
    add_library(${name} OBJECT ${ARGN})
    beltrace_compile_by_layer(${name})
    target_link_libraries(${name} PRIVATE beltrace_internal hwy::hwy)
    target_compile_definitions(${name} PRIVATE BELTRACE_SIMD=${target} HWY_COMPILE_ONLY_STATIC)
    target_compile_options(${name} PRIVATE ${flags_${target}})
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      # Without the second and third, GCC leaves a shape's flags and constants to be tested and converted for every
      # register. The last lets it keep a structure of many registers in registers.
      target_compile_options(${name} PRIVATE -fno-gnu-unique -fno-trapping-math -funswitch-loops
                             --param=sra-max-scalarization-size-Ospeed=4096 ${gcc_flags_${target}})
    endif()
    if(BELTRACE_SANITIZE MATCHES fuzzer)
      target_compile_options(${name} PRIVATE -fno-sanitize=fuzzer-no-link)  # The fuzzer traces no rays.
    endif()
    if(objects)
      set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)  # Lint each source once.
    endif()

    string(LENGTH ${target} length)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${name}.o)
    add_custom_command(
      OUTPUT ${object}
      COMMAND ${BELTRACE_GNU_LD} -r --force-group-allocation -o ${object} $<TARGET_OBJECTS:${name}>
      COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=_ZN8beltrace${length}${target}* ${object}
      DEPENDS ${name} $<TARGET_OBJECTS:${name}>
      COMMAND_EXPAND_LISTS VERBATIM)
    list(APPEND objects ${object})
  endforeach()
  set(${out_objects} ${objects} PARENT_SCOPE)
  list(GET targets -1 least)
  set(BELTRACE_LEAST_SIMD_FLAGS ${flags_${least}} PARENT_SCOPE)  # Every processor that we run on has this set.
endfunction()
