#include "tools/io/image_file.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <utility>

#include "tools/io/bmp_file.h"
#include "tools/io/exr_file.h"
#include "tools/io/gif_file.h"
#include "tools/io/jpeg_file.h"
#include "tools/io/netpbm.h"
#include "tools/io/nifti_stack.h"
#include "tools/io/npy_file.h"
#include "tools/io/png_file.h"
#include "tools/io/tiff_file.h"
#include "tools/io/webp_file.h"

namespace stipple::io {
namespace {

constexpr std::array<std::pair<std::string_view, ImageFormat>, 10> kExtensions{{
    {".png", ImageFormat::png},
    {".pnm", ImageFormat::pnm},
    {".pgm", ImageFormat::pnm},
    {".ppm", ImageFormat::pnm},
    {".pam", ImageFormat::pnm},
    {".pfm", ImageFormat::pfm},
    {".tif", ImageFormat::tiff},
    {".tiff", ImageFormat::tiff},
    {".npy", ImageFormat::npy},
    {".exr", ImageFormat::exr},
}};

constexpr auto kOtherImageExtensions = std::to_array<std::string_view>(
    {".jpg", ".jpeg", ".jpe", ".jfif", ".pbm", ".apng", ".gif", ".bmp", ".webp", ".avif", ".heic",
     ".heif", ".jxl", ".jp2", ".hdr", ".qoi", ".psd", ".svg", ".dng"});

struct Signature {
  std::string_view format;
  std::string_view bytes;
  std::size_t offset = 0;
};

// Formats that people will try, so that the refusal can name them.
constexpr auto kUnsupported = std::to_array<Signature>({
    {"Camera raw", "ftypcrx", 4},
    {"AVIF", "ftypavi", 4},
    {"HEIF", "ftyphei", 4},
    {"HEIF", "ftypmif1", 4},
    {"JPEG XL", "\xFF\x0A"},
    {"JPEG XL", "JXL ", 4},
    {"JPEG 2000", "jP  ", 4},
    {"JPEG 2000", "\xFF\x4F\xFF\x51"},
    {"QOI", "qoif"},
    {"Photoshop", "8BPS"},
    {"PDF", "%PDF"},
    {"SVG", "<svg"},
    {"SVG and other XML", "<?xml"},
    {"Radiance HDR", "#?RADIANCE"},
    {"DICOM", "DICM", 128},
    {"FITS", "SIMPLE  ="},
    {"ZIP and .npz", "PK\x03\x04"},
    {"MNG animation", "\x8AMNG"},
    {"Video", "ftyp", 4},
    {"Video", "\x1A\x45\xDF\xA3"},
});

// Canon's raw files pass for TIFF, but for this.
bool is_camera_raw(ByteSpan file) {
  return is_tiff(file) && file.size() > 8 && text_of(file).substr(8).starts_with("CR\x02");
}

[[noreturn]] void refuse_format(std::string_view format) {
  throw Error(ErrorCode::unsupported,
              std::string(format) + " files are not supported; convert it to TIFF, PNG or .npy");
}

struct Reader {
  bool (*recognises)(ByteSpan start);
  StoredImage (*parse)(ByteSpan file, const Runtime& runtime);
};

// Besides PNM and NumPy, whose samples stay in the file's memory.
constexpr auto kReaders = std::to_array<Reader>({
    {is_png, parse_png},
    {is_jpeg, parse_jpeg},
    {is_tiff, parse_tiff},
    {is_exr, parse_exr},
    {is_webp, parse_webp},
    {is_gif, parse_gif},
    {is_bmp, parse_bmp},
});

const Reader* reader_of(ByteSpan start) {
  const auto* found = std::ranges::find_if(
      kReaders, [&](const Reader& reader) { return reader.recognises(start); });
  return found == kReaders.end() ? nullptr : found;
}

StoredImage parse_stored(std::vector<std::uint8_t> file, const Runtime& runtime) {
  check_image_start(file);
  if (const Reader* reader = reader_of(file)) return reader->parse(file, runtime);
  return is_npy(file) ? parse_npy(std::move(file), runtime)
                      : parse_netpbm(std::move(file), runtime);
}

}  // namespace

std::string lower_case_extension(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  for (char& letter : extension) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return extension;
}

std::string_view extension_of(ImageFormat format) {
  return std::ranges::find(kExtensions, format, [](const auto& entry) { return entry.second; })
      ->first;
}

std::optional<ImageFormat> format_from_extension(const std::string& path) {
  const std::string extension = lower_case_extension(path);
  for (const auto& [known, format] : kExtensions) {
    if (extension == known) return format;
  }
  return std::nullopt;
}

bool is_named_like_an_image(const std::string& path) {
  return format_from_extension(path) ||
         std::count(kOtherImageExtensions.begin(), kOtherImageExtensions.end(),
                    lower_case_extension(path)) > 0;
}

void check_image_start(ByteSpan start) {
  if (is_camera_raw(start)) refuse_format("Camera raw");
  if (reader_of(start) != nullptr || is_npy(start) || is_netpbm(start)) return;
  if (is_nifti(InputFile(start))) refuse_stack("a NIfTI file");
  if (start.empty()) throw Error(ErrorCode::foreign_file, "the file is empty");
  for (const auto& [format, bytes, offset] : kUnsupported) {
    if (text_of(start).substr(std::min(offset, start.size())).starts_with(bytes))
      refuse_format(format);
  }
  throw Error(ErrorCode::foreign_file,
              "not a PNG, JPEG, TIFF, PNM, PFM, NumPy, OpenEXR, WebP, GIF or BMP image");
}

Raster parse_raster(std::vector<std::uint8_t> file, const Runtime& runtime, Warnings* warnings) {
  return parse_stored(std::move(file), runtime).finish(warnings);
}

Image parse_image(std::vector<std::uint8_t> file, const Runtime& runtime, Warnings* warnings) {
  return to_image(without_palette(parse_raster(std::move(file), runtime, warnings)));
}

Image read_image(const std::string& path, const Runtime& runtime, Warnings* warnings) {
  std::vector<std::uint8_t> file = read_file(path, check_image_start);
  return naming(input_name(path), [&] { return parse_image(std::move(file), runtime, warnings); });
}

}  // namespace stipple::io
