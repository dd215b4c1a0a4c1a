#pragma once

#include <memory>

#include "tools/io/frames.h"
#include "tools/io/input_file.h"

// A TIFF with a page for each frame, or with all of them behind its only page.

namespace stipple::io {

/// Null if the file holds one image.
[[nodiscard]] std::unique_ptr<FrameSource> open_tiff_stack(const InputFile& file,
                                                           const Runtime& runtime,
                                                           Warnings& warnings);

[[nodiscard]] std::unique_ptr<FrameSink> create_tiff_stack(const StackOrder& order,
                                                           Warnings& warnings);

}  // namespace stipple::io
