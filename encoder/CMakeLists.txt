stipple_library(encoder PUBLIC stipple_codec)
