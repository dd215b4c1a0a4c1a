# Apart from the codec, so that the decoder does not link it.
stipple_library(metrics PUBLIC stipple_codec)
