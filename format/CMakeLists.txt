stipple_library(format PUBLIC stipple_codec PRIVATE ZLIB::ZLIB)
