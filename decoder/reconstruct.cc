#include "decoder/reconstruct.h"

#include <algorithm>
#include <span>

#include "codec/colour.h"
#include "codec/pages.h"
#include "codec/samples.h"
#include "decoder/edges/edges.h"
#include "decoder/inpainter.h"
#include "decoder/means/means.h"
#include "decoder/opacity.h"
#include "decoder/point_planes.h"
#include "decoder/values/values.h"
#include "format/holes/holes.h"
#include "format/residual/residual.h"

namespace stipple {
namespace {

Planes reconstruct_planes(const Code& code, const HoleMap& holes, ThreadPool& pool) {
  Planes planes;
  if (!code.means.empty()) planes = decode_means(code.header, code.means, pool);
  if (!code.layers.empty()) planes = inpaint_layers(code, pool);
  if (!code.edges.empty()) {
    Planes base = decode_edges(code.header, holes, code.edges, pool);
    if (planes.empty()) return base;
    lay_over(base, planes);
  }
  if (planes.empty()) {
    for (const float middle : plane_middles(code.header.channels))
      planes.emplace_back(code.header.size).fill(middle);
  }
  return planes;
}

}  // namespace

Image reconstruct(const Code& code, ThreadPool& pool) {
  const Header& header = code.header;
  const HoleMap holes = code.holes.empty() ? HoleMap() : read_holes(header, code.holes, pool);
  if (!code.residual.empty() && !has_picture(code))
    return read_residual(header, nullptr, holes, code.residual, pool);
  Image image = lossy_samples(code, holes, pool);
  if (!code.residual.empty()) return read_residual(header, &image, holes, code.residual, pool);
  apply_holes(image, holes);
  return image;
}

Image lossy_samples(const Code& code, const HoleMap& holes, ThreadPool& pool) {
  Image image = to_samples(code.header, reconstruct_planes(code, holes, pool), pool);
  if (!code.opacity.empty())
    apply_opacity(image, read_holes(alpha_header(code.header), code.opacity, pool),
                  clears_hidden_colour(code.header, holes));
  return image;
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

Raster decode_samples(const Code& code, ThreadPool& pool) {
  const std::optional<ValueMap> map = value_map_of(code);
  Image codes = reconstruct(code, pool);
  if (!map) return to_raster(std::move(codes));
  return apply_value_map(*map, view_of(codes), decoded_layout(code.header));
}

std::vector<float> plane_middles(int channels) {
  std::vector<float> middles;
  for (const Role role : roles_of(channels))
    middles.insert(middles.end(), plane_count(role), middle_of(role));
  return middles;
}

}  // namespace stipple
