#include "decoder/decoding.h"

#include <span>
#include <utility>

#include "codec/base/colour.h"
#include "codec/base/pages.h"
#include "codec/base/samples.h"
#include "decoder/holes/holes.h"
#include "decoder/opacity/opacity.h"
#include "decoder/values/values.h"

namespace stipple {

void Decoding::add_planes(Planes more) {
  if (!planes.empty()) lay_over(planes, more);
  planes = std::move(more);
}

Image Decoding::take_lossy_codes() {
  if (planes.empty()) {
    for (const float middle : plane_middles(header().channels))
      planes.emplace_back(header().size).fill(middle);
  }
  Image image = to_samples(header(), std::exchange(planes, {}), pool);
  apply_opacity(image, opacity, clears_hidden_colour(header(), holes));
  return image;
}

Image Decoding::take_codes() {
  if (codes) return *std::move(codes);
  Image image = take_lossy_codes();
  apply_holes(image, holes);
  return image;
}

Raster Decoding::take_samples() {
  if (!samples) {
    samples = value_map
                  ? apply_value_map(*value_map, view_of(take_codes()), decoded_layout(header()))
                  : to_raster(take_codes());
  }
  samples->metadata = std::move(metadata);
  return *std::move(samples);
}

void lay_over(const Planes& base, Planes& planes) {
  const std::vector<float> middles = plane_middles(static_cast<int>(planes.size()));
  for (std::size_t i = 0; i < planes.size(); ++i) {
    for (int y = 0; y < planes[i].height(); ++y) {
      const float* under = base[i].row(y);
      for (float& value : std::span(planes[i].row(y), planes[i].width()))
        value = (value - middles[i]) + *under++;
    }
  }
}

Image to_samples(const Header& header, Planes planes, ThreadPool& pool) {
  if (header.channels >= 3) opponent_to_rgb(planes, pool);
  Image image = blank_image(header.size, header.channels, header.max_value, pool);
  write_samples(planes, image, pool);
  return image;
}

std::vector<float> plane_middles(int channels) {
  std::vector<float> middles;
  for (const Role role : roles_of(channels))
    middles.insert(middles.end(), plane_count(role), middle_of(role));
  return middles;
}

}  // namespace stipple
