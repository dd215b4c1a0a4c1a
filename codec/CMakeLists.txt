stipple_library(codec PUBLIC stipple_headers Threads::Threads PRIVATE hwy::hwy)
