# The two WebAssembly modules. Emscripten configures this project: see bindings/web/build.
cmake_minimum_required(VERSION 3.22)
project(stipple_web LANGUAGES CXX)

file(REAL_PATH ${PROJECT_SOURCE_DIR}/../.. root)
set(STIPPLE_JOIN ON)
include(${root}/packaging/cmake/join.cmake)

# These libraries are headers alone, so the build machine's own will do.
foreach(header hwy/highway.h range/v3/algorithm.hpp stb/stb_image.h)
  string(MAKE_C_IDENTIFIER ${header} name)
  find_path(${name} ${header} PATHS /usr/include /usr/local/include /opt/homebrew/include
            NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  list(APPEND header_flags -idirafter${${name}})
endforeach()

list(APPEND header_flags -I${root} -I${root}/include -I${PROJECT_SOURCE_DIR}/wasm/port
                         -include${PROJECT_SOURCE_DIR}/wasm/port/cxx20.h)

add_compile_options(
  -std=c++20 ${header_flags} -DNDEBUG -DHWY_COMPILE_ONLY_STATIC
  -ffp-contract=off -fno-math-errno # As in the native build, for the same pixels.
  -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext
  -fno-rtti -fno-c++-static-destructors -fvisibility=hidden
  -flto -fwhole-program-vtables -fvirtual-function-elimination
  -Oz -sINLINING_LIMIT=0 # Emscripten's -Oz forbids inlining, which makes this code larger.
  -Wall -Wextra)

# Each folder of the core is compiled once, for both modules.
foreach(folder codec format decoder encoder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/${folder}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/codec/(pde/multigrid/.*|base/(cores|thread_pool)\\.cc)$")
  foreach(source IN LISTS sources)
    file(STRINGS ${source} handlers REGEX "catch \\(")
    if(handlers)
      message(FATAL_ERROR "${source} catches exceptions: see bindings/web/wasm/port/runtime.cc")
    endif()
  endforeach()
  add_library(${folder} OBJECT ${sources})
  stipple_join_if_asked(${folder})
endforeach()
target_compile_options(encoder PRIVATE -Os -sINLINING_LIMIT=0)

file(GLOB sources CONFIGURE_DEPENDS wasm/port/*.cc)
add_library(glue OBJECT wasm/decoder_exports.cc wasm/values.cc ${sources})
target_compile_options(glue PRIVATE -frtti) # To tell exceptions apart.
stipple_join_if_asked(glue)

# stipple_module(<name> <sources>): a module that needs none of Emscripten's JavaScript.
function(stipple_module name)
  add_executable(${name}_module ${ARGN})
  set_target_properties(${name}_module PROPERTIES OUTPUT_NAME ${name} SUFFIX .wasm)
  target_link_libraries(${name}_module PRIVATE glue decoder format codec)
  target_link_options(${name}_module PRIVATE
    -flto --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH
    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0) # The imports of wasm/host.h.
endfunction()

stipple_module(decoder)
target_link_options(decoder_module PRIVATE -Oz -sMALLOC=emmalloc)
# Building the control flow afresh makes the gzipped module smaller.
find_program(wasm_opt wasm-opt HINTS ${EMSCRIPTEN_ROOT_PATH}/../bin REQUIRED)
add_custom_command(TARGET decoder_module POST_BUILD VERBATIM COMMAND
  ${wasm_opt} --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int --enable-sign-ext
  --flatten --rereloop -Oz -Oz $<TARGET_FILE:decoder_module> -o $<TARGET_FILE:decoder_module>)

stipple_module(codec wasm/codec_exports.cc)
target_link_libraries(codec_module PRIVATE encoder)
target_link_options(codec_module PRIVATE -O2)

# clang-tidy and the compiler's warnings, on the sources of this folder as one unit.
file(GLOB_RECURSE sources wasm/*.cc)
list(POP_BACK sources last)
list(TRANSFORM sources PREPEND -include)
add_custom_target(tidy VERBATIM COMMAND
  clang-tidy --quiet --header-filter=/web/wasm/
  --checks=clang-diagnostic-*,-bugprone-suspicious-include ${last} --
  --target=wasm32-unknown-emscripten --sysroot=${EMSCRIPTEN_SYSROOT} -std=c++20 -Wall -Wextra
  ${header_flags} ${sources})
