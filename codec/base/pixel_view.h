#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/sample_type.h"
#include "stipple/pixels.h"

namespace stipple {

/// The layout, checked, with its white and its stride filled in. Throws Error.
[[nodiscard]] PixelLayout spelt_out(PixelLayout layout);

/// The same without padding.
[[nodiscard]] PixelLayout packed(PixelLayout layout);

/// Throws Error if so many bytes are too few for the layout.
void check_memory(std::size_t bytes, const PixelLayout& layout);

/// Someone else's samples of any type, aligned and without padding.
struct PixelView {
  /// Spelt out.
  PixelLayout layout;
  const std::uint8_t* bytes = nullptr;

  [[nodiscard]] SampleType type() const { return layout.type; }
  [[nodiscard]] Size size() const { return {layout.width, layout.height}; }
  [[nodiscard]] std::size_t row_samples() const {
    return static_cast<std::size_t>(layout.width) * layout.channels;
  }
  [[nodiscard]] std::size_t sample_count() const { return row_samples() * layout.height; }
  [[nodiscard]] const std::uint8_t* row(int y) const { return bytes + y * layout.stride; }
  [[nodiscard]] std::span<const std::uint8_t> memory() const { return {bytes, row(layout.height)}; }

  template <class Sample>
  [[nodiscard]] std::span<const Sample> samples() const {
    return {reinterpret_cast<const Sample*>(bytes), sample_count()};
  }

  [[nodiscard]] Key key_at(std::size_t sample) const {
    Key key = 0;
    load_keys(type(), bytes + sample * facts_of(type()).bytes, {&key, 1});
    return key;
  }

  void load_row(int y, std::vector<Key>& keys) const {
    keys.resize(row_samples());
    load_keys(type(), row(y), keys);
  }

  /// Calls visit(key) for each sample in turn.
  template <class Visit>
  void for_each_key(const Visit& visit) const {
    std::vector<Key> keys;
    for (int y = 0; y < layout.height; ++y) {
      load_row(y, keys);
      for (const Key key : keys) visit(key);
    }
  }
};

/// Each throws Error if the fields contradict the samples.
[[nodiscard]] PixelView view_of(const Image& image);
[[nodiscard]] PixelView view_of(const Raster& raster);

/// A view of the caller's memory, or where that is padded or not aligned, of a copy in `scratch`.
/// Throws Error, also for a sample above white.
[[nodiscard]] PixelView view_of(std::span<const std::byte> memory, const PixelLayout& layout,
                                Raster& scratch);

[[nodiscard]] bool exceeds_white(const PixelView& pixels);

/// A copy, of a type that an Image can hold. Throws Error.
[[nodiscard]] Image image_of(const PixelView& pixels);

[[nodiscard]] inline bool has_alpha(const PixelLayout& layout, const Metadata& metadata) {
  return layout.channels % 2 == 0 && facts_of(layout.type).white > 0 && !metadata.has_data_bands;
}

/// Throws Error if a palette or a mask does not suit the layout.
void check_metadata(const Metadata& metadata, const PixelLayout& layout);

}  // namespace stipple
