# How every target of the project is compiled.

include(${CMAKE_CURRENT_LIST_DIR}/join.cmake)

function(stipple_configure target)
  string(REGEX MATCH "x86_64|AMD64" is_x86 "${CMAKE_SYSTEM_PROCESSOR}")
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # A fused multiply-add rounds differently, and would make pixels depend on the machine.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wnon-virtual-dtor)
  if(STIPPLE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  # Kernels keep vectors in arrays, which these of unknown width cannot be.
  set(unused_simd "HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV")
  string(APPEND unused_simd "|HWY_SSSE3|HWY_AVX3_DL") # codec/base/dispatch.h has the others.
  if(STIPPLE_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${STIPPLE_SANITIZE} -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS STIPPLE_SANITIZED)
    # The narrowest vectors and one wide kind show the same memory faults as all would.
    string(APPEND unused_simd "|HWY_SSE4|HWY_AVX3")
    target_link_options(${target} PUBLIC -fsanitize=${STIPPLE_SANITIZE})
  endif()
  if(NOT is_x86) # NEON is always there. Highway's run-time choice would also ask for AES.
    target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC)
  endif()
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Highway marks its functions +crypto, and GCC inlines them only into code marked alike. No such
    # instruction is used.
    target_compile_options(${target} PRIVATE -march=armv8-a+crypto -Wno-psabi)
  endif()
  target_compile_definitions(${target} PRIVATE "HWY_DISABLED_TARGETS=(${unused_simd})")
  stipple_join_if_asked(${target})
endfunction()

# For code that takes far longer to instrument and optimise than to run. It goes without UBSan's
# checks of every pointer, a third of its compile time; ASan still sees a bad access.
function(stipple_compile_quickly_when_sanitized target)
  if(STIPPLE_SANITIZE)
    target_compile_options(${target} PRIVATE -O0 -fno-sanitize=null,alignment,vptr,pointer-overflow)
  endif()
endfunction()

# stipple_library(<name> <arguments of target_link_libraries>): the current folder as a library,
# with every sub-folder that is not a library of its own.
function(stipple_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  file(GLOB nested */CMakeLists.txt */*/CMakeLists.txt)
  foreach(script IN LISTS nested)
    cmake_path(GET script PARENT_PATH folder)
    file(GLOB_RECURSE taken ${folder}/*.cc)
    list(REMOVE_ITEM sources ${taken})
  endforeach()
  add_library(stipple_${name} STATIC ${sources})
  stipple_configure(stipple_${name})
  target_link_libraries(stipple_${name} ${ARGN})
endfunction()
