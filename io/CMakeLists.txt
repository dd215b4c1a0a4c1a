stipple_library(io PUBLIC stipple_headers PRIVATE stipple_codec PNG::PNG)
