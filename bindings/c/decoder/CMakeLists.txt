# The half of the C interface that needs only the decoder.
stipple_library(capi_decoder PUBLIC stipple_decoder)
target_compile_definitions(stipple_capi_decoder PRIVATE STIPPLE_VERSION="${PROJECT_VERSION}")
