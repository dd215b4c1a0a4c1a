stipple_library(plot PUBLIC stipple_io)
