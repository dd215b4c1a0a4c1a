#pragma once

#include "format/hole_map.h"
#include "format/residual/channel.h"
#include "stipple/image.h"

namespace stipple {

/// The model that suits an image, judged from some thousands of its pixels.
[[nodiscard]] PictureKind kind_of_picture(const Image& image, const HoleMap& holes);

}  // namespace stipple
