#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "tools/io/frames.h"

// A folder with an image file for each frame.

namespace stipple::io {

/// Runs of digits count as numbers, so 2 comes before 10, and case only breaks ties.
[[nodiscard]] bool is_naturally_before(std::string_view a, std::string_view b);

[[nodiscard]] std::unique_ptr<FrameSource> open_folder_stack(const std::string& path,
                                                             const Runtime& runtime,
                                                             Warnings& warnings);

[[nodiscard]] std::unique_ptr<FrameSink> create_folder_stack(const StackOrder& order,
                                                             Warnings& warnings);

}  // namespace stipple::io
