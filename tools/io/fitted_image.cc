#include "tools/io/fitted_image.h"

#include <algorithm>
#include <optional>

#include "codec/base/pixel_view.h"
#include "tools/io/colour_profile.h"
#include "tools/io/convert.h"
#include "tools/io/losses.h"
#include "tools/io/png_file.h"
#include "tools/io/tags.h"

namespace stipple::io {

FittedImage::FittedImage(const Raster& image, ImageFormat format, Warnings& warnings,
                         int rounded_max_value)
    : format_(format), stored_(&image), metadata_(image.metadata), warnings_(warnings) {
  check_metadata(metadata_, view_of(image).layout);
  if (const auto fault = vet_profile(metadata_, image.layout.channels)) warnings_.push_back(*fault);
  settle_palette();
  check_channels(format, layout().channels);
  settle_inversion();
  settle_type(rounded_max_value);
  warn_of_losses(format, metadata_, warnings_);
}

void FittedImage::replace(Raster raster) {
  converted_ = std::move(raster);
  stored_ = &converted_;
}

void FittedImage::settle_palette() {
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

void FittedImage::settle_inversion() {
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
void FittedImage::keep_values_as(SampleType type) {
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

void FittedImage::settle_as_floats() {
  const SampleType type = layout().type;
  if (type == SampleType::float32 ||
      (format_ == ImageFormat::exr && (type == SampleType::float16 || type == SampleType::uint32)))
    return;
  const bool is_picture = is_plain(type) && (format_ == ImageFormat::pfm || layout().channels >= 3);
  if (!is_picture && type != SampleType::float64) return keep_values_as(SampleType::float32);
  if (!is_picture)
    warn("the float64 samples are rounded to float32; write TIFF or .npy to keep them");
  replace(rescaled(*stored_, SampleType::float32));
}

void FittedImage::settle_type(int rounded_max_value) {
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

}  // namespace stipple::io
