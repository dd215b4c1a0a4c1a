#pragma once

#include "decoder/residual/plan.h"
#include "format/container/strips.h"
#include "format/holes/hole_map.h"
#include "stipple/image.h"

namespace stipple {

/// The images that all strips share. Each strip writes only its own pixels.
struct ResidualImages {
  /// Null in the decoder.
  const Image* original;
  const Image* base;
  const HoleMap& holes;
  Image& decoded;
};

/// Codes the channels of a strip in turn: alpha, then grey or green, red and blue.
template <class Coder>
void code_strip(Coder& coder, const ResidualImages& images, const RangePlan& plan,
                PixelRange strip);

}  // namespace stipple
