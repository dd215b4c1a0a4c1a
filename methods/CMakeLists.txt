stipple_library(methods PUBLIC stipple_encoder stipple_multigrid PRIVATE Eigen3::Eigen hwy::hwy)
