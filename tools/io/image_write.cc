#include <optional>
#include <string>

#include "codec/base/pixel_view.h"
#include "tools/io/exr_file.h"
#include "tools/io/fitted_image.h"
#include "tools/io/image_file.h"
#include "tools/io/losses.h"
#include "tools/io/netpbm.h"
#include "tools/io/npy_file.h"
#include "tools/io/png_file.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_file.h"

namespace stipple::io {
namespace {

// An image's file. It may point into the image, so that its samples need no copy.
class ImageBytes {
 public:
  ImageBytes(const Raster& image, ImageFormat format, int rounded_max_value, Warnings* wanted)
      : fitted_(image, format, wanted != nullptr ? *wanted : unwanted_, rounded_max_value) {
    const Raster& stored = fitted_.raster();
    const Metadata& metadata = fitted_.metadata();
    if (wanted != nullptr) warn_of_stack_losses(std::nullopt, metadata, *wanted);
    if (format == ImageFormat::png) {
      body_ = made_ = make_png(stored, metadata);
    } else if (format == ImageFormat::tiff) {
      body_ = made_ = make_tiff(stored, metadata);
    } else if (format == ImageFormat::exr) {
      body_ = made_ = make_exr(stored, metadata);
    } else if (format == ImageFormat::npy) {
      head_ = npy_header(stored.layout, metadata);
      body_ = npy_items(stored, metadata, made_);
    } else {
      head_ = netpbm_header(stored, metadata);
      body_ = netpbm_raster(stored, made_);
    }
  }

  [[nodiscard]] ByteSpan head() const { return bytes_of(head_); }
  [[nodiscard]] ByteSpan body() const { return body_; }

 private:
  Warnings unwanted_;
  FittedImage fitted_;
  std::vector<std::uint8_t> made_;
  std::string head_;
  ByteSpan body_;
};

}  // namespace

ImageFormat usual_format(const PixelLayout& layout, const Metadata& metadata) {
  if (metadata.find_tag(kFromNpyTag) != nullptr || metadata.find_tag(kNpyFormTag) != nullptr)
    return ImageFormat::npy;
  if (metadata.find_tag(kExrChannelsTag) != nullptr) return ImageFormat::exr;
  if (is_plain(layout.type) && metadata.find_tag(kExtraSamplesTag) == nullptr)
    return ImageFormat::png;
  return layout.type == SampleType::float32 && layout.channels % 2 == 1 ? ImageFormat::pfm
                                                                        : ImageFormat::tiff;
}

void check_channels(ImageFormat format, int channels) {
  if (format == ImageFormat::pfm && channels % 2 == 0) {
    throw Error(ErrorCode::unsupported, "PFM cannot hold an alpha channel; write PNG, TIFF or PAM");
  }
}

std::vector<std::uint8_t> make_image_file(const Raster& image, ImageFormat format,
                                          Warnings* warnings) {
  std::vector<std::uint8_t> file;
  const ImageBytes bytes(image, format, WriteOptions().rounded_max_value, warnings);
  for (const ByteSpan part : {bytes.head(), bytes.body()})
    file.insert(file.end(), part.begin(), part.end());
  return file;
}

void write_image(const std::string& path, const Raster& image, ImageFormat format,
                 const WriteOptions& options, Warnings* warnings) {
  const ImageBytes bytes = naming(output_name(path), [&] {
    return ImageBytes(image, format, options.rounded_max_value, warnings);
  });
  write_file(path, {bytes.head(), bytes.body()}, options.existing);
}

}  // namespace stipple::io
