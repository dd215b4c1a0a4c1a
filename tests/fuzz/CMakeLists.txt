# Every build compiles the targets, so that they keep up with the code. Only Clang can link them.
add_library(fuzz_targets OBJECT fuzzer.cc targets.cc)
stipple_configure(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC stipple_io stipple_signal stipple_decoder ZLIB::ZLIB)

# The fuzzer shares its libraries with the sanitized tests, and so needs no build of its own.
if(STIPPLE_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzz_targets -fsanitize=fuzzer)
  target_compile_options(stipple_io PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(stipple_signal PRIVATE -fsanitize=fuzzer-no-link)
  # Tracing comparisons is slow, and finds nothing behind a range coder.
  foreach(library stipple_format stipple_decoder)
    target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link
                           -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
  endforeach()
endif()

add_executable(fuzz_seeds seeds.cc)
stipple_configure(fuzz_seeds)
target_link_libraries(fuzz_seeds PRIVATE stipple_test_support stipple_encoder TIFF::TIFF)

if(STIPPLE_SANITIZE) # The optimised build draws the seeds sooner.
  set_target_properties(fuzz_seeds PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
