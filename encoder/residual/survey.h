#pragma once

#include "format/holes/hole_map.h"
#include "format/residual/residual_syntax.h"
#include "stipple/image.h"

namespace stipple {

/// The model that suits an image, judged from some thousands of its pixels.
[[nodiscard]] PictureKind kind_of_picture(const Image& image, const HoleMap& holes);

/// The bytes of a lossless residual without a base, to within a factor of about two, in a
/// millisecond or so for any size.
[[nodiscard]] std::size_t estimate_lossless_bytes(const Image& image, const HoleMap& holes);

}  // namespace stipple
