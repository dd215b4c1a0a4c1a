#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "stipple/image.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"
#include "tools/io/file.h"
#include "tools/io/warnings.h"

namespace stipple::io {

enum class ImageFormat { png, pnm, pfm, tiff, npy, exr };

/// The formats' names, by number.
inline constexpr std::array<std::string_view, 6> kImageFormatNames{"png",  "pnm", "pfm",
                                                                   "tiff", "npy", "exr"};

/// With its dot.
[[nodiscard]] std::string lower_case_extension(const std::string& path);
[[nodiscard]] std::string_view extension_of(ImageFormat format);

/// The format that a path's extension stands for, in either case.
[[nodiscard]] std::optional<ImageFormat> format_from_extension(const std::string& path);

/// Whether a path's extension is that of an image format, even one that cannot be written.
[[nodiscard]] bool is_named_like_an_image(const std::string& path);

/// Throws what parse_image() would, if a file that begins so is no image that it can read.
void check_image_start(ByteSpan start);

/// The image in these bytes, whose content decides their format, turned upright. Adds to
/// `warnings`, if they are wanted. Throws Error.
[[nodiscard]] Raster parse_raster(std::vector<std::uint8_t> file, const Runtime& runtime = {},
                                  Warnings* warnings = nullptr);

/// The same as a picture: with its palette's colours, and of a type that an Image can hold.
[[nodiscard]] Image parse_image(std::vector<std::uint8_t> file, const Runtime& runtime = {},
                                Warnings* warnings = nullptr);

/// parse_image() of a file. Throws an Error that names the file.
[[nodiscard]] Image read_image(const std::string& path, const Runtime& runtime = {},
                               Warnings* warnings = nullptr);

struct WriteOptions {
  /// The value of white when float samples must be rounded for PNG or PNM.
  int rounded_max_value = 255;
  Existing existing = Existing::replace;
};

/// The format that loses least of such an image. 1.0.0 wrote PNG or PFM for all that it could read,
/// and scripts count on those names.
[[nodiscard]] ImageFormat usual_format(const PixelLayout& layout, const Metadata& metadata);

/// Refuses a format that cannot hold so many channels. Throws Error.
void check_channels(ImageFormat format, int channels);

/// The bytes of an image file. Adds to `warnings`, if they are wanted, what the format changes or
/// cannot hold. Throws Error, also where integers would get other values.
[[nodiscard]] std::vector<std::uint8_t> make_image_file(const Raster& image, ImageFormat format,
                                                        Warnings* warnings = nullptr);

/// Writes those bytes as write_file() does. Throws an Error that names the file.
void write_image(const std::string& path, const Raster& image, ImageFormat format,
                 const WriteOptions& options = {}, Warnings* warnings = nullptr);

inline void write_image(const std::string& path, Image image, ImageFormat format) {
  write_image(path, to_raster(std::move(image)), format);
}

}  // namespace stipple::io
