#include "encoder/source.h"

#include <algorithm>
#include <cmath>

#include "codec/colour.h"
#include "codec/plane_math.h"
#include "codec/samples.h"
#include "codec/transfer.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// Floats outside 0..1 widen the range between black and white instead of being clamped.
Image normalise_floats(Image image, Header& header) {
  auto& samples = std::get<std::vector<float>>(image.samples);
  for (const float sample : samples) {
    header.black = std::min(header.black, sample);
    header.white = std::max(header.white, sample);
    if (std::isnan(sample) || !std::isfinite(header.white - header.black)) {
      throw Error(
          ErrorCode::unsupported,
          "the image has infinite or NaN samples, which stipple cannot store; replace them first");
    }
  }
  for (float& sample : samples) sample = (sample - header.black) / (header.white - header.black);
  return image;
}

// Least squares by a few rounds of averaging what interpolation still misses.
Plane halve(const Plane& full, ThreadPool& pool) {
  constexpr int kRounds = 4;
  constexpr float kOverRelaxation = 1.6F;
  Plane halved = reduce(full, pool);
  Plane missing(full.size());
  for (int round = 0; round < kRounds; ++round) {
    prolong(halved, missing, pool);
    combine(1, full, -1, missing, missing, pool);
    combine(1, halved, kOverRelaxation, reduce(missing, pool), halved, pool);
  }
  return halved;
}

}  // namespace

Source analyse(const Image& image, Mode mode, ThreadPool& pool) {
  Source source{{{image.width, image.height}, image.channels, image.max_value, image.is_float()},
                {}};
  source.header.mode = mode;
  Planes planes = image.is_float() ? to_planes(normalise_floats(image, source.header), pool)
                                   : to_planes(image, pool);
  const bool is_colour = image.channels >= 3;
  if (is_colour) rgb_to_opponent(planes, pool);
  auto next = planes.begin();
  for (const Role role : roles_of(image.channels)) {
    LayerTarget& layer = source.layers.emplace_back();
    layer.role = role;
    if (role == Role::alpha && is_colour) layer.importance = 1.0F / 3;
    for (int plane = 0; plane < plane_count(role); ++plane) {
      if (role == Role::chroma) layer.halved.push_back(halve(*next, pool));
      layer.full.push_back(std::move(*next++));
    }
  }
  return source;
}

}  // namespace stipple
