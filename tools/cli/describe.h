#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "stipple/decode.h"
#include "stipple/image.h"
#include "stipple/stack.h"
#include "tools/cli/report.h"

// How commands speak of images and of .stip files.

namespace stipple::cli {

[[nodiscard]] PixelLayout layout_in(const FileInfo& info);

/// "768x512 RGB, 8-bit".
[[nodiscard]] std::string describe_image(const PixelLayout& layout, const Metadata& metadata = {});
[[nodiscard]] std::string describe_image(const FileInfo& info);

/// "30 frames of 640x480 grey, 16-bit".
[[nodiscard]] std::string describe_stack(const StackInfo& info);

/// "9830 bytes, 0.200 bits per pixel".
[[nodiscard]] std::string describe_size(const FileInfo& info, std::uint64_t bytes,
                                        std::uint64_t frames = 1);

/// "edges and biharmonic means".
[[nodiscard]] std::string describe_method(const FileInfo& info);

/// "ICC profile, gAMA".
[[nodiscard]] std::string describe_metadata(const Metadata& metadata);

/// "0,65535".
[[nodiscard]] std::string list_values(const std::vector<double>& values, SampleType type);

/// width, height, channels, max_value, float and type.
void add_image_fields(Report& report, const PixelLayout& image);

/// The image's fields, and those that say how the file holds it.
void add_file_fields(Report& report, const FileInfo& info, std::uint64_t bytes,
                     std::uint64_t frames = 1);

}  // namespace stipple::cli
