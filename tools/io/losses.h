#pragma once

#include "tools/io/image_file.h"

namespace stipple::io {

/// Adds a warning for each kind of metadata that a format cannot hold.
void warn_of_losses(ImageFormat format, const Metadata& metadata, Warnings& warnings);

}  // namespace stipple::io
