stipple_library(signal PUBLIC stipple_plot)
