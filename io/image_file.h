#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "io/file.h"
#include "stipple/image.h"
#include "stipple/runtime.h"

namespace stipple::io {

enum class ImageFormat { png, pnm, pfm };

/// The formats' names, by number.
inline constexpr std::array<std::string_view, 3> kImageFormatNames{"png", "pnm", "pfm"};

/// The format that a path's extension stands for, in either case.
[[nodiscard]] std::optional<ImageFormat> format_from_extension(const std::string& path);

/// The image in these bytes, whose content decides their format. Throws Error.
[[nodiscard]] Image parse_image(ByteSpan file, const Runtime& runtime = {});

/// parse_image() of a file. Throws an Error that names the file.
[[nodiscard]] Image read_image(const std::string& path, const Runtime& runtime = {});

struct WriteOptions {
  /// The value of white when float samples must be rounded for PNG or PNM.
  int rounded_max_value = 255;
  Existing existing = Existing::replace;
};

/// Refuses a format that cannot hold so many channels. Throws Error.
void check_channels(ImageFormat format, int channels);

/// Writes as write_file() does. Where PNG has no depth for the image's max_value, the samples are
/// stretched to the next one. Throws an Error that names the file.
void write_image(const std::string& path, const Image& image, ImageFormat format,
                 const WriteOptions& options = {});

}  // namespace stipple::io
