#pragma once

#include "tools/io/image_file.h"
#include "tools/io/stack_file.h"

namespace stipple::io {

/// Adds a warning for each kind of metadata that a format cannot hold.
void warn_of_losses(ImageFormat format, const Metadata& metadata, Warnings& warnings);

/// The same for what belongs to a stack. Without a format, one frame is written as an image.
void warn_of_stack_losses(std::optional<StackFormat> format, const Metadata& metadata,
                          Warnings& warnings);

}  // namespace stipple::io
