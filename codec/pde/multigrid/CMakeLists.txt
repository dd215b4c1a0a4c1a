# Apart from the codec, so that the decoder, which runs a fixed schedule, does not link it.
stipple_library(multigrid PUBLIC stipple_codec PRIVATE hwy::hwy)
