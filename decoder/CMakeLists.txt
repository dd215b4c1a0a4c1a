stipple_library(decoder PUBLIC stipple_format)
