# The libraries that users link. They are made of the folders' objects, and compile nothing anew.

include(exports.cmake)

# What a C program must add to link a static C++ library.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER cxx_runtime INCLUDE REGEX "c\\+\\+|^m$")
set(STIPPLE_CXX_RUNTIME ${cxx_runtime} PARENT_SCOPE)

# stipple_public_library(<name in stipple::> <SHARED or STATIC> <name of the file> <folders>)
function(stipple_public_library name kind file)
  set(target stipple_public_${name})
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:stipple_\\0>" OUTPUT_VARIABLE objects)
  add_library(${target} ${kind} ${objects})
  add_library(stipple::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME ${file} LINKER_LANGUAGE CXX
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  if(PROJECT_IS_TOP_LEVEL OR STIPPLE_PARENT_HAS_CXX) # A parent in C alone would fail on this.
    target_compile_features(${target} INTERFACE cxx_std_20)
  endif()
  target_link_libraries(${target} PRIVATE hwy::hwy ZLIB::ZLIB Threads::Threads)
  if(kind STREQUAL SHARED)
    stipple_hide_internals(${target})
  else()
    target_link_libraries(${target} INTERFACE "$<$<LINK_LANGUAGE:C>:${cxx_runtime}>")
  endif()
  if(NOT STIPPLE_INSTALL) # Only what the enclosing project links.
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

set(decoding capi_decoder decoder format codec)
set(everything capi methods encoder metrics multigrid ${decoding})
stipple_public_library(stipple SHARED stipple ${everything})
stipple_public_library(static STATIC stipple ${everything})
stipple_public_library(decoder SHARED stipple_decoder ${decoding})
stipple_public_library(decoder_static STATIC stipple_decoder ${decoding})
