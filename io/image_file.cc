#include "io/image_file.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <limits>
#include <utility>

#include "codec/checks.h"
#include "io/convert.h"
#include "io/netpbm.h"
#include "io/png_file.h"

namespace stipple::io {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, ImageFormat>, 6> kExtensions{{
    {".png", ImageFormat::png},
    {".pnm", ImageFormat::pnm},
    {".pgm", ImageFormat::pnm},
    {".ppm", ImageFormat::pnm},
    {".pam", ImageFormat::pnm},
    {".pfm", ImageFormat::pfm},
}};

struct Signature {
  std::string_view format;
  std::string_view bytes;
  std::size_t offset = 0;
};

// Formats that people will try, so that the refusal can name them.
constexpr auto kUnsupported = std::to_array<Signature>({
    {"JPEG", "\xFF\xD8\xFF"},
    {"TIFF", "II*\0"sv},
    {"TIFF", "MM\0*"sv},
    {"GIF", "GIF8"},
    {"BMP", "BM"},
    {"WebP", "WEBP", 8},
    {"AVIF", "ftypavi", 4},
    {"HEIF", "ftyphei", 4},
    {"HEIF", "ftypmif1", 4},
    {"JPEG XL", "\xFF\x0A"},
    {"JPEG XL", "JXL ", 4},
    {"JPEG 2000", "jP  ", 4},
    {"JPEG 2000", "\xFF\x4F\xFF\x51"},
    {"OpenEXR", "v/1\x01"},
    {"QOI", "qoif"},
    {"Photoshop", "8BPS"},
    {"PDF", "%PDF"},
    {"SVG", "<svg"},
});

[[noreturn]] void refuse(std::string_view file) {
  if (file.empty()) throw Error(ErrorCode::foreign_file, "the file is empty");
  for (const auto& [format, bytes, offset] : kUnsupported) {
    if (file.substr(std::min(offset, file.size())).starts_with(bytes)) {
      throw Error(ErrorCode::unsupported,
                  std::string(format) + " files are not supported; convert it to PNG, PNM or PFM");
    }
  }
  throw Error(ErrorCode::foreign_file, "not a PNG, PNM or PFM image");
}

// The value of white that the file will have; nothing for floats.
std::optional<int> stored_max_value(const Image& image, ImageFormat format, int rounded_max_value) {
  if (format == ImageFormat::pfm) return std::nullopt;
  const int max_value = image.is_float() ? rounded_max_value : image.max_value;
  return format == ImageFormat::png ? png_max_value(max_value, image.channels) : max_value;
}

}  // namespace

std::optional<ImageFormat> format_from_extension(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  for (char& letter : extension) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  for (const auto& [known, format] : kExtensions) {
    if (extension == known) return format;
  }
  return std::nullopt;
}

Image parse_image(ByteSpan file, const Runtime& runtime) {
  if (is_png(file)) return parse_png(file, runtime);
  if (is_netpbm(file)) return parse_netpbm(file, runtime);
  refuse(text_of(file));
}

Image read_image(const std::string& path, const Runtime& runtime) {
  const std::vector<std::uint8_t> file = read_file(path);
  return naming(input_name(path), [&] { return parse_image(file, runtime); });
}

void check_channels(ImageFormat format, int channels) {
  if (format == ImageFormat::pfm && channels % 2 == 0) {
    throw Error(ErrorCode::unsupported, "PFM cannot hold an alpha channel; write PNG or PAM");
  }
}

void write_image(const std::string& path, const Image& image, ImageFormat format,
                 const WriteOptions& options) {
  naming(output_name(path), [&] {
    check_image(image, {.max_pixels = std::numeric_limits<std::uint64_t>::max()});
    check_channels(format, image.channels);
  });

  std::optional<Image> converted;
  if (const auto white = stored_max_value(image, format, options.rounded_max_value)) {
    if (image.is_float() || *white != image.max_value) converted = to_integers(image, *white);
  } else if (!image.is_float()) {
    converted = to_floats(image);
  }
  const Image& stored = converted ? *converted : image;

  if (format == ImageFormat::png) {
    write_file(path, naming(output_name(path), [&] { return make_png(stored); }), options.existing);
  } else {
    std::vector<std::uint8_t> scratch;
    write_file(path, {bytes_of(netpbm_header(stored)), netpbm_raster(stored, scratch)},
               options.existing);
  }
}

}  // namespace stipple::io
