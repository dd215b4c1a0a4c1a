#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "codec/base/pixel_view.h"
#include "encoder/input/histogram.h"
#include "stipple/encode.h"

namespace stipple {

/// The valid samples that make up the scene.
struct SceneRange {
  /// Any beyond these are outliers.
  Key low = 0;
  Key high = 0;
  /// The width of the range that most of them lie in, which sets the scale of a quality.
  double span = 0;
};

/// What the caller's image is, and which of its samples are unknown or far out.
struct Survey {
  PixelView pixels;
  const Metadata& metadata;
  Histogram histogram = {};
  Content content = Content::picture;
  /// Finite and ascending. Those that were given or declared need not occur.
  std::vector<Key> no_data = {};
  NoDataSource no_data_source = NoDataSource::none;
  /// Values that look like holes, but were not to be taken for any. They are still coded apart.
  std::vector<Key> marks = {};
  SceneRange scene = {};
  bool keeps_hidden = false;
  std::vector<std::string> warnings = {};

  [[nodiscard]] SampleType type() const { return pixels.type(); }
  [[nodiscard]] double number(Key key) const { return number_of(type(), key); }
  [[nodiscard]] bool has_alpha() const { return stipple::has_alpha(pixels.layout, metadata); }

  [[nodiscard, gnu::always_inline]] bool is_valid(Key key) const {
    bool is_known = facts_of(type()).is_finite(key);
    for (const Key unknown : no_data) is_known &= key != unknown;
    return is_known;
  }
  [[nodiscard]] bool is_mark(Key key) const { return std::ranges::find(marks, key) != marks.end(); }
  [[nodiscard]] bool is_in_scene(Key key) const {
    return key >= scene.low && key <= scene.high && is_valid(key);
  }

  [[nodiscard]] std::uint64_t unknown_samples() const;

  /// What a PSNR is relative to.
  [[nodiscard]] double peak() const {
    const int white = pixels.layout.max_value;
    return white > 0 ? white : std::max(number(scene.high) - number(scene.low), 1.0);
  }
};

/// What the earlier frames of a stack have settled.
struct Precedent {
  std::optional<Content> content = std::nullopt;
  /// They stay so in a frame that shows too few of them to tell.
  std::vector<Key> no_data = {};
};

/// The pixels and the metadata must outlive the result. Throws Error for no-data values that the
/// image's type cannot have.
[[nodiscard]] Survey survey_of(const PixelView& pixels, const Metadata& metadata,
                               const EncodeOptions& options, const Precedent* stack = nullptr);

}  // namespace stipple
