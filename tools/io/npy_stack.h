#pragma once

#include <cstddef>
#include <memory>

#include "tools/io/frames.h"
#include "tools/io/input_file.h"

// A NumPy array whose first axis counts frames.

namespace stipple::io {

/// In Fortran order each frame is spread over the whole file, so one pass gathers a slab of frames.
inline constexpr std::size_t kNpySlabBytes = 1 << 25;

/// Null if the array is an image.
[[nodiscard]] std::unique_ptr<FrameSource> open_npy_stack(const InputFile& file,
                                                          const Runtime& runtime,
                                                          Warnings& warnings,
                                                          std::size_t slab_bytes = kNpySlabBytes);

[[nodiscard]] std::unique_ptr<FrameSink> create_npy_stack(const StackOrder& order,
                                                          Warnings& warnings);

}  // namespace stipple::io
