#pragma once

#include <bit>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "codec/base/pixel_view.h"
#include "tools/io/image_file.h"

// Image files as other programs write them, held in strings.

namespace stipple::testing {

/// The samples of an 8-bit image.
inline std::vector<std::uint8_t>& bytes_in(Image& image) {
  return std::get<std::vector<std::uint8_t>>(image.samples);
}

[[nodiscard]] std::string file_of(const Image& image, io::ImageFormat format);
[[nodiscard]] std::string file_of(const Raster& image, io::ImageFormat format);
Raster parse_as_stored(const std::string& file);

Image parse(const std::string& file);
/// The message with which a file is refused, or "accepted".
[[nodiscard]] std::string refusal(const std::string& file, const Runtime& runtime = {});
/// The messages, each on a line.
[[nodiscard]] std::string joined(const io::Warnings& warnings);
[[nodiscard]] std::string warnings_of(const std::string& file);

[[nodiscard]] std::string word(std::uint32_t value, int bytes,
                               std::endian order = std::endian::big);
[[nodiscard]] std::string deflated(const std::string& bytes);

/// The header of an ICC profile for "RGB ", "GRAY" or another space, with noise up to `size`.
[[nodiscard]] std::string icc_profile(const std::string& space, std::size_t size = 200);

/// Inserts a chunk after the header.
[[nodiscard]] std::string with_chunk(std::string png, const std::string& type,
                                     const std::string& content);

enum class JpegCoding { baseline, progressive, arithmetic };

/// At the highest quality, of an 8-bit image. Four channels stand for CMYK.
[[nodiscard]] std::string jpeg_of(const Image& image, JpegCoding coding = JpegCoding::baseline);
/// Inserts a segment APP`number` at the start.
[[nodiscard]] std::string with_segment(std::string jpeg, int number, const std::string& content);
[[nodiscard]] std::string with_profile(std::string jpeg, const std::string& profile);

/// Values by tag. Each is written with 16 bits if all of its tag's fit.
using TiffTags = std::map<int, std::vector<std::uint32_t>>;

/// A TIFF structure put together without libtiff: `data` at offset 8, then the directories.
[[nodiscard]] std::string tiff_of(const std::vector<TiffTags>& directories, const std::string& data,
                                  std::endian order = std::endian::little);
/// The tags of a grey page in one strip of so many bytes, with `changes`.
[[nodiscard]] TiffTags tiff_page(std::uint32_t width, std::uint32_t height, std::uint32_t bytes,
                                 TiffTags changes = {});
/// An 8-bit RGB image as libtiff writes it, in tiles of 16x16.
[[nodiscard]] std::string tiled_tiff_of(const Image& image, int compression);

/// A NumPy file with this dictionary's entries, such as "'descr': '<u2', ...".
[[nodiscard]] std::string npy_of(const std::string& entries, const std::string& items);

/// `tables` are the masks and the palette. A negative height runs from the top.
[[nodiscard]] std::string bmp_of(int width, int height, int bits, int compression,
                                 const std::string& tables, const std::string& data);

/// 2x2 pixels with the indices 0 to 3, of which the last is transparent, in so many frames.
[[nodiscard]] std::string small_gif(int frames = 1);

/// An 8-bit RGBA image without loss. Empty if the build has no WebP.
[[nodiscard]] std::string webp_of(const Image& image);

/// An Exif block with nothing but an orientation.
[[nodiscard]] std::string exif_of(std::uint32_t orientation, std::endian order = std::endian::big);

}  // namespace stipple::testing
