#pragma once

#include <string>

#include "tools/io/image_file.h"

namespace stipple::io {

/// An image as a format can hold it. It may point to the original, so that its samples need no
/// copy.
class FittedImage {
 public:
  /// Warns of what changes or is lost. Throws Error, also where integers would get other values.
  FittedImage(const Raster& image, ImageFormat format, Warnings& warnings,
              int rounded_max_value = WriteOptions().rounded_max_value);
  FittedImage(const FittedImage&) = delete;
  FittedImage& operator=(const FittedImage&) = delete;

  /// Its own metadata does not count.
  [[nodiscard]] const Raster& raster() const { return *stored_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }

 private:
  [[nodiscard]] const PixelLayout& layout() const { return stored_->layout; }
  void warn(const std::string& message) { warnings_.push_back({message, false}); }
  void replace(Raster raster);

  void settle_palette();
  void settle_inversion();
  void keep_values_as(SampleType type);
  void settle_as_floats();
  void settle_type(int rounded_max_value);

  ImageFormat format_;
  const Raster* stored_;
  Metadata metadata_;
  Warnings& warnings_;
  Raster converted_;
};

}  // namespace stipple::io
