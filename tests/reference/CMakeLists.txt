# A second decoder, written from docs/format.md alone. It shares only the trained tables with the
# product, so it links none of it.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(stipple_reference STATIC ${sources})
stipple_configure(stipple_reference)
target_link_libraries(stipple_reference PRIVATE ZLIB::ZLIB)
target_compile_options(stipple_reference PRIVATE -O1)
# The sanitizers are for the product. Here they would only cost time.
if(STIPPLE_SANITIZE)
  target_compile_options(stipple_reference PRIVATE -fno-sanitize=all)
endif()
