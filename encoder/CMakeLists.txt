stipple_library(encoder PUBLIC stipple_decoder)
