stipple_library(methods PUBLIC stipple_encoder PRIVATE Eigen3::Eigen hwy::hwy)
