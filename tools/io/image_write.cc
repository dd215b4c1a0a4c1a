#include <algorithm>
#include <optional>
#include <string>

#include "codec/base/pixel_view.h"
#include "tools/io/colour_profile.h"
#include "tools/io/convert.h"
#include "tools/io/exr_file.h"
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
      : format_(format),
        stored_(&image),
        metadata_(image.metadata),
        warnings_(wanted != nullptr ? *wanted : unwanted_) {
    check_metadata(metadata_, view_of(image).layout);
    if (const auto fault = vet_profile(metadata_, image.layout.channels))
      warnings_.push_back(*fault);
    settle_palette();
    check_channels(format, layout().channels);
    settle_inversion();
    settle_type(rounded_max_value);
    warn_of_losses(format, metadata_, warnings_);
    make();
  }
  ImageBytes(const ImageBytes&) = delete;
  ImageBytes& operator=(const ImageBytes&) = delete;

  [[nodiscard]] ByteSpan head() const { return bytes_of(head_); }
  [[nodiscard]] ByteSpan body() const { return body_; }

 private:
  [[nodiscard]] const PixelLayout& layout() const { return stored_->layout; }

  void warn(const std::string& message) { warnings_.push_back({message, false}); }

  void replace(Raster raster) {
    converted_ = std::move(raster);
    stored_ = &converted_;
  }

  void settle_palette() {
    if (metadata_.palette.empty()) return;
    const bool has_alpha = std::ranges::any_of(
        metadata_.palette, [](const PaletteColour& colour) { return colour[3] != UINT16_MAX; });
    if (format_ == ImageFormat::tiff && has_alpha)
      warn("TIFF cannot hold the palette's transparency; write PNG to keep it");
    if (format_ == ImageFormat::tiff ||
        (format_ == ImageFormat::png && layout().type == SampleType::uint8))
      return;
    if (format_ == ImageFormat::npy) {
      warn("this format holds the indices, but not their palette; write PNG or TIFF to keep it");
    } else {
      warn(
          "this format holds the palette's colours, but not its indices; write TIFF or .npy to "
          "keep them");
      replace(without_palette(*stored_));
    }
    metadata_.palette.clear();
  }

  void settle_inversion() {
    const Tag* const tag = metadata_.find_tag(kWhiteIsZeroTag);
    if (tag == nullptr) return;
    const bool is_inverted = !tag->value.empty() && tag->value[0] != 0;
    if (format_ != ImageFormat::tiff && format_ != ImageFormat::npy) {
      warn(is_inverted ? "the original showed 0 as white, so its values are inverted here; write "
                         "TIFF to keep them"
                       : "the original showed 0 as white, which this format cannot say; the values "
                         "are the same");
    } else if (is_inverted) {
      replace(*stored_);
      invert(converted_);
    }
  }

  // Integers without a white are numbers, which must not change.
  void keep_values_as(SampleType type) {
    std::optional<Raster> same = with_same_values(*stored_, type);
    if (!same) {
      throw Error(ErrorCode::unsupported, "this format cannot hold the values of these " +
                                              std::string(name_of(layout().type)) +
                                              " samples; write TIFF or .npy");
    }
    warn("the " + std::string(name_of(layout().type)) + " samples keep their values, but become " +
         std::string(name_of(type)));
    replace(*std::move(same));
  }

  void settle_as_floats() {
    const SampleType type = layout().type;
    if (type == SampleType::float32 ||
        (format_ == ImageFormat::exr &&
         (type == SampleType::float16 || type == SampleType::uint32)))
      return;
    const bool is_picture =
        is_plain(type) && (format_ == ImageFormat::pfm || layout().channels >= 3);
    if (!is_picture && type != SampleType::float64) return keep_values_as(SampleType::float32);
    if (!is_picture)
      warn("the float64 samples are rounded to float32; write TIFF or .npy to keep them");
    replace(rescaled(*stored_, SampleType::float32));
  }

  void settle_type(int rounded_max_value) {
    const TypeFacts& facts = facts_of(layout().type);
    if (format_ == ImageFormat::npy || (format_ == ImageFormat::tiff && !is_plain(layout().type)))
      return;
    if (format_ == ImageFormat::pfm || format_ == ImageFormat::exr) return settle_as_floats();
    if (facts.white == 0) return keep_values_as(SampleType::uint16);
    const int given = facts.is_float() ? rounded_max_value : layout().max_value;
    const int white = format_ == ImageFormat::pnm ? given : png_max_value(given, layout().channels);
    const std::string range = "0.." + std::to_string(white);
    if (facts.is_float()) {
      warn("float samples are clamped to 0..1 and rounded to " + range +
           "; write TIFF or .npy to keep them");
    } else if (white == given) {
      return;
    } else if (metadata_.find_tag(kUnscaledTag) != nullptr || !metadata_.palette.empty()) {
      replace(*stored_);
      converted_.layout.max_value = white;
      return;
    } else if (png_max_value(given, 1) != given) {  // Not just 1, 2 or 4 bits.
      warn("samples are stretched from 0.." + std::to_string(given) + " to " + range +
           "; write PNM or .npy to keep their values");
    }
    replace(rescaled(*stored_, plain_type(white), white));
  }

  void make() {
    if (format_ == ImageFormat::png) {
      body_ = made_ = make_png(*stored_, metadata_);
    } else if (format_ == ImageFormat::tiff) {
      body_ = made_ = make_tiff(*stored_, metadata_);
    } else if (format_ == ImageFormat::exr) {
      body_ = made_ = make_exr(*stored_, metadata_);
    } else if (format_ == ImageFormat::npy) {
      head_ = npy_header(layout(), metadata_);
      body_ = npy_items(*stored_, metadata_, made_);
    } else {
      head_ = netpbm_header(*stored_, metadata_);
      body_ = netpbm_raster(*stored_, made_);
    }
  }

  ImageFormat format_;
  const Raster* stored_;
  Metadata metadata_;
  Warnings unwanted_;
  Warnings& warnings_;
  Raster converted_;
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
