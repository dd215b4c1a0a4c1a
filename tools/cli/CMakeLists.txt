find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(stipple ${sources})
stipple_configure(stipple)
set_target_properties(stipple PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(stipple PRIVATE STIPPLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(stipple PRIVATE stipple_report stipple_signal stipple_methods CLI11::CLI11
                      nlohmann_json::nlohmann_json)
stipple_compile_quickly_when_sanitized(stipple)
