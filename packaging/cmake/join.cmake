# Most of a file's compile time goes into system headers, so a build from nothing is several times
# quicker with each target as one translation unit. File-local names must then differ within a target.

# Highway compiles a kernel once for each instruction set by including its file again. Here it includes
# one file that holds them all; each kernel's own request to be included again then does nothing.
function(stipple_join_kernels target kernels)
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/${target}_kernels.cc)
  set(name_unit "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${unit}\"\n")
  list(TRANSFORM kernels REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE includes)
  string(JOIN "" text "${name_unit}" "#include <hwy/foreach_target.h>\n" ${includes} "${name_unit}")
  file(CONFIGURE OUTPUT ${unit} CONTENT "${text}" @ONLY)
  target_sources(${target} PRIVATE ${unit})
  set_source_files_properties(${kernels} PROPERTIES HEADER_FILE_ONLY ON)
  set_source_files_properties(${unit} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  if(STIPPLE_SANITIZE MATCHES address)
    # These checks take each vector's address, which keeps it out of the registers. ASan still sees
    # every access to a plane.
    set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS
      "-fno-sanitize=null,alignment,vptr,pointer-overflow,object-size;-fno-sanitize-address-use-after-scope")
  endif()
  if(STIPPLE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    # Kernels do not branch on data, so they cannot guide the fuzzer.
    set_property(SOURCE ${unit} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link)
  endif()
endfunction()

function(stipple_join_if_asked target)
  if(NOT STIPPLE_JOIN)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where file-local types would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # A local name may well be a file-local one of another source.
  target_compile_options(${target} PRIVATE -Wno-shadow)

  get_target_property(sources ${target} SOURCES)
  set(kernels "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    file(STRINGS ${source} repeats REGEX "^#include <hwy/foreach_target.h>")
    if(repeats)
      list(APPEND kernels ${source})
    endif()
    set(group all)
    if(STIPPLE_JOIN STREQUAL FOLDERS) # More work in all, but less for one change.
      cmake_path(GET source PARENT_PATH group)
      cmake_path(GET group FILENAME group)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  if(kernels)
    stipple_join_kernels(${target} "${kernels}")
  endif()
endfunction()
