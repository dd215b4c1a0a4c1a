#pragma once

#include <optional>

#include "encoder/exact.h"

namespace stipple {

/// Meets a size, a PSNR or a quality for several frames, one below the other: without loss, or with
/// the pyramid at a bound that is sought for it. Nothing if the frames do better as images of their
/// own. A size is in Bytes, and for an image's file.
[[nodiscard]] std::optional<ExactCode> encode_lossy_slab(const Survey& survey, int frames,
                                                         const EncodeOptions& options, int threads);

/// Whether the options leave the method open, or name a diffusion that the pyramid has.
[[nodiscard]] bool allows_slabs(const EncodeOptions& options, int channels);

/// One of so many frames.
[[nodiscard]] PixelView frame_in(const PixelView& slab, int frames, int index);

}  // namespace stipple
