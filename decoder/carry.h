#pragma once

#include <optional>
#include <vector>

#include "decoder/pyramid/pass_coder.h"
#include "decoder/realtime/plane_coder.h"
#include "decoder/strong/model.h"

namespace stipple {

/// What the frames of a stack leave to the next, up to a key frame. An image starts with nothing.
struct Carry {
  /// The last frame, as it was decoded.
  std::optional<Raster> frame = std::nullopt;
  /// One for each range of rows; in the real-time coder, for each channel of those.
  std::vector<realtime::Model> realtime = {};
  std::vector<strong::Model> strong = {};
  std::vector<pyramid::Model> pyramid = {};

  /// The real-time coder has no time for a frame before, and so leaves none.
  [[nodiscard]] static bool leaves_frame(const Code& code) { return !code.has(kRealtimePart); }

  /// Keeps the last of the frames that a code has given, one below the other.
  void keep_frame(const Code& code, const PixelView& slab, int frames) {
    frame.reset();
    if (!leaves_frame(code)) return;
    frame = {slab.layout};
    frame->layout.height /= frames;
    frame->bytes.assign(slab.row(slab.layout.height - frame->layout.height),
                        slab.row(slab.layout.height));
  }
};

/// Starts afresh unless there are so many already.
template <class Model, class... Arguments>
void provide_models(std::vector<Model>& models, std::size_t count, Arguments... arguments) {
  if (models.size() == count) return;
  models.clear();
  models.reserve(count);
  while (models.size() < count) models.emplace_back(arguments...);
}

}  // namespace stipple
