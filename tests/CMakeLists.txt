find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(stipple_test_support STATIC ${support_sources})
stipple_configure(stipple_test_support)
target_link_libraries(stipple_test_support PUBLIC stipple_encoder stipple_io GTest::gtest
                      PRIVATE hwy::hwy JPEG::JPEG TIFF::TIFF ZLIB::ZLIB)
set(STIPPLE_CORPUS ${PROJECT_SOURCE_DIR}/../shared/corpus CACHE PATH "The folder of test images")
target_compile_definitions(stipple_test_support PRIVATE STIPPLE_CORPUS="${STIPPLE_CORPUS}")

# stipple_tests(<name> <folders> LINK <libraries>): one program for the tests in these folders.
function(stipple_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" LINK)
  list(TRANSFORM tests_UNPARSED_ARGUMENTS APPEND /*.cc OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(target ${name}_tests)
  add_executable(${target} ${sources})
  stipple_configure(${target})
  target_link_libraries(${target} PRIVATE stipple_test_support GTest::gtest_main ${tests_LINK})
  target_compile_options(${target} PRIVATE -O1) # Tests spend their time in the libraries.
  stipple_compile_quickly_when_sanitized(${target})
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
endfunction()

# A part's tests are in the folder that is named as in format/.
file(GLOB parts LIST_DIRECTORIES true CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/format
     ${PROJECT_SOURCE_DIR}/format/*)
list(FILTER parts EXCLUDE REGEX "\\.")
stipple_tests(parts ${parts})
stipple_tests(core codec format decoder encoder LINK stipple_multigrid hwy::hwy)
stipple_tests(tools tools/io tools/signal tools/report
              LINK stipple_report stipple_signal PNG::PNG TIFF::TIFF)
add_subdirectory(reference)
stipple_tests(conformance conformance LINK stipple_reference ZLIB::ZLIB)
target_compile_definitions(conformance_tests PRIVATE
                           STIPPLE_GOLDEN_FILES="${CMAKE_CURRENT_SOURCE_DIR}/golden/files")

# The archives are named as files, so that they bring no dependency of their own.
add_executable(decoder_alone packaging/decoder_alone/main.cc)
stipple_configure(decoder_alone)
add_dependencies(decoder_alone stipple_decoder)
target_link_libraries(decoder_alone PRIVATE
  -Wl,--whole-archive
  $<TARGET_FILE:stipple_decoder> $<TARGET_FILE:stipple_format> $<TARGET_FILE:stipple_codec>
  -Wl,--no-whole-archive
  stipple_headers hwy::hwy ZLIB::ZLIB Threads::Threads)
add_test(NAME Decoder.LinksWithoutTheEncoderAndLibpng COMMAND decoder_alone)

find_package(nlohmann_json REQUIRED)
stipple_tests(cli tools/cli LINK nlohmann_json::nlohmann_json TIFF::TIFF)
add_dependencies(cli_tests stipple)
target_compile_definitions(cli_tests PRIVATE STIPPLE_PROGRAM_FOLDER="$<TARGET_FILE_DIR:stipple>"
                           STIPPLE_RELEASED_FLAGS="${CMAKE_CURRENT_SOURCE_DIR}/tools/cli/flags.txt")
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
stipple_tests(methods methods LINK stipple_methods Eigen3::Eigen)
stipple_tests(capi bindings/c LINK stipple_capi)
add_subdirectory(fuzz)

if(TARGET stipple::stipple)
  add_executable(example_round_trip ${PROJECT_SOURCE_DIR}/examples/round_trip.cc)
  stipple_configure(example_round_trip)
  target_link_libraries(example_round_trip PRIVATE stipple::stipple)
  add_test(NAME Library.RunsTheExample COMMAND example_round_trip)
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    add_test(NAME Library.ExportsOnlyThePublicInterface
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/library/exports
                     $<TARGET_FILE:stipple::stipple> $<TARGET_FILE:stipple::decoder>)
  endif()
endif()
