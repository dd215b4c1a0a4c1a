#pragma once

#include <memory>

#include "tools/io/frames.h"
#include "tools/io/input_file.h"

// NIfTI-1 and NIfTI-2 in a single file, gzipped or not. A frame is a slice across the third axis.

namespace stipple::io {

/// The file's first few thousand bytes are enough.
[[nodiscard]] bool is_nifti(const InputFile& file);

[[nodiscard]] std::unique_ptr<FrameSource> open_nifti(const InputFile& file,
                                                      const Runtime& runtime);

[[nodiscard]] std::unique_ptr<FrameSink> create_nifti(const StackOrder& order, Warnings& warnings);

}  // namespace stipple::io
